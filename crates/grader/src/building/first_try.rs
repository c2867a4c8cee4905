//! Telling from a few cases whether a program runs as its author meant it to.

use whilst_conformance::Question;
use whilst_sandbox::Cell;

use crate::running::interview::{Attempt, Interview};
use crate::{GradeError, Verdict};

/// The program that the assignment names works if it gets one of this many cases right.
const CASES_FOR_THE_WORK: usize = 3;

/// One that a repair has picked may be any script. It must get two right, with different answers, of this many.
const CASES_FOR_A_PICK: usize = 6;
const PASSES_FOR_A_PICK: usize = 2;

impl Interview<'_> {
    /// The first attempt that failed, or None if the program works.
    pub(crate) fn first_try(&self, cell: &Cell, is_picked: bool) -> Result<Option<Attempt>, GradeError> {
        let questions = self.telling_questions(if is_picked { CASES_FOR_A_PICK } else { CASES_FOR_THE_WORK });
        let needed = if is_picked { PASSES_FOR_A_PICK.min(questions.len()) } else { 1 };
        let mut passes = 0;
        let mut first_failure: Option<Attempt> = None;
        for question in questions {
            let attempt = self.ask_submission(cell, question)?;
            let may_be_an_echo = is_picked && self.exam.is_answered_by_itself(question);
            if attempt.result.passed() || (attempt.is_right_somehow() && !may_be_an_echo) {
                passes += 1;
                if passes == needed {
                    return Ok(None);
                }
            } else if matches!(attempt.result.verdict, Verdict::Wrong | Verdict::Crash) {
                first_failure.get_or_insert(attempt);
            } else if is_picked {
                return Ok(Some(attempt));
            } else {
                // No repair makes a program quicker or smaller.
                return Ok(None);
            }
        }
        Ok(first_failure)
    }

    /// The first questions that take work: no two have one answer, and none is answered by printing it back.
    fn telling_questions(&self, count: usize) -> Vec<&Question> {
        let assignment = self.executor.assignment;
        let mut open: Vec<&Question> = self.exam.questions().iter().collect();
        open.retain(|question| !assignment.hides(&question.name, &question.tags) && !question.is_trivial());

        let mut telling: Vec<&Question> = Vec::new();
        for &question in &open {
            let is_repeat = telling.iter().any(|earlier| earlier.final_line() == question.final_line());
            if telling.len() < count && !is_repeat && !self.exam.is_answered_by_itself(question) {
                telling.push(question);
            }
        }
        // A very small assignment may have none.
        if telling.is_empty() {
            open.truncate(count);
            return open;
        }
        telling
    }
}
