//! Finding a big-step proof, from its conclusion upward.
//!
//! The state of the search is the stack of premises that it has yet to prove, which is in `goals`. So loops and
//! recursion use no machine stack, and the search can be copied to try the other rule for `or`. `machine` takes
//! goals off that stack, and `proof` hands each to its rule, which pushes its premises.

mod goals;
mod jumps;
mod machine;
mod proof;
mod state;

pub(crate) use machine::ExpressionProver;
pub(crate) use state::Prover;
