//! What an execution is given.

use crate::{Bindings, Limits, Monitor};

/// Everything that an execution depends on besides the program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job<'a> {
    /// The initial store.
    pub inputs: &'a Bindings,
    /// The bounds on the work.
    pub limits: Limits,
    /// The way to watch and stop the work.
    pub monitor: &'a Monitor,
    /// Where the rules allow several steps, try them in an order drawn from this seed, not left first.
    pub seed: Option<u64>,
    /// For a trace, the step to take at each point that allows several, counting from 0.
    pub schedule: Option<&'a [u32]>,
}

impl<'a> Job<'a> {
    /// A job with the default limits that goes left first.
    pub fn new(inputs: &'a Bindings, monitor: &'a Monitor) -> Job<'a> {
        Job { inputs, limits: Limits::default(), monitor, seed: None, schedule: None }
    }
}
