//! Both calculi against independent models, on programs drawn from fixed seeds.
#![allow(clippy::unwrap_used, clippy::panic)]

mod limits;
mod pure;
mod typed;

use std::ops::ControlFlow;

use whilst_core::execute::{Job, Snapshot, Step, TraceObserver};
use whilst_core::{
    Bindings, Dialect, Halt, Monitor, ParseOptions, PlainText, Program, Run, Semantics, Value,
};

fn parse(dialect: &dyn Dialect, source: &str) -> Box<dyn Program> {
    dialect.parse(source, &ParseOptions::default()).unwrap_or_else(|error| panic!("{error}: {source}"))
}

fn job(fuel: u64) -> Job<'static> {
    static NO_INPUTS: Bindings = Bindings::new();
    static UNWATCHED: Monitor = Monitor::new();
    let mut job = Job::new(&NO_INPUTS, &UNWATCHED);
    job.limits.fuel = fuel;
    job
}

/// The value, or why there is none.
fn ending(run: &Run) -> String {
    match &run.outcome {
        Ok(value) => value.as_ref().unwrap().to_string(),
        Err(Halt::Stuck(stuck)) => stuck.reason.name().to_owned(),
        Err(other) => format!("{other:?}"),
    }
}

/// The run on which the two evaluators and the tree agree, down to the fuel that it takes.
fn agreed_run(program: &dyn Program, job: &Job<'_>, source: &str) -> Run {
    let [big, small] =
        [Semantics::BigStep, Semantics::SmallStep].map(|which| program.run(Some(which), job).unwrap());
    for other in [&big, &program.derive(job).unwrap().0] {
        assert_eq!((ending(other), other.fuel_used), (ending(&small), small.fuel_used), "{source}");
    }
    small
}

/// After each step: the term, and each variable's name and value.
#[derive(Default)]
struct Steps(Vec<(String, Vec<(String, Value)>)>);

impl Steps {
    fn of(program: &dyn Program, job: &Job<'_>) -> Steps {
        let mut steps = Steps::default();
        program.trace(job, &mut steps).unwrap();
        steps
    }
}

impl TraceObserver for Steps {
    fn start(&mut self, _: Snapshot<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        let Snapshot { term, store, names, .. } = step.after;
        let entries =
            store.entries(names).map(|(slot, value)| (names.text(slot.name).to_owned(), value.clone()));
        self.0.push((PlainText::of(term.unwrap()), entries.collect()));
        ControlFlow::Continue(())
    }
}

/// With comments strewn after its blanks, the source formats to the same program, once and for all.
fn check_layout(dialect: &dyn Dialect, source: &str, random: &mut fastrand::Rng) {
    let gaps = [" ", " ", " ", " ", " ", "\n", "\n\n", " // note\n", " /* note */ ", "\n# note\n"];
    let noisy: String = source.split(' ').flat_map(|word| [word, gaps[random.usize(..gaps.len())]]).collect();
    let ascii = random.bool();
    let formatted = parse(dialect, &noisy).format(&noisy, ascii);
    let again = parse(dialect, &formatted);
    assert_eq!(again.tree(), parse(dialect, source).tree(), "{noisy}");
    assert_eq!(again.format(&formatted, ascii), formatted, "{noisy}");
    assert_eq!(formatted.matches("note").count(), noisy.matches("note").count(), "{noisy}");
    assert!(!ascii || formatted.is_ascii(), "{formatted}");
}
