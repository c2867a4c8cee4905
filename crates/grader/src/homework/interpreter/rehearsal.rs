//! Marking answers that no process gave, for the audit of the suite and of its weights.

use whilst_conformance::Answer;

use super::verdicts::Verdicts;
use crate::running::{Attempt, Judge};
use crate::scoring::{self, Cap};
use crate::{Assignment, CaseResult, Submission};

/// What an imagined interpreter does with one question.
#[doc(hidden)]
#[allow(missing_docs)]
pub enum Response {
    Printed { text: String, succeeded: bool },
    Meant(Answer),
}

impl Assignment {
    /// The marks for these responses to the exam's questions, without causes. None if the homework is no interpreter.
    #[doc(hidden)]
    pub fn rehearse(&self, responses: Vec<Response>) -> Option<Submission> {
        let exam = self.exam()?;
        let judge = Judge { assignment: self, exam };
        let mut attempts: Vec<Attempt> = Vec::new();
        for (question, response) in exam.questions().iter().zip(responses) {
            attempts.push(match response {
                Response::Printed { text, succeeded } => {
                    let status = if succeeded { 0 } else { 1 };
                    judge.exited(question, text.as_bytes(), b"", status)
                }
                Response::Meant(answer) => judge.answered(question, answer),
            });
        }
        let cases = Verdicts::of(judge, attempts).cases();
        Some(scoring::score(self, cases, Vec::new(), Vec::new()))
    }

    /// The score for these verdicts on all of its cases.
    #[doc(hidden)]
    pub fn score_of(&self, cases: &[CaseResult]) -> f64 {
        scoring::total(self, cases, Cap::InForce)
    }
}
