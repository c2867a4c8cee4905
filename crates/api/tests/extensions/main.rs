//! Output, input, parameters, exceptions and `halt`, in every evaluator and through every command, on seeded programs.
#![allow(clippy::unwrap_used)]

mod model;

use std::collections::BTreeSet;

use fastrand::Rng;
use model::{Generator, Machine, Stmt};
use whilst_api::run::Semantics;
use whilst_api::{
    Format, Halt, Holes, Program, Render, Run, Setup, Source, derive, explore, fmt, mark, run, trace,
};

const INPUT: [i64; 5] = [3, 0, -2, 1, 2];
const SETTINGS: [&str; 3] = ["steps=statement", "steps=skip", "steps=expression,trees=expressions"];

fn source(text: &str) -> Source<'_> {
    Source { name: "program", text }
}

fn for_each_program(count: u64, mut test: impl FnMut(&Stmt, &Program<'_>, &Setup<'_>)) {
    for seed in 0..count {
        let (stmt, mut setup) = (Generator(Rng::with_seed(seed)).stmt(4), Setup::default());
        setup.choose_dialect("imp").unwrap();
        setup.override_settings(SETTINGS[seed as usize % 3]).unwrap();
        setup.input = Some(INPUT.map(|n| n.to_string()).join(" "));
        let text = stmt.to_string();
        test(&stmt, &Program::read(source(&text), &setup).map_err(|error| error.text()).unwrap(), &setup);
    }
}

fn run_by(semantics: Option<Semantics>, program: &Program<'_>) -> Option<Run> {
    let mut request = run::Request::default();
    request.semantics = semantics;
    request.on(program).ok().map(|report| report.run)
}

#[test]
fn every_evaluator_agrees_with_the_model() {
    let mut seen = BTreeSet::new();
    for_each_program(1500, |stmt, program, _| {
        let mut machine = Machine::new(&INPUT);
        let ended = machine.run(stmt);
        seen.insert(ended);
        let store: Vec<String> = machine.globals.iter().map(|(x, n)| format!("{x}={n}")).collect();
        let expected = (ended.err().filter(|&stop| stop != "halt"), store, machine.output);
        let evaluators =
            [None, Some(Semantics::BigStep), Some(Semantics::SmallStep), Some(Semantics::Denotational)];
        let runs = evaluators.map(|semantics| run_by(semantics, program));
        assert_eq!(runs[0], runs[1], "the engine differs on {stmt}");
        assert_eq!(runs[3].is_none(), stmt.to_string().contains("halt"), "{stmt}");
        for run in runs.into_iter().flatten() {
            let reason =
                if let Err(Halt::Stuck(stuck)) = &run.outcome { Some(stuck.reason.name()) } else { None };
            let store = run.store.iter().map(|(x, n)| format!("{x}={n}")).collect();
            assert!(reason.is_some() || run.locals.is_empty(), "{stmt}");
            assert_eq!((reason, store, run.output.unwrap_or_default()), expected, "{stmt}");
        }
        let found = explore::Request::default().on(program).unwrap();
        let outputs: Vec<String> =
            found.finals().iter().map(|ending| ending.output.clone().unwrap_or_default()).collect();
        assert_eq!(outputs, Vec::from_iter(expected.0.is_none().then_some(expected.2)), "{stmt}");
    });
    assert_eq!(seen.len(), 7, "{seen:?}");
}

#[test]
fn the_canonical_layout_runs_alike_and_stays() {
    for_each_program(300, |stmt, program, setup| {
        let text = fmt::Request::default().on(program).text;
        let again = Program::read(source(&text), setup).map_err(|error| error.text()).unwrap();
        assert!(fmt::Request::default().on(&again).is_canonical, "{text}");
        let [one, other] =
            [program, &again].map(|each| run_by(None, each).map(|run| (run.store, run.output)));
        assert_eq!(one, other, "{stmt}");
    });
}

#[test]
#[ignore = "an audit"]
fn what_is_derived_and_traced_passes_mark_and_a_changed_output_does_not() {
    let mut changed = 0;
    for_each_program(45, |_, program, setup| {
        let (mut tree, mut steps) = (Vec::new(), Vec::new());
        derive::Request::default().write_for_marking(program, Holes::default(), &mut tree).unwrap();
        trace::Request::default().write_for_marking(program, Holes::default(), &mut steps).unwrap();
        for text in [tree, steps]
            .map(|bytes| String::from_utf8(bytes).unwrap())
            .iter()
            .filter(|text| !text.is_empty())
        {
            let report = mark::Request::default().on(source(text), setup).unwrap();
            assert!(report.is_valid(), "{}\n{text}", report.render(Format::Text).unwrap());
            if let Some((before, after)) = text.rsplit_once("\\n\"") {
                let wrong = format!("{before}7\\n\"{after}");
                assert!(!mark::Request::default().on(source(&wrong), setup).unwrap().is_valid(), "{wrong}");
                changed += 1;
            }
        }
    });
    assert!(changed > 15);
}
