//! Checks on the suite itself: that its cases are right, cover the rules, and expose the mistakes.

mod catalogue;
mod coverage;
mod outcomes;

#[doc(hidden)]
pub use catalogue::mistaken_answers;
pub use catalogue::{check_catalogue, check_exam};
pub use coverage::rules_exercised;
pub use outcomes::check_outcome;

use crate::question::Judged;
use crate::{Exam, Question};

/// The question for any program, if the assignment covers it and its handout is clear on it.
#[doc(hidden)]
pub fn pose(exam: &Exam, program: &str) -> Option<Question> {
    exam.pose_text(program.to_owned(), Judged::StoreAndValue).filter(|question| !question.is_open)
}
