//! From one student's files to their marks, by the kind of homework.

use super::marked::Marked;
use super::texts::Texts;
use super::{adopted, derivation, equivalence, interpreter, program, proof, rules};
use crate::assignment::Work;
use crate::intake::Restored;
use crate::machine::Repair;
use crate::running::Executor;
use crate::{CaseResult, GradeError};

/// Marks one student's files. For an interpreter, `so_far` sees the cases after each one.
pub(crate) fn mark(
    executor: &Executor<'_>,
    restored: Restored,
    instructions: &[Repair],
    so_far: &dyn Fn(&[CaseResult]),
) -> Result<Marked, GradeError> {
    let Restored { folder, notes, doubt } = restored;
    let Executor { assignment, monitor, .. } = *executor;
    let texts = Texts { assignment, monitor, folder: &folder };

    let marked = match &assignment.work {
        Work::Interpreter(exam) => interpreter::mark(executor, exam, &folder, instructions, notes, so_far)?,
        Work::Adopted(homework) => adopted::mark(executor, homework, &folder, instructions, notes, so_far)?,
        Work::Program(homework) => {
            texts.mark_best(notes, |source| program::mark(homework, assignment, monitor, source))?
        }
        Work::Derivation(homework) => texts
            .mark_best(notes, |source| derivation::mark(homework, assignment, monitor, source, &folder))?,
        Work::Rules(homework) => rules::mark(homework, &texts, notes)?,
        Work::Equivalence(homework) => {
            texts.mark_best(notes, |source| equivalence::mark(homework, assignment, monitor, source))?
        }
        Work::Proof(homework) => {
            texts.mark_best(notes, |source| proof::mark(homework, assignment, monitor, source))?
        }
    };

    // Where intake was not sure that it had the right files, a zero may be its fault and not the student's.
    if let Some(why) = doubt
        && marked.as_ref().is_ok_and(|marks| marks.score == 0.0)
    {
        return Ok(Err(why.into()));
    }
    Ok(marked)
}
