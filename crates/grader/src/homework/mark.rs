//! From one student's files to their marks, for each kind of homework.

use std::path::Path;

use super::{derivation, program, proof};
use crate::assignment::Work;
use crate::building::prepare::{self, Prepared};
use crate::homework::marked::Marked;
use crate::intake::Settled;
use crate::machine::{self, Repair};
use crate::running::executor::Executor;
use crate::{CaseResult, GradeError, Submission, scoring};

/// Marks one student's files. `so_far` sees the cases after each one.
pub(crate) fn mark(
    executor: &Executor<'_>,
    settled: Settled,
    instructions: &[Repair],
    so_far: &dyn Fn(&[CaseResult]),
) -> Result<Marked, GradeError> {
    let Settled { folder, notes, doubt } = settled;
    let marked = mark_files(executor, &folder, instructions, notes, so_far)?;
    Ok(marked.and_then(|submission| {
        doubt.filter(|_| submission.score == 0.0).map_or(Ok(submission), |why| Err(why.into()))
    }))
}

fn mark_files(
    executor: &Executor<'_>,
    folder: &Path,
    instructions: &[Repair],
    mut notes: Vec<String>,
    so_far: &dyn Fn(&[CaseResult]),
) -> Result<Marked, GradeError> {
    let exam = match &executor.assignment.work {
        Work::Program(homework) => {
            return executor.best_text(folder, notes, |source| program::mark(homework, executor, source));
        }
        Work::Derivation(homework) => {
            return executor
                .best_text(folder, notes, |source| derivation::mark(homework, executor, source, folder));
        }
        Work::Proof(homework) => {
            return executor.best_text(folder, notes, |source| proof::mark(homework, executor, source));
        }
        Work::Interpreter(exam) => exam,
    };
    let mut ready = match executor.prepare(exam, folder, instructions, &mut notes)? {
        Prepared::Ready(ready) => ready,
        Prepared::Failed => return Ok(Ok(scoring::build_failed(executor.assignment, notes))),
        Prepared::Held(held) => return Ok(Err(held)),
    };
    let mut attempts = ready.interview(executor, exam).ask_in_turn(&ready.cell, &mut notes, so_far)?;
    let mut complaints = prepare::complaints(&attempts);
    // Code for Python 2 can get far under Python 3 before that shows.
    match machine::other_python(&complaints) {
        Some(Err(need)) => return Ok(Err(vec![need].into())),
        Some(Ok(repair)) if let Some(other) = executor.repaired(&ready, folder, repair.clone())? => {
            let again = other.interview(executor, exam).ask_in_turn(&other.cell, &mut Vec::new(), &|_| {})?;
            let [before, after] = [&attempts, &again]
                .map(|all| all.iter().filter(|attempt| attempt.is_right_somehow()).count());
            if after > before {
                notes.push(repair.note());
                (*ready, complaints, attempts) = (other, prepare::complaints(&again), again);
            }
        }
        _ => {}
    }
    let interview = ready.interview(executor, exam);
    let needs = ready.needs(executor, folder, &complaints);
    if !needs.is_empty() {
        return Ok(Err(needs.into()));
    }
    let verdicts = interview.verdicts(attempts);
    let cases = verdicts.cases();
    so_far(&cases);
    // The interpreter could have kept the hidden cases, to print them in what its author will see.
    let may_leak = cases.iter().any(|case| case.hidden)
        && cases.iter().any(|case| case.scored && !case.hidden && !case.passed());
    let fresh = may_leak.then(|| executor.afresh(&ready, folder)).transpose()?;
    let submission = interview.conclude(fresh.as_ref().unwrap_or(&ready.cell), verdicts, notes)?;
    Ok(Ok(Submission { not_installed: ready.requests(), ..submission }))
}
