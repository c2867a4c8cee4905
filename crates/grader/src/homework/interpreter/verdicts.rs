//! Deciding how an interpreter's attempts count, now that all of them are known.
//!
//! Two things cannot be decided case by case: whether a wrong format is paid for once or in each case, and whether
//! failing on a program that should fail was more than luck.

use whilst_conformance::{Answer, Question};

use crate::running::{Attempt, Judge};
use crate::scoring::{self, Cap};
use crate::{CaseResult, Cause, Verdict};

/// The attempts as they count. Nothing that is done later changes them.
pub(crate) struct Verdicts {
    pub(super) attempts: Vec<Attempt>,
    /// The cause of the deduction for the format, if answers count for what they mean.
    pub(super) wrong_format: Option<Cause>,
}

impl Verdicts {
    /// A wrong format costs its one deduction, or the cases that it spoils if those are worth less.
    pub(crate) fn of(judge: Judge<'_>, attempts: Vec<Attempt>) -> Verdicts {
        let strict = without_lucky_failures(judge, attempts);
        let fails_for_format =
            |attempt: &Attempt| !attempt.result.passed() && attempt.is_right_in_some_format();
        if strict.iter().any(fails_for_format) {
            let loose = strict.iter().map(|attempt| attempt.read_loosely().clone()).collect();
            let loose = without_lucky_failures(judge, loose);

            let score =
                |attempts: &[Attempt]| scoring::total(judge.assignment, &results(attempts), Cap::InForce);
            if score(&loose) > score(&strict) {
                let wrong_format = Some(format_cause(judge, &strict, &loose));
                return Verdicts { attempts: loose, wrong_format };
            }
        }
        Verdicts { attempts: strict, wrong_format: None }
    }

    pub(super) fn cases(&self) -> Vec<CaseResult> {
        results(&self.attempts)
    }
}

fn results(attempts: &[Attempt]) -> Vec<CaseResult> {
    attempts.iter().map(|attempt| attempt.result.clone()).collect()
}

/// Failing is the right answer to some questions, but not from an interpreter that does nothing else.
fn without_lucky_failures(judge: Judge<'_>, mut attempts: Vec<Attempt>) -> Vec<Attempt> {
    let questions = judge.exam.questions();
    let does_some_work =
        attempts.iter().zip(questions).any(|(attempt, question)| shows_work(attempt, question));
    if does_some_work || questions.iter().all(expects_failure) {
        return attempts;
    }

    for (attempt, question) in attempts.iter_mut().zip(questions) {
        if attempt.result.passed() {
            let why = "it gives no right result for any program".to_owned();
            *attempt = judge.unanswered(question, Verdict::Wrong, why);
        } else if attempt.is_right_in_some_format() {
            attempt.in_any_format = None;
        }
    }
    attempts
}

fn expects_failure(question: &Question) -> bool {
    question.expected.iter().all(Answer::is_silent)
}

/// Whether the attempt is right in a way that no stub is.
fn shows_work(attempt: &Attempt, question: &Question) -> bool {
    if attempt.result.passed() && !attempt.result.reformatted {
        !expects_failure(question)
    } else {
        // Read loosely, almost anything can pass for the answer to a trivial question.
        attempt.is_right_in_some_format() && !question.is_trivial()
    }
}

/// The one cause for all cases that are right when read in a `loose` way, but not in the `strict` one.
fn format_cause(judge: Judge<'_>, strict: &[Attempt], loose: &[Attempt]) -> Cause {
    let members: Vec<usize> = (0..loose.len()).filter(|&index| loose[index].result.reformatted).collect();

    let answers: Vec<Option<&Answer>> = strict.iter().map(|attempt| attempt.answer.as_ref()).collect();
    let findings = judge.exam.diagnose(&answers);
    let known = findings.iter().find(|finding| members.iter().all(|index| finding.questions.contains(index)));

    // The example is the shortest program. An empty store shows nothing of the format, so those come last.
    let visible = members.iter().map(|&index| &strict[index].result).filter(|case| !case.hidden);
    let example = visible.min_by_key(|case| {
        let has_empty_store = case.expected.as_ref().is_none_or(|line| line.ends_with("{}"));
        (has_empty_store, case.program.as_ref().map(String::len))
    });

    Cause {
        mistake: known.map(|finding| finding.mistake.id.clone()),
        title: "The answers are not in the format asked for".to_owned(),
        explanation: "Each was read for what it means, and the format is counted once.".to_owned(),
        scored: judge.assignment.marks.format.is_some_and(|share| share > 0.0),
        cases: members.iter().map(|&index| loose[index].result.name.clone()).collect(),
        pattern: Some("the format of an answer".to_owned()),
        example: example.cloned(),
        ..Cause::default()
    }
}
