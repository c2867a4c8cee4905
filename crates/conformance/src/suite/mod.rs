//! The conformance suite: programs with their right outcomes, in a file for each topic.

mod case;
mod file;

pub use case::Case;
pub(crate) use case::{Expected, Special};
pub use file::SuiteError;
