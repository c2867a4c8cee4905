//! Marking homework: one submission or a whole class, from the download to the gradebook.

mod assignment;
mod class;
mod error;
mod files;
pub mod gradescope;
mod homework;
mod intake;
mod ledger;
mod moment;
mod pattern;
pub mod report;
mod results;
mod scoring;

pub use assignment::{Assignment, Listing};
pub use class::{ClassOptions, Progress, grade_class};
pub use error::GradeError;
pub use homework::{Candidate, ConformOptions, conform, list_cases};
pub use pattern::Pattern;
pub use results::{CaseResult, Cause, Results, Submission, TopicScore, Unplaced, Verdict};
