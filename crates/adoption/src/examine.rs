//! Putting the cases to a student's interpreter.
//!
//! They go in batches, which is quick. But a right interpreter may keep something from one program to the next, or
//! be slow. So failures are asked again, each in a process of its own, and that answer counts.

use std::cell::Cell;

use crate::AdoptionError;
use crate::answer::{Answer, Driver, Questioner};
use crate::case::Case;
use crate::homework::Homework;

/// If so many failures of one topic are the same alone, the batches are believed for the others.
const SAMPLE: usize = 40;

/// In each topic, the first program that hangs is asked again with more time. So many of those get all that a case is allowed.
const HANGS_WITH_ALL_THE_TIME: usize = 2;

/// One interpreter under examination.
pub struct Examiner<'a> {
    pub(crate) homework: &'a Homework,
    pub(crate) student: Questioner<'a>,
    confirmed_hangs: Cell<usize>,
    is_slow: Cell<bool>,
}

impl<'a> Examiner<'a> {
    /// An examination that has not begun.
    pub fn new(homework: &'a Homework, student: &'a dyn Driver) -> Self {
        let student = Questioner::new(&homework.grammar, student);
        Examiner { homework, student, confirmed_hangs: Cell::new(0), is_slow: Cell::new(false) }
    }

    /// The answers to some cases, which are best of one topic.
    pub fn answers(&self, cases: &[&Case]) -> Result<Vec<Answer>, AdoptionError> {
        let mut answers = self.student.ask(&Vec::from_iter(cases.iter().map(|case| &case.program)))?;
        let failed = (0..cases.len()).filter(|&index| !cases[index].accepts(&answers[index]));
        let (hung, wrong): (Vec<usize>, Vec<usize>) = failed.partition(|&index| answers[index].is_endless());

        if let Some(&first) = hung.first()
            && !self.is_slow.get()
        {
            let program = &cases[first].program;
            let confirmed = self.confirmed_hangs.replace(self.confirmed_hangs.get() + 1);
            let again = if confirmed < HANGS_WITH_ALL_THE_TIME {
                self.student.ask_alone(program)?
            } else {
                self.student.ask_patiently(program)?
            };
            self.is_slow.set(!again.is_endless());
        }
        if self.is_slow.get() {
            for index in hung {
                answers[index] = self.student.ask_alone(&cases[index].program)?;
            }
        }

        let mut differs_alone = false;
        for &index in wrong.iter().step_by(wrong.len().div_ceil(SAMPLE).max(1)) {
            let alone = self.student.ask_alone(&cases[index].program)?;
            differs_alone |= alone != answers[index];
            answers[index] = alone;
        }
        if differs_alone && wrong.len() > SAMPLE {
            for index in wrong {
                answers[index] = self.student.ask_alone(&cases[index].program)?;
            }
        }
        Ok(answers)
    }

    /// The first of the cases that fails, if any does. It is quick where one does.
    pub fn first_failure<'c>(&self, cases: &[&'c Case]) -> Result<Option<(&'c Case, Answer)>, AdoptionError> {
        const FIRST_CHUNK: usize = 4;
        let mut rest = cases;
        let mut size = FIRST_CHUNK;
        while !rest.is_empty() {
            let (chunk, later) = rest.split_at(size.min(rest.len()));
            let answers =
                self.student.ask_until_a_hang(&Vec::from_iter(chunk.iter().map(|case| &case.program)))?;
            for (&case, answer) in chunk.iter().zip(&answers) {
                if case.accepts(answer) {
                    continue;
                }
                let answer = self.student.ask_patiently(&case.program)?;
                if !case.accepts(&answer) {
                    return Ok(Some((case, answer)));
                }
            }
            rest = later;
            size *= 2;
        }
        Ok(None)
    }
}
