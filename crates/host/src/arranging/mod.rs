//! From what a student handed in to the files that are built.

mod arrangement;
mod constructors;
mod finding;
mod outcome;

pub use arrangement::arrange;
pub use outcome::{Arrangement, Unarranged};
