//! Learning from a solution's answers which exam suits it.
//!
//! What is learnt changes the questions. A solution without `%`, say, gets other ordinary programs. So it is asked
//! again, until its answers show nothing new.

use std::path::Path;

use whilst_conformance::{Agreement, Answer, Exam};
use whilst_render::count;

use super::asking::{Reply, Solution};
use crate::assignment::answers::{ExamAnswers, RecordedCase, Traits};
use crate::building::{self, Prepared};
use crate::oracle::trial::failure;
use crate::running::Executor;
use crate::{Assignment, GradeError};

/// Constructs, settings and mistakes take a round each, and one may uncover more of another.
const MOST_ROUNDS: usize = 6;

/// With the textbook's answer to fewer cases than this, in per cent, it is no interpreter for this assignment.
const LEAST_AGREEMENT: usize = 25;

/// The answers of the solution in `folder`. The `first_exam` is the one that the assignment's file describes.
pub(super) fn record(
    executor: &Executor<'_>,
    first_exam: &Exam,
    folder: &Path,
    stage: &(dyn Fn(&str) + Sync),
) -> Result<ExamAnswers, GradeError> {
    stage("Building the solution");
    let mut notes: Vec<String> = Vec::new();
    let runnable = match building::prepare(executor, first_exam, folder, &[], &mut notes)? {
        Prepared::Runnable(runnable) => *runnable,
        Prepared::Failed => {
            return Err(GradeError::Solution(format!("does not build.\n{}", notes.join("\n"))));
        }
        Prepared::Held(held) => return Err(GradeError::Solution(format!("cannot be run: {}", held.reason))),
    };
    let mut solution = Solution::new(&runnable);

    let assignment = executor.assignment;
    let mut traits = Traits::default();
    let mut suited: Option<Assignment> = None;
    let mut round = 1;
    loop {
        let exam = suited.as_ref().and_then(Assignment::exam).unwrap_or(first_exam);
        stage(&format!("Recording its answers to {}", count(exam.questions().len() as u64, "case")));
        let replies = solution.ask(exam)?;

        let learnt = learn(assignment, exam, &replies, traits.clone());
        if learnt == traits || round == MOST_ROUNDS {
            check_agreement(exam, &replies)?;
            return Ok(ExamAnswers { traits, cases: recorded(exam, &replies) });
        }
        traits = learnt;
        suited = Some(Assignment::load_unrecorded(&assignment.given_name, &traits)?);
        round += 1;
    }
}

/// The `traits` so far, with what these replies add.
fn learn(assignment: &Assignment, exam: &Exam, replies: &[&Reply], mut traits: Traits) -> Traits {
    let answers: Vec<&Answer> = replies.iter().map(|reply| &reply.answer).collect();

    let written = assignment.table.get("settings");
    let is_fixed = |key: &str| written.is_some_and(|settings| settings.get(key).is_some());
    let settings = exam.settings_that_explain(&answers, &is_fixed);
    let lacking = exam.constructs_never_answered(&answers);

    // What a setting explains is no mistake, so mistakes wait until the language is settled.
    if settings.is_empty() && lacking.is_empty() {
        let answers: Vec<Option<&Answer>> = answers.into_iter().map(Some).collect();
        for finding in exam.diagnose(&answers) {
            if !exam.specification().tolerated.contains(&finding.mistake.id) {
                traits.tolerate.insert(finding.mistake.id.clone());
            }
        }
    }
    for (key, value) in settings {
        traits.settings.insert(key.to_owned(), value.to_owned());
    }
    traits.lacks.extend(lacking.into_iter().map(str::to_owned));
    traits
}

/// Refuses what is probably the starter, or a program for another protocol.
fn check_agreement(exam: &Exam, replies: &[&Reply]) -> Result<(), GradeError> {
    let mut failures: Vec<&Reply> = Vec::new();
    for (question, &reply) in exam.questions().iter().zip(replies) {
        if matches!(question.agreement(&reply.answer), Agreement::Unable | Agreement::Departs) {
            failures.push(reply);
        }
    }
    let agreeing = replies.len() - failures.len();
    match failures.first() {
        Some(first) if agreeing * 100 < replies.len() * LEAST_AGREEMENT => {
            Err(GradeError::Solution(format!(
                "has the textbook's answer to only {agreeing} of {}. \
             Is it finished, and does it read and print what this assignment's protocol asks for?\n{}",
                count(replies.len() as u64, "case"),
                failure(&first.result)
            )))
        }
        _ => Ok(()),
    }
}

fn recorded(exam: &Exam, replies: &[&Reply]) -> Vec<RecordedCase> {
    let mut cases: Vec<RecordedCase> = Vec::new();
    for (question, reply) in exam.questions().iter().zip(replies) {
        cases.push(RecordedCase {
            name: question.name.clone(),
            input: question.input.clone(),
            answer: reply.answer.clone(),
        });
    }
    cases
}
