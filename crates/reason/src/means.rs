//! What the work on a question may use: a solver, limits on each run, and a way to be stopped.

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
    /// Gives a script in SMT-LIB to the solver, and returns all that it prints.
    pub ask: &'a dyn Fn(String) -> Result<String, Obstacle>,
    pub limits: Limits,
    pub monitor: &'a Monitor,
}

impl Means<'_> {
    /// Does `work` with tools that ask the Z3 process.
    pub(crate) fn with_tools<T>(&self, work: impl FnOnce(&Tools<'_>) -> T) -> T {
        let Means { solver, limits, monitor } = *self;
        let ask = |script| solver.ask(script, monitor);
        work(&Tools { ask: &ask, limits, monitor })
    }
}
