//! Tests of imp: properties over random programs, which are the same in every run, and worked examples.
#![allow(clippy::unwrap_used, clippy::panic)]

mod citations;
mod denotation;
mod extensions;
mod lemmas;
mod model;
mod parsing;
mod reduction;
mod search;
mod semantics;
mod spell;
mod steps;
mod syntax;
mod triples;

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use whilst_core::execute::Job;
use whilst_core::{Bindings, Diagnostic, Monitor, ParseError, ParseOptions, Settings, Value};
use whilst_imp::ImpProgram;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn parse(source: &str, settings: Settings) -> ImpProgram {
    let mut options = ParseOptions::default();
    options.settings = settings;
    ImpProgram::parse(source, &options).unwrap_or_else(|error| panic!("{error:?} in\n{source}"))
}

/// The errors of a text that is no program.
fn errors(source: &str, settings: Settings) -> Vec<Diagnostic> {
    let mut options = ParseOptions::default();
    options.settings = settings;
    match ImpProgram::parse(source, &options) {
        Err(ParseError::Invalid(errors)) => errors,
        _ => panic!("no syntax error in\n{source}"),
    }
}

/// A store as the manual writes it.
fn store_text(store: &Bindings) -> String {
    let entries: Vec<String> = store.iter().map(|(x, value)| format!("{x} → {value}")).collect();
    format!("{{{}}}", entries.join(", "))
}

fn with(mut settings: Settings, key: &str, value: &str) -> Settings {
    settings.set(key, value).unwrap();
    settings
}

/// Any settings that bear on what a program means.
fn settings() -> impl Strategy<Value = Settings> {
    let meaningful =
        |settings: &Settings| with(with(*settings, "blocks", "auto"), "keywords", "all") == *settings;
    let coarse = prop::sample::select(
        Settings::every_combination().into_iter().filter(meaningful).collect::<Vec<_>>(),
    );
    let ends = prop::sample::select(&["auto", "state", "skip"][..]);
    let loops = prop::sample::select(&["auto", "unfold", "test"][..]);
    (coarse, ends, loops)
        .prop_map(|(settings, ends, loops)| with(with(settings, "ends", ends), "loops", loops))
}

fn inputs() -> impl Strategy<Value = BTreeMap<String, i128>> {
    prop::collection::btree_map(model::variable().prop_map(str::to_owned), 0..4i128, 2..=3)
}

fn bindings(store: &BTreeMap<String, i128>) -> Bindings {
    store.iter().map(|(x, n)| (x.clone(), Value::parse(&n.to_string()).unwrap())).collect()
}

/// A job that gives up soon after the model does.
fn job(inputs: &Bindings) -> Job<'_> {
    static MONITOR: Monitor = Monitor::new();
    let mut job = Job::new(inputs, &MONITOR);
    (job.limits.fuel, job.limits.integer_bits, job.limits.configurations) = (200, 2000, 3000);
    job
}
