//! Questions about all initial states: are two programs equivalent, and is a Hoare triple valid?
//!
//! A "yes" comes only from a proof: a `bisimulation` of control flow, or a formula from `symbolic`
//! execution or from a `hoare` outline that the `smt` solver shows to have no counterexample.
//! A "no" comes only from a `replay` on the reference evaluator, of a state that the `search` or the
//! solver suggested. Everything else is "unknown".

mod attempt;
mod bisimulation;
mod budget;
mod code;
mod equivalence;
mod hoare;
mod replay;
mod search;
mod smt;
mod symbolic;

use whilst_core::{Limits, Monitor};

pub use attempt::{Attempt, Obstacle};
pub use code::Text;
pub use equivalence::{Difference, Equivalence, Pair, Proof, Question, UnknownOutput, compare};
pub use hoare::{Condition, Counterexample, Line, Purpose, Status, Validity, Verification, verify};
pub use replay::{Behaviour, Ending};
pub use smt::Solver;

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
