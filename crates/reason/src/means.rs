//! What the work on a question may use.

use whilst_core::{Limits, Monitor};

use crate::{Obstacle, Solver};

/// What the work on a question may use.
#[derive(Clone, Copy, Debug)]
pub struct Means<'a> {
    /// The solver, which need not be installed.
    pub solver: &'a Solver,
    /// The bounds on each run. Without a bound on fuel, runs are kept short.
    pub limits: Limits,
    /// The way to stop the work.
    pub monitor: &'a Monitor,
}

/// [`Means`] with any solver, which need not be a process.
#[doc(hidden)]
pub struct Tools<'a> {
    /// All that the solver prints for a script in SMT-LIB.
    pub ask: &'a dyn Fn(String) -> Result<String, Obstacle>,
    pub limits: Limits,
    pub monitor: &'a Monitor,
}

impl Means<'_> {
    pub(crate) fn lend<T>(&self, work: impl FnOnce(&Tools<'_>) -> T) -> T {
        let Means { solver, limits, monitor } = *self;
        work(&Tools { ask: &|script| solver.ask(script, monitor), limits, monitor })
    }
}
