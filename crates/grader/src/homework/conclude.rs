//! From an interpreter's attempts to its marks and the causes of its failures.

use whilst_conformance::{Answer, Question};

use super::causes;
use super::interview::{Attempt, Interview};
use crate::{CaseResult, Cause, Submission, Verdict, scoring};

impl Interview<'_> {
    /// Scores the attempts and explains the failures. `shrunk` are smaller forms of some failures.
    pub(super) fn conclude(
        &self,
        attempts: Vec<Attempt>,
        notes: Vec<String>,
        shrunk: &[CaseResult],
    ) -> Submission {
        let assignment = self.marker.assignment;
        let mut strict = self.without_lucky_failures(attempts);
        let mut format = None;
        // A wrong format costs its one deduction, or the cases that it spoils if those are worth less.
        if strict.iter().any(|attempt| !attempt.result.passed() && attempt.is_right_somehow()) {
            let loose = strict.iter().map(|attempt| attempt.loosely.as_deref().unwrap_or(attempt).clone());
            let loose = self.without_lucky_failures(loose.collect());
            let [strictly, loosely] =
                [&strict, &loose].map(|attempts| scoring::total(assignment, &results(attempts)));
            if loosely > strictly {
                format = Some(self.format_cause(&strict, &loose));
                strict = loose;
            }
        }
        let smallest = |result: CaseResult| {
            shrunk.iter().find(|smaller| smaller.name == result.name).cloned().unwrap_or(result)
        };
        let cases: Vec<CaseResult> = results(&strict).into_iter().map(smallest).collect();
        let mut causes = causes::group(self.exam, &cases, &answers(&strict));
        causes.extend(format);
        scoring::score(assignment, cases, causes, notes)
    }

    /// Failing is the right answer to some questions, but not from an interpreter that does nothing else.
    fn without_lucky_failures(&self, mut attempts: Vec<Attempt>) -> Vec<Attempt> {
        let questions = self.exam.questions();
        let is_silent = |question: &Question| question.expected.iter().all(Answer::is_silent);
        let answers_something = attempts
            .iter()
            .zip(questions)
            .any(|(attempt, question)| attempt.is_right_somehow() && !is_silent(question));
        if !answers_something && !questions.iter().all(is_silent) {
            for (attempt, question) in
                attempts.iter_mut().zip(questions).filter(|(attempt, _)| attempt.is_right_somehow())
            {
                *attempt = self.unasked(
                    question,
                    Verdict::Wrong,
                    "it gives no right result for any program".to_owned(),
                );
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
            scored: self.marker.assignment.marks.format.is_some_and(|share| share > 0.0),
            cases: members.iter().map(|&index| loose[index].result.name.clone()).collect(),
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
