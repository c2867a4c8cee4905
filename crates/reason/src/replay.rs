//! What a program does from one state, according to the reference evaluators.
//!
//! Every "different" and every "invalid" rests on such a run, and not on the intermediate language or the solver. A
//! run that hits a limit is evidence of nothing, so a [`Behaviour`] says whether it is complete.

use whilst_core::execute::{Exploration, Job};
use whilst_core::{Bindings, Halt, Int, Limits, OUTPUT, Program, Run, Semantics, Stuck, Value};

use crate::{Text, Tools};

/// The iterations, and the configurations, that a short run and a long run may take.
const SHORT: u64 = 1_000;
const LONG: u64 = 100_000;

/// The configurations for a run whose iterations are given. Those cost far more than iterations do.
const MEDIUM: u64 = 10_000;

/// Long numbers cost time too, so their size is limited in proportion.
const BITS_PER_CONFIGURATION: u64 = 4;

/// An iteration takes a few small steps, so a limit on fuel bounds the configurations as well.
const CONFIGURATIONS_PER_ITERATION: u64 = 5;

/// How long a run may take, unless the user has set the fuel.
#[derive(Clone, Copy)]
pub(crate) enum RunLength {
    /// For one of many guesses.
    Short,
    /// For a state that is expected to show something.
    Long,
    /// For a state with large numbers.
    Iterations(u64),
}

impl RunLength {
    /// The limits of a run, within those that the user has set.
    fn within(self, mut limits: Limits) -> Limits {
        if limits.fuel == Limits::default().fuel {
            let (fuel, configurations) = match self {
                RunLength::Short => (SHORT, SHORT),
                RunLength::Long => (LONG, LONG),
                RunLength::Iterations(fuel) => (fuel, MEDIUM),
            };
            limits.fuel = fuel;
            limits.configurations = limits.configurations.min(configurations);
            limits.integer_bits = limits.integer_bits.min(BITS_PER_CONFIGURATION * configurations);
        }
        let within_fuel = limits.fuel.saturating_mul(CONFIGURATIONS_PER_ITERATION);
        limits.configurations = limits.configurations.min(within_fuel);
        limits
    }
}

/// How an execution ends.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    /// With a value, if it is of an expression, and a store. That has any output as `@out`.
    Terminates(Option<Value>, Bindings),
    /// With no rule that applies, in this store.
    Stuck(Bindings),
    /// Never: a configuration repeats, or a loop is proved not to end.
    Diverges,
}

/// The executions of a program from one state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Behaviour {
    /// Endings that it certainly has, in order.
    pub endings: Vec<Ending>,
    /// Whether those are all, or a limit hid some. With choice, only some of the stuck stores are listed.
    pub complete: bool,
    /// If it is proved never to end: what is true each time round its loops.
    pub trap: Option<Text>,
    /// Why it gets stuck, and in which store.
    pub(crate) faults: Vec<(Stuck, Bindings)>,
    /// Whether it met a choice.
    pub(crate) chose: bool,
    /// The iterations and configurations that finding out took.
    pub(crate) effort: u64,
}

impl Behaviour {
    /// That of a program which is proved never to end.
    pub(crate) fn diverging(recurrent_set: Text) -> Behaviour {
        Behaviour {
            endings: vec![Ending::Diverges],
            complete: true,
            trap: Some(recurrent_set),
            faults: Vec::new(),
            chose: false,
            effort: 0,
        }
    }

    /// Runs `program` from `state`, which has any input as `@in`. If there are `havoc_values`, `havoc` gives those.
    pub(crate) fn of(
        program: &dyn Program,
        state: &Bindings,
        havoc_values: &[Int],
        length: RunLength,
        tools: &Tools<'_>,
    ) -> Behaviour {
        let mut job = Job::new(state, tools.monitor);
        job.guesses = havoc_values;
        job.schedules = 0;
        job.limits = length.within(tools.limits);

        // The fast engine gives the same result, and pays for setting it up only in a long run.
        let uses_engine = matches!(length, RunLength::Iterations(_)) && program.has_big_step();
        let semantics = if uses_engine { None } else { Some(Semantics::BigStep) };
        match program.run(semantics, &job) {
            Ok(run) if !run.chose => Behaviour::of_only_run(run),
            _ => Behaviour::of_all_runs(program.explore(&job, false)),
        }
    }

    /// A run that has met no choice is the only one.
    fn of_only_run(run: Run) -> Behaviour {
        let store = with_output(run.store, run.output);
        let mut endings = Vec::new();
        let mut faults = Vec::new();
        match run.outcome {
            Ok(value) => endings.push(Ending::Terminates(value, store)),
            Err(Halt::Stuck(stuck)) => {
                faults.push((*stuck, store.clone()));
                endings.push(Ending::Stuck(store));
            }
            Err(Halt::Diverges) => endings.push(Ending::Diverges),
            Err(Halt::Limit(_)) => {}
        }
        let complete = !endings.is_empty();
        Behaviour { endings, complete, trap: None, faults, chose: false, effort: run.fuel_used }
    }

    fn of_all_runs(found: Exploration<'_>) -> Behaviour {
        let mut endings = Vec::new();
        let mut faults = Vec::new();
        for end in found.finals {
            endings.push(Ending::Terminates(end.value, with_output(end.store, end.output)));
        }
        for (stuck, end) in found.stuck {
            let store = with_output(end.store, end.output);
            faults.push((stuck, store.clone()));
            endings.push(Ending::Stuck(store));
        }
        if found.endless.is_some() {
            endings.push(Ending::Diverges);
        }
        endings.sort();

        let complete = found.cut_short.is_none();
        Behaviour { endings, complete, trap: None, faults, chose: true, effort: found.configurations }
    }

    /// Whether it certainly does not have this ending.
    pub(crate) fn excludes(&self, ending: &Ending) -> bool {
        if !self.complete {
            return false;
        }
        match ending {
            // With choice only some stuck stores are listed, so any one of them might stand for this one.
            Ending::Stuck(_) if self.chose => {
                !self.endings.iter().any(|known| matches!(known, Ending::Stuck(_)))
            }
            _ => self.endings.binary_search(ending).is_err(),
        }
    }
}

/// The store with what has been printed, if anything has, as `@out`.
fn with_output(mut store: Bindings, output: Option<String>) -> Bindings {
    if let Some(text) = output
        && !text.is_empty()
    {
        store.insert(OUTPUT.to_owned(), Value::Text(text.as_str().into()));
    }
    store
}
