//! Putting an exam's questions to the solution, each of them twice.

use std::collections::BTreeMap;

use whilst_conformance::{Answer, Ending, Exam, Question};
use whilst_sandbox::Cell;

use crate::building::Runnable;
use crate::oracle::trial::failure;
use crate::running::{Attempt, Hopeless, Interpreter};
use crate::{CaseResult, GradeError};

/// What the solution has done with one question.
pub(super) struct Reply {
    pub(super) answer: Answer,
    /// How that compares with the textbook.
    pub(super) result: CaseResult,
}

/// A solution that has been built, and all that it has said so far.
pub(super) struct Solution<'a> {
    runnable: &'a Runnable<'a>,
    /// By the input that it was given.
    replies: BTreeMap<String, Reply>,
}

impl<'a> Solution<'a> {
    pub(super) fn new(runnable: &'a Runnable<'a>) -> Solution<'a> {
        Solution { runnable, replies: BTreeMap::new() }
    }

    /// The reply to each question of the `exam`. Only the questions that are new are put.
    pub(super) fn ask(&mut self, exam: &Exam) -> Result<Vec<&Reply>, GradeError> {
        let questions = exam.questions();
        let new: Vec<&Question> =
            questions.iter().filter(|question| !self.replies.contains_key(&question.input)).collect();

        let (first, rest) = new.split_at(Hopeless::FIRST_CASES.min(new.len()));
        let is_first_exam = self.replies.is_empty();
        let mut attempts = self.ask_twice(exam, first)?;
        if is_first_exam && let Some(hopeless) = Hopeless::after(&Vec::from_iter(&attempts)) {
            let example = attempts.first().map(|attempt| failure(&attempt.result)).unwrap_or_default();
            return Err(GradeError::Solution(format!("gives no answers. {}\n{example}", hopeless.note())));
        }
        attempts.extend(self.ask_twice(exam, rest)?);

        for (question, attempt) in new.into_iter().zip(attempts) {
            let reply = Reply { answer: answer_of(&attempt), result: attempt.result };
            self.replies.insert(question.input.clone(), reply);
        }
        Ok(questions.iter().filter_map(|question| self.replies.get(&question.input)).collect())
    }

    /// Two copies answer side by side. One goes backwards, so that an answer shows if it depends on earlier runs.
    fn ask_twice(&self, exam: &Exam, questions: &[&Question]) -> Result<Vec<Attempt>, GradeError> {
        let interpreter = Interpreter { exam, ..self.runnable.interpreter() };
        let folder = interpreter.executor.work_folder();
        let copy = self.runnable.copy_to(&folder)?;

        let ask = |cell: &Cell, question: &Question| interpreter.ask_submission(cell, question);
        let (forwards, backwards): (Result<Vec<Attempt>, _>, Result<Vec<Attempt>, _>) = rayon::join(
            || questions.iter().map(|question| ask(&self.runnable.cell, question)).collect(),
            || questions.iter().rev().map(|question| ask(&copy, question)).collect(),
        );
        let forwards = forwards?;
        let backwards = backwards?;

        let pairs = forwards.iter().map(answer_of).zip(backwards.iter().rev().map(answer_of));
        let unsteady = questions
            .iter()
            .zip(pairs)
            .filter(|(question, (one, other))| one != other && !question.has_choice());
        match unsteady.min_by_key(|(question, _)| question.program.len()) {
            Some((question, (one, other))) => Err(not_deterministic(question, &one, &other)),
            None => Ok(forwards),
        }
    }
}

/// A question that could not be put counts as one that it fails on.
fn answer_of(attempt: &Attempt) -> Answer {
    attempt.answer.clone().unwrap_or(Answer::bare(Ending::Crash))
}

fn not_deterministic(question: &Question, one: &Answer, other: &Answer) -> GradeError {
    let line = one.first_difference(other);
    GradeError::Solution(format!(
        "is not deterministic, so its answers cannot be the right ones.\n  \
         program     {}\n  one run     {}\n  another     {}",
        question.program.trim(),
        one.line(line),
        other.line(line)
    ))
}
