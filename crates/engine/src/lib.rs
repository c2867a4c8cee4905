//! The fast evaluator. It gives the same [`Run`] as a dialect's big-step evaluator, down to the fuel.
//!
//! A dialect shows its program as a [`Source`]. That is lowered once to register code, which `general`
//! can run in full. `quick` runs the same code for as long as the numbers are small.

mod code;
mod divergence;
mod general;
mod lower;
mod quick;
mod registers;
mod source;

use whilst_core::execute::{self, Job};
use whilst_core::{Evaluator, Meter, Names, Outcome, Run, Store};

pub use source::{Node, Site, Source};

/// The product of two machine integers must be within the limit, since `quick` does not look.
const LEAST_INTEGER_BITS: u64 = 128;

/// Runs a program, unless it has a construct that the engine lacks or more variables than it has registers.
pub fn run(source: &impl Source, job: &Job<'_>) -> Option<Run> {
    let code = lower::lower(source, job.inputs).filter(|_| job.limits.integer_bits >= LEAST_INTEGER_BITS)?;
    Some(execute::run(&Engine { code, source }, job))
}

struct Engine<'s, S> {
    code: code::Code,
    source: &'s S,
}

impl<S: Source> Evaluator for Engine<'_, S> {
    fn names(&self) -> &Names {
        self.source.names()
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        general::execute(&self.code, self.source.names(), self.source.settings(), store, meter)
    }
}
