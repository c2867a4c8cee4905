//! The inferences of a right derivation, found by running the problem's program.

use std::ops::ControlFlow;

use whilst_core::execute::{Job, Snapshot, Step, TraceObserver};
use whilst_core::{Bindings, Halt, Limit, ParseError, PlainText, Program};

use crate::earned::{Earned, Standing};
use crate::{Form, Problem};

/// No one writes more inferences than this by hand.
const MOST_INFERENCES: u64 = 5_000;

/// Why a problem cannot be set.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SchemeError {
    /// Its program has errors.
    #[error("the program does not parse: {0}")]
    Program(#[from] ParseError),
    /// The program has no derivation of the form that is asked for.
    #[error("the program has no such derivation: {0}")]
    NoDerivation(String),
    /// The derivation is too long to write.
    #[error("the derivation is too long to write by hand, or never ends")]
    TooLong,
}

/// The derivation of one execution.
pub(super) struct Solution {
    pub(super) inferences: Vec<Earned>,
    /// Whether the execution had a choice, so that there may be other solutions.
    pub(super) chose: bool,
}

/// The solution in this `form`. With a `seed`, its choices are random.
pub(super) fn solve(
    program: &dyn Program,
    form: Form,
    seed: Option<u64>,
    inputs: &Bindings,
    problem: &Problem<'_>,
) -> Result<Solution, SchemeError> {
    let mut job = problem.job(inputs);
    job.seed = seed;
    job.limits.nodes = MOST_INFERENCES;
    job.limits.steps = problem.enough_steps.unwrap_or(MOST_INFERENCES).min(MOST_INFERENCES);
    if form == Form::Steps { sequence(program, &job, problem) } else { tree(program, &job, problem) }
}

fn sequence(program: &dyn Program, job: &Job<'_>, problem: &Problem<'_>) -> Result<Solution, SchemeError> {
    let mut collector = StepCollector { problem, inferences: Vec::new() };
    let run =
        program.trace(job, &mut collector).map_err(|error| SchemeError::NoDerivation(error.to_string()))?;

    if let Err(Halt::Limit(limit)) = run.outcome {
        let has_the_steps_asked_for = limit == Limit::Steps && problem.enough_steps == Some(job.limits.steps);
        if !has_the_steps_asked_for {
            return Err(SchemeError::TooLong);
        }
    }
    Ok(Solution { inferences: collector.inferences, chose: run.chose })
}

fn tree(program: &dyn Program, job: &Job<'_>, problem: &Problem<'_>) -> Result<Solution, SchemeError> {
    let (run, tree) = program.derive(job).map_err(|refusal| SchemeError::NoDerivation(refusal.message))?;
    match run.outcome {
        Ok(_) => {}
        Err(Halt::Stuck(stuck)) => {
            return Err(SchemeError::NoDerivation(format!("it is stuck: {}", stuck.message)));
        }
        Err(Halt::Diverges) => return Err(SchemeError::NoDerivation("it never ends".to_owned())),
        Err(Halt::Limit(_)) => return Err(SchemeError::TooLong),
    }

    let mut inferences = Vec::new();
    for node in tree.nodes() {
        if let Some(rule) = node.rule {
            let term = tree.term_text(node.term);
            inferences.push(Earned::new(rule, &term, &tree.state(node.before), Standing::Flawless, problem));
        }
    }
    Ok(Solution { inferences, chose: run.chose })
}

struct StepCollector<'s> {
    problem: &'s Problem<'s>,
    inferences: Vec<Earned>,
}

impl TraceObserver for StepCollector<'_> {
    fn start(&mut self, _: Snapshot<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        let Snapshot { term, store, names, .. } = step.before;
        let state = store.entries(names).map(|(slot, value)| (slot.text(names), value.clone())).collect();
        let term = term.map(PlainText::of).unwrap_or_default();
        self.inferences.push(Earned::new(step.rule, &term, &state, Standing::Flawless, self.problem));
        ControlFlow::Continue(())
    }
}
