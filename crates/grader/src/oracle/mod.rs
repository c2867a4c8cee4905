//! The course's own solution as the source of right answers, and the check that an assignment grades it rightly.
//!
//! `record` puts every question to the solution and stores what it says. `trial` then grades the solution and the
//! starter as if students had handed them in. [`check_assignment`] does both, and [`require_sound`] is what stands
//! before grading a class.

mod check;
mod constructors;
mod contained;
mod coverage;
mod fingerprint;
mod folders;
mod mutants;
mod record;
mod survey;
mod trial;

pub use check::{CheckOptions, CheckReport, check_assignment};
pub(crate) use folders::files_without_solution;
pub use survey::{FileNames, Survey};
pub(crate) use trial::require_sound;
