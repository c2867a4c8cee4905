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
mod means;
mod replay;
mod search;
mod smt;
mod solver;
mod symbolic;

pub use attempt::{Attempt, Obstacle};
pub use code::Text;
pub use equivalence::{Difference, Equivalence, Pair, Proof, Question, UnknownOutput, compare, compare_with};
pub use hoare::{
    Condition, Counterexample, Line, Purpose, Status, Validity, Verification, verify, verify_with,
};
pub use means::{Means, Tools};
pub use replay::{Behaviour, Ending};
pub use solver::Solver;
