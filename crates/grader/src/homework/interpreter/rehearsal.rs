//! Marking answers that no process gave, for the audit of the suite and of its weights.

use std::path::Path;

use whilst_conformance::Answer;
use whilst_core::Monitor;

use crate::running::executor::Executor;
use crate::running::interview::{Attempt, Interview};
use crate::scoring::{self, Cap};
use crate::{Assignment, CaseResult, Submission, Verdict};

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
        let monitor = Monitor::default();
        let executor = Executor::new(self, None, &monitor, Path::new(""));
        let interview = Interview { executor: &executor, exam, command: &[], missing: &[], built: None };
        let mut attempts: Vec<Attempt> = Vec::new();
        for (question, response) in exam.questions().iter().zip(responses) {
            attempts.push(match response {
                Response::Printed { text, succeeded } => {
                    interview.read(question, text.as_bytes(), b"", if succeeded { 0 } else { 1 })
                }
                Response::Meant(answer) => {
                    let verdict = if question.accepts(&answer) { Verdict::Pass } else { Verdict::Wrong };
                    interview.judged(question, answer, verdict, None)
                }
            });
        }
        Some(scoring::score(self, interview.verdicts(attempts).cases(), Vec::new(), Vec::new()))
    }

    /// The score for these verdicts on all of its cases.
    #[doc(hidden)]
    pub fn score_of(&self, cases: &[CaseResult]) -> f64 {
        scoring::total(self, cases, Cap::InForce)
    }
}
