//! The fast evaluator. It gives the same [`Run`] as a dialect's big-step evaluator, down to the fuel.
//!
//! A dialect shows its program as a [`Source`], and `lower` turns that into register code. Two interpreters share
//! the work of running it. `quick` is a tight loop that knows only small integers. Whenever it meets anything
//! else, `general` does that one instruction, and hands back.
//!
//! The result may differ from the big-step evaluator's in two ways, in which both are right:
//!
//! - Among calls it may see a repeat at another moment, or see one in a recursion that the big-step evaluator
//!   follows to its limit.
//! - Of two executions that both take millions of iterations, it may report the other.

mod code;
mod divergence;
mod general;
mod lower;
mod quick;
mod registers;
mod source;
mod stack;

use whilst_core::execute::{self, Job};
use whilst_core::{Evaluator, Machine, Meter, Names, Outcome, Run, Store};

use code::{Code, Instruction};
pub use source::{Node, Parameter, Site, Source};

/// The product of two machine integers must be within the limit, since `quick` does not look.
const LEAST_INTEGER_BITS: u64 = 128;

/// Runs a program, unless it has a choice, a construct that the engine lacks, or more variables than it has registers.
pub fn run(source: &impl Source, job: &Job<'_>) -> Option<Run> {
    let engine = Engine::new(source, job)?;
    if engine.has_choice() {
        return None;
    }
    Some(execute::run(&engine, job))
}

/// As [`run`], but takes the first way at each choice. The `reference` evaluator looks for other ways.
#[doc(hidden)]
pub fn run_with_choices(source: &impl Source, reference: &impl Machine, job: &Job<'_>) -> Option<Run> {
    let engine = Engine::new(source, job)?;
    // A seed asks for random choices, which only the reference evaluator makes.
    if job.seed.is_some() && engine.has_choice() {
        return None;
    }
    Some(execute::run_leftmost(reference, job, |store, meter, gives_up| {
        general::execute(&engine.code, source, store, meter, gives_up)
    }))
}

struct Engine<'s, S> {
    code: Code,
    source: &'s S,
}

impl<'s, S: Source> Engine<'s, S> {
    fn new(source: &'s S, job: &Job<'_>) -> Option<Self> {
        if job.limits.integer_bits < LEAST_INTEGER_BITS {
            return None;
        }
        let code = lower::lower(source, job.inputs)?;
        Some(Engine { code, source })
    }

    fn has_choice(&self) -> bool {
        self.code.instructions.iter().any(|instruction| matches!(instruction, Instruction::Choose))
    }
}

impl<S: Source> Evaluator for Engine<'_, S> {
    fn names(&self) -> &Names {
        self.source.names()
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        let never_gives_up = &mut |_: &mut Meter<'_>| false;
        general::execute(&self.code, self.source, store, meter, never_gives_up)
    }
}
