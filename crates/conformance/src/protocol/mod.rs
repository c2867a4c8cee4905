//! How a program reaches an interpreter, and how its output is read.
//!
//! Right answers and students' answers are both brought into the form of an [`Answer`](crate::Answer), in which equal
//! meanings are equal. `wording` does that for a known behaviour, and `read` for what an interpreter printed.

mod departure;
mod loose;
mod read;
mod report;
mod settings;
mod wording;

pub(crate) use departure::departure;
pub(crate) use loose::last_store;
pub(crate) use settings::ResultsOnly;
pub use settings::{Input, Output, Protocol};
pub(crate) use wording::Wording;
