//! What a program does from one state, according to the reference evaluators.

use whilst_core::execute::Job;
use whilst_core::{Bindings, Halt, Limits, Program, Semantics, Value};

use crate::Tools;

/// How long a run may take, in iterations, unless the limits say.
#[derive(Clone, Copy)]
pub(crate) enum Patience {
    /// For one of many guesses.
    Short = 1_000,
    /// For a state that is expected to show something.
    Long = 100_000,
}

/// How an execution ends.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    /// With a value, if it is of an expression, and a store.
    Terminates(Option<Value>, Bindings),
    /// With no rule that applies, in this store.
    Stuck(Bindings),
    /// Never: a configuration repeats.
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
    /// Whether it met a choice.
    pub(crate) chose: bool,
    /// The iterations and configurations that finding out took.
    pub(crate) effort: u64,
}

impl Behaviour {
    pub(crate) fn of(
        program: &dyn Program,
        state: &Bindings,
        patience: Patience,
        tools: &Tools<'_>,
    ) -> Behaviour {
        let mut job = Job::new(state, tools.monitor);
        job.limits = tools.limits;
        if job.limits.fuel == Limits::default().fuel {
            job.limits.fuel = patience as u64;
            job.limits.integer_bits = job.limits.integer_bits.min(4 * patience as u64);
        }
        job.limits.configurations = job.limits.configurations.min(job.limits.fuel.saturating_mul(5));

        if let Ok(run) = program.run(Some(Semantics::BigStep), &job)
            && !run.chose
        {
            let ending = match run.outcome {
                Ok(value) => Some(Ending::Terminates(value, run.store)),
                Err(Halt::Stuck(_)) => Some(Ending::Stuck(run.store)),
                Err(Halt::Diverges) => Some(Ending::Diverges),
                Err(Halt::Limit(_)) => None,
            };
            let complete = ending.is_some();
            return Behaviour {
                endings: ending.into_iter().collect(),
                complete,
                chose: false,
                effort: run.fuel_used,
            };
        }
        let found = program.explore(&job, false);
        let finals = found.finals.into_iter().map(|ending| Ending::Terminates(ending.value, ending.store));
        let stuck = found.stuck.into_iter().map(|(_, ending)| Ending::Stuck(ending.store));
        let mut endings: Vec<Ending> =
            finals.chain(stuck).chain(found.endless.map(|_| Ending::Diverges)).collect();
        endings.sort();
        Behaviour { endings, complete: found.cut_short.is_none(), chose: true, effort: found.configurations }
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
