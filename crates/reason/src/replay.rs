//! What a program does from one state, according to the reference evaluators.

use whilst_core::execute::Job;
use whilst_core::{Bindings, Halt, Int, Limits, OUTPUT, Program, Semantics, Stuck, Value};

use crate::{Text, Tools};

/// How long a run may take, in iterations, unless the limits say.
#[derive(Clone, Copy)]
pub(crate) enum Patience {
    /// For one of many guesses.
    Short,
    /// For a state that is expected to show something.
    Long,
    /// So many, for a state with large numbers.
    Exactly(u64),
}

impl Patience {
    /// Sets the limits of a run.
    fn bound(self, limits: &mut Limits) {
        const SHORT: u64 = 1_000;
        const LONG: u64 = 100_000;
        // Configurations and digits cost far more than iterations do.
        let (fuel, space) = match self {
            Patience::Short => (SHORT, SHORT),
            Patience::Long => (LONG, LONG),
            Patience::Exactly(fuel) => (fuel, 10 * SHORT),
        };
        limits.fuel = fuel;
        limits.configurations = limits.configurations.min(space);
        limits.integer_bits = limits.integer_bits.min(4 * space);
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
    pub(crate) fn endless(trap: Text) -> Behaviour {
        Behaviour {
            endings: vec![Ending::Diverges],
            complete: true,
            trap: Some(trap),
            faults: Vec::new(),
            chose: false,
            effort: 0,
        }
    }

    /// `state` has any input as `@in`. If there are `guesses`, `havoc` gives those.
    pub(crate) fn of(
        program: &dyn Program,
        state: &Bindings,
        guesses: &[Int],
        patience: Patience,
        tools: &Tools<'_>,
    ) -> Behaviour {
        let mut job = Job::new(state, tools.monitor);
        (job.guesses, job.schedules) = (guesses, 0);
        job.limits = tools.limits;
        if job.limits.fuel == Limits::default().fuel {
            patience.bound(&mut job.limits);
        }
        job.limits.configurations = job.limits.configurations.min(job.limits.fuel.saturating_mul(5));

        // The fast engine gives the same result, and pays for setting it up only in a long run.
        let is_long = matches!(patience, Patience::Exactly(_)) && program.has_big_step();
        let semantics = if is_long { None } else { Some(Semantics::BigStep) };
        if let Ok(run) = program.run(semantics, &job)
            && !run.chose
        {
            let (store, mut faults) = (with_output(run.store, run.output), Vec::new());
            let ending = match run.outcome {
                Ok(value) => Some(Ending::Terminates(value, store)),
                Err(Halt::Stuck(stuck)) => {
                    faults.push((*stuck, store.clone()));
                    Some(Ending::Stuck(store))
                }
                Err(Halt::Diverges) => Some(Ending::Diverges),
                Err(Halt::Limit(_)) => None,
            };
            let (complete, endings) = (ending.is_some(), Vec::from_iter(ending));
            return Behaviour { endings, complete, trap: None, faults, chose: false, effort: run.fuel_used };
        }
        let found = program.explore(&job, false);
        let finals = found
            .finals
            .into_iter()
            .map(|end| Ending::Terminates(end.value, with_output(end.store, end.output)));
        let faults = Vec::from_iter(
            found.stuck.into_iter().map(|(stuck, end)| (stuck, with_output(end.store, end.output))),
        );
        let stuck = faults.iter().map(|(_, store)| Ending::Stuck(store.clone()));
        let mut endings: Vec<Ending> =
            finals.chain(stuck).chain(found.endless.map(|_| Ending::Diverges)).collect();
        endings.sort();
        let (complete, effort) = (found.cut_short.is_none(), found.configurations);
        Behaviour { endings, complete, trap: None, faults, chose: true, effort }
    }

    /// Whether it certainly does not have this ending.
    pub(crate) fn excludes(&self, ending: &Ending) -> bool {
        self.complete
            && match ending {
                Ending::Stuck(_) if self.chose => {
                    !self.endings.iter().any(|own| matches!(own, Ending::Stuck(_)))
                }
                _ => self.endings.binary_search(ending).is_err(),
            }
    }
}

fn with_output(mut store: Bindings, output: Option<String>) -> Bindings {
    store.extend(
        output
            .filter(|text| !text.is_empty())
            .map(|text| (OUTPUT.to_owned(), Value::Text(text.as_str().into()))),
    );
    store
}
