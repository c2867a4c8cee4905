//! Telling from a few cases whether a program runs as its author meant it to.
//!
//! This decides only whether repairs are tried. The marks come later, from all cases.

use whilst_conformance::Question;
use whilst_sandbox::Cell;

use crate::GradeError;
use crate::running::{Attempt, Interpreter};

/// The program that the assignment names works if it gets one of this many cases right.
const CASES_FOR_THE_WORK: usize = 3;

/// One that a repair has picked may be any script. It must get two right, with different answers, of this many.
const CASES_FOR_A_PICK: usize = 6;
const PASSES_FOR_A_PICK: usize = 2;

/// Tries the program that the assignment names. Gives its first failure, or None if it works.
pub(super) fn of_the_work(interpreter: &Interpreter<'_>, cell: &Cell) -> Result<Option<Attempt>, GradeError> {
    let mut first_failure: Option<Attempt> = None;
    for question in telling_questions(interpreter, CASES_FOR_THE_WORK) {
        let attempt = interpreter.ask_submission(cell, question)?;
        // A program that a limit has stopped counts as working, since no repair makes it quicker or smaller.
        if attempt.is_right_in_some_format() || !attempt.is_wrong_or_crashed() {
            return Ok(None);
        }
        first_failure.get_or_insert(attempt);
    }
    Ok(first_failure)
}

/// Tries a file that a repair has picked. Gives a failure, or None if it has shown itself to be an interpreter.
pub(super) fn of_a_pick(interpreter: &Interpreter<'_>, cell: &Cell) -> Result<Option<Attempt>, GradeError> {
    let questions = telling_questions(interpreter, CASES_FOR_A_PICK);
    let needed = PASSES_FOR_A_PICK.min(questions.len());
    let mut passes = 0;
    let mut first_failure: Option<Attempt> = None;
    for question in questions {
        let attempt = interpreter.ask_submission(cell, question)?;
        let may_be_an_echo = interpreter.exam.is_answered_by_itself(question);
        if attempt.result.passed() || (attempt.is_right_in_some_format() && !may_be_an_echo) {
            passes += 1;
            if passes == needed {
                return Ok(None);
            }
        } else if attempt.is_wrong_or_crashed() {
            first_failure.get_or_insert(attempt);
        } else {
            // A limit has stopped it, and more cases would only cost as much again.
            return Ok(Some(attempt));
        }
    }
    Ok(first_failure)
}

/// The first questions that take work: no two have one answer, and none is answered by printing it back.
fn telling_questions<'e>(interpreter: &Interpreter<'e>, count: usize) -> Vec<&'e Question> {
    let exam = interpreter.exam;
    let assignment = interpreter.executor.assignment;
    let mut visible: Vec<&Question> = exam.questions().iter().collect();
    visible.retain(|question| !assignment.hides(&question.name, &question.tags) && !question.is_trivial());

    let mut telling: Vec<&Question> = Vec::new();
    for &question in &visible {
        if telling.len() == count {
            break;
        }
        let is_repeat = telling.iter().any(|earlier| earlier.final_line() == question.final_line());
        if !is_repeat && !exam.is_answered_by_itself(question) {
            telling.push(question);
        }
    }

    // A very small assignment may have none.
    if telling.is_empty() {
        visible.truncate(count);
        return visible;
    }
    telling
}
