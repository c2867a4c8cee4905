//! Programs that put a course's own rules to work.
//!
//! `sampler` draws them, from the `forms` that the rules are about. `cases` picks some for an exam, and `posing` says
//! which are fair to ask. `trial` runs them to find faults in the rules themselves, with examples that `shrinking` makes small.

mod cases;
mod faults;
mod forms;
mod operands;
mod parts;
mod posing;
mod sampler;
mod shrinking;
mod trial;

pub use faults::{Fault, FaultKind};
pub use trial::{Trial, TrialReport};
