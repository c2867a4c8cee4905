//! Marking an interpreter.

mod causes;
mod conclude;
mod probe;
pub(super) mod rehearsal;
