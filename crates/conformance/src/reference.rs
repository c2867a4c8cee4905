//! Running a program on its dialect's own evaluators, within limits that suit homework. This gives the right answers.

use std::ops::ControlFlow;

use whilst_core::execute::{Job, Snapshot, Step, TraceObserver};
use whilst_core::{Bindings, Halt, Input, Limit, Monitor, PlainText, Program, Semantics};

use crate::Ending;
use crate::behaviour::{Behaviour, Configuration};

/// No case may take more iterations: an interpreter in a slow language has seconds for it.
pub(crate) const MOST_FUEL: u64 = 100_000;

/// Nor may it nest more deeply, or have a larger number or more configurations.
pub(crate) const MOST_NESTING: u64 = 200;
const MOST_BITS: u64 = 1 << 16;
const MOST_CONFIGURATIONS: u64 = 100_000;

/// What starts the line on which a program has its input, since standard input has the program.
pub(crate) const INPUT_MARK: &str = "// input:";

/// The right runs of one program.
#[derive(Default)]
pub(crate) struct Runs {
    /// One, unless the program has a choice. None if it is not fair to ask.
    pub(crate) behaviours: Vec<Behaviour>,
    /// How many iterations it takes.
    pub(crate) fuel: u64,
}

/// A run from the empty store, within the limits for a case.
pub(crate) fn job() -> Job<'static> {
    static EMPTY: Bindings = Bindings::new();
    static UNWATCHED: Monitor = Monitor::new();

    let mut job = Job::new(&EMPTY, &UNWATCHED);
    job.limits.fuel = MOST_FUEL;
    job.limits.integer_bits = MOST_BITS;
    job.limits.configurations = MOST_CONFIGURATIONS;
    job
}

/// The same, with something to read.
pub(crate) fn job_on(input: &Input) -> Job<'_> {
    let mut job = job();
    job.input = Some(input);
    job
}

/// The input that comes with the text of a program.
pub(crate) fn input_of(text: &str) -> Input {
    Input::new(input_line(text).unwrap_or_default())
}

/// That input as it is written, if there is any.
pub(crate) fn input_line(text: &str) -> Option<&str> {
    text.lines().next()?.strip_prefix(INPUT_MARK)
}

/// A program's result. Where it has a choice, every result.
pub(crate) fn results(program: &dyn Program, input: &Input) -> Runs {
    let semantics = program.has_big_step().then_some(Semantics::BigStep);
    let Ok(run) = program.run(semantics, &job_on(input)) else { return Runs::default() };

    let fuel = run.fuel_used;
    let behaviours = if run.chose { every_result(program, input) } else { vec![Behaviour::of_run(run)] };
    Runs { behaviours, fuel }
}

/// An interpreter may take any branch, so only a program whose branches all end is fair to ask.
fn every_result(program: &dyn Program, input: &Input) -> Vec<Behaviour> {
    let found = program.explore(&job_on(input), false);
    let is_complete = match found.cut_short {
        None => true,
        // `havoc` may give any value, and only a few are tried. So which one it gives must make no difference.
        Some(limit) => limit == Limit::Havoc && found.finals.len() == 1,
    };
    if !is_complete || !found.stuck.is_empty() || found.endless.is_some() {
        return Vec::new();
    }

    let mut behaviours = Vec::new();
    for end in found.finals {
        behaviours.push(Behaviour {
            value: end.value,
            store: end.store.into_iter().collect(),
            output: end.output.unwrap_or_default(),
            ..Behaviour::bare(Ending::Result)
        });
    }
    behaviours
}

/// A program's first `limit` steps. None if it has a choice, or reaches any other limit first.
pub(crate) fn steps(program: &dyn Program, limit: u64) -> Option<Runs> {
    let mut job = job();
    job.limits.steps = limit;
    let mut collector = StepCollector::default();
    let run = program.trace(&job, &mut collector).ok()?;

    let is_cut_short = matches!(run.outcome, Err(Halt::Limit(limit)) if limit != Limit::Steps);
    if is_cut_short || run.chose {
        return None;
    }
    let fuel = run.fuel_used;
    let behaviour =
        Behaviour { steps: collector.steps, step_rules: collector.rules, ..Behaviour::of_run(run) };
    Some(Runs { behaviours: vec![behaviour], fuel })
}

#[derive(Default)]
struct StepCollector {
    steps: Vec<Configuration>,
    rules: Vec<&'static str>,
}

impl TraceObserver for StepCollector {
    /// A student's interpreter does not notice that it is going round in a circle.
    fn continues_after_repeat(&self) -> bool {
        true
    }

    fn start(&mut self, _: Snapshot<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        let Snapshot { term, store, names, .. } = step.after;
        let globals = store.entries(names).filter(|(slot, _)| slot.location.is_none());
        let store = globals.map(|(slot, value)| (names.text(slot.name).to_owned(), value.clone())).collect();
        self.steps.push(Configuration { term: term.map(PlainText::of), store });
        self.rules.push(step.rule.name);
        ControlFlow::Continue(())
    }
}

/// A program's text, as a trace shows it.
pub(crate) fn first_term(program: &dyn Program) -> Option<String> {
    let mut job = job();
    job.limits.steps = 0;
    let mut first = FirstTerm(None);
    // The observer breaks the trace off at once, which is reported as an error.
    let _abandoned = program.trace(&job, &mut first);
    first.0
}

struct FirstTerm(Option<String>);

impl TraceObserver for FirstTerm {
    fn start(&mut self, snapshot: Snapshot<'_>) -> ControlFlow<()> {
        self.0 = snapshot.term.map(PlainText::of);
        ControlFlow::Break(())
    }

    fn step(&mut self, _: &Step<'_>) -> ControlFlow<()> {
        ControlFlow::Break(())
    }
}
