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
use whilst_core::{Config, Halt, Machine, Meter, Names, Run, Status, Value};

pub use source::{Node, Site, Source};

/// The product of two machine integers must be within the limit, since `quick` does not look.
const LEAST_INTEGER_BITS: u64 = 128;

/// Runs a program, unless it has a construct that the engine lacks or more variables than it has registers.
pub fn run(source: &impl Source, job: &Job<'_>) -> Option<Run> {
    let code = lower::lower(source, job.inputs).filter(|_| job.limits.integer_bits >= LEAST_INTEGER_BITS)?;
    Some(execute::run(&Engine { code, source }, job))
}

/// A machine whose one step is the whole run.
struct Engine<'s, S> {
    code: code::Code,
    source: &'s S,
}

impl<S: Source> Machine for Engine<'_, S> {
    /// Once the run is over, its value if it has one.
    type Control = Option<Option<Value>>;
    type Label = ();

    fn names(&self) -> &Names {
        self.source.names()
    }

    fn start(&self) -> Self::Control {
        None
    }

    fn status(&self, control: &Self::Control) -> Status {
        control.clone().map_or(Status::Choices(1), Status::Final)
    }

    fn step(&self, config: &mut Config<Self::Control>, _: usize, meter: &mut Meter<'_>) -> Result<(), Halt> {
        let (names, settings) = (self.source.names(), self.source.settings());
        config.control = Some(general::execute(&self.code, names, settings, &mut config.store, meter)?);
        Ok(())
    }
}
