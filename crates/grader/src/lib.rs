//! Marking homework: one submission or a whole class, from the download to the gradebook.

mod adjust;
mod assignment;
mod building;
mod class;
mod code_page;
mod error;
mod files;
pub mod gradescope;
mod homework;
mod intake;
mod lazy_regex;
mod machine;
mod moment;
mod pattern;
mod points;
pub mod report;
mod results;
mod running;
mod scoring;
mod scratch;
mod sheet;
mod student;
mod timestamp;

pub use assignment::{Assignment, Listing};
pub use class::{ClassOptions, Progress, grade_class};
pub use error::GradeError;
#[doc(hidden)]
pub use homework::Response;
pub use homework::{Candidate, ConformOptions, conform, list_cases};
pub use machine::{Need, Wanted, provide};
pub use pattern::Pattern;
pub use results::{
    Adjustment, AdjustmentKind, CaseResult, Cause, Results, Submission, TopicScore, Unplaced, Verdict,
};
