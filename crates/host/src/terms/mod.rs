//! For a hand-written driver: which of its terms, such as `Op And a b`, can be built from a student's types.

mod constructors;
mod naming;

pub use constructors::{Constructors, Fit};
