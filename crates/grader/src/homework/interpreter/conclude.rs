//! From an interpreter's attempts to its marks and the causes of its failures.

use whilst_conformance::{Answer, Question};
use whilst_sandbox::Cell;

use super::causes::Wording;
use crate::running::interview::{Attempt, Interview};
use crate::scoring::Cap;
use crate::{CaseResult, Cause, GradeError, Submission, Verdict, scoring};

/// The attempts as they count. Nothing that is done later changes them.
pub(crate) struct Verdicts {
    attempts: Vec<Attempt>,
    /// The cause of the deduction, if answers count for what they mean.
    format: Option<Cause>,
}

impl Verdicts {
    pub(crate) fn cases(&self) -> Vec<CaseResult> {
        results(&self.attempts)
    }
}

impl Interview<'_> {
    /// A wrong format costs its one deduction, or the cases that it spoils if those are worth less.
    pub(crate) fn verdicts(&self, attempts: Vec<Attempt>) -> Verdicts {
        let strict = self.without_lucky_failures(attempts);
        if strict.iter().any(|attempt| !attempt.result.passed() && attempt.is_right_somehow()) {
            let loose = strict.iter().map(|attempt| attempt.loosely.as_deref().unwrap_or(attempt).clone());
            let loose = self.without_lucky_failures(loose.collect());
            let [strictly, loosely] = [&strict, &loose]
                .map(|attempts| scoring::total(self.executor.assignment, &results(attempts), Cap::InForce));
            if loosely > strictly {
                return Verdicts { format: Some(self.format_cause(&strict, &loose)), attempts: loose };
            }
        }
        Verdicts { attempts: strict, format: None }
    }

    /// Scores the verdicts, and finds the causes of the failures by further runs in `cell`.
    pub(crate) fn conclude(
        &self,
        cell: &Cell,
        verdicts: Verdicts,
        notes: Vec<String>,
    ) -> Result<Submission, GradeError> {
        let Verdicts { attempts, format } = verdicts;
        let findings = self.inquire(cell, &attempts, format.is_some())?;
        let mut causes = Wording { interview: self, attempts: &attempts }.causes(&findings);
        causes.extend(format);
        Ok(scoring::score(self.executor.assignment, results(&attempts), causes, notes))
    }

    /// Failing is the right answer to some questions, but not from an interpreter that does nothing else.
    fn without_lucky_failures(&self, mut attempts: Vec<Attempt>) -> Vec<Attempt> {
        let questions = self.exam.questions();
        let is_silent = |question: &Question| question.expected.iter().all(Answer::is_silent);
        let answers_something = attempts.iter().zip(questions).any(|(attempt, question)| {
            if attempt.result.passed() && !attempt.result.reformatted {
                !is_silent(question)
            } else {
                attempt.is_right_somehow() && !question.is_trivial()
            }
        });
        if !answers_something && !questions.iter().all(is_silent) {
            for (attempt, question) in
                attempts.iter_mut().zip(questions).filter(|(attempt, _)| attempt.is_right_somehow())
            {
                attempt.loosely = None;
                if attempt.result.passed() {
                    *attempt = self.unasked(
                        question,
                        Verdict::Wrong,
                        "it gives no right result for any program".to_owned(),
                    );
                }
            }
        }
        attempts
    }

    fn format_cause(&self, strict: &[Attempt], loose: &[Attempt]) -> Cause {
        let members: Vec<usize> = (0..loose.len()).filter(|&index| loose[index].result.reformatted).collect();
        let findings = self.exam.diagnose(&answers(strict));
        let named =
            findings.iter().find(|finding| members.iter().all(|index| finding.questions.contains(index)));
        let visible = members.iter().map(|&index| &strict[index].result).filter(|case| !case.hidden);
        let example = visible.min_by_key(|case| {
            (
                case.expected.as_ref().is_none_or(|line| line.ends_with("{}")),
                case.program.as_ref().map(String::len),
            )
        });
        Cause {
            mistake: named.map(|finding| finding.mistake.id.clone()),
            title: "The answers are not in the format asked for".to_owned(),
            explanation: "Each was read for what it means, and the format is counted once.".to_owned(),
            scored: self.executor.assignment.marks.format.is_some_and(|share| share > 0.0),
            cases: members.iter().map(|&index| loose[index].result.name.clone()).collect(),
            pattern: Some("the format of an answer".to_owned()),
            example: example.cloned(),
            ..Cause::default()
        }
    }
}

fn results(attempts: &[Attempt]) -> Vec<CaseResult> {
    attempts.iter().map(|attempt| attempt.result.clone()).collect()
}

fn answers(attempts: &[Attempt]) -> Vec<Option<&Answer>> {
    attempts.iter().map(|attempt| attempt.answer.as_ref()).collect()
}
