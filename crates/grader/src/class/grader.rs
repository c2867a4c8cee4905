//! Grading one student of a class: marking the work or finding its saved result, and then adjusting that.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::options::Progress;
use super::results_file::ResultsFile;
use super::saved::{AssignmentHash, SavedResult};
use crate::adjust::{self, Adjustments};
use crate::homework::{self, Marked};
use crate::intake::{HandIn, WorkFolder};
use crate::machine::Repair;
use crate::running::Executor;
use crate::{GradeError, files};

/// What the threads that grade a class share.
pub(super) struct Grader<'a> {
    pub(super) executor: &'a Executor<'a>,
    pub(super) out: &'a Path,
    pub(super) assignment_hash: AssignmentHash,
    /// Whether saved results are passed over.
    pub(super) regrade: bool,
    pub(super) adjustments: Adjustments<'a>,
    pub(super) results: &'a Mutex<ResultsFile>,
    pub(super) progress: &'a (dyn Fn(Progress<'_>) + Sync),
}

impl Grader<'_> {
    pub(super) fn grade(&self, hand_in: HandIn) -> Result<(), GradeError> {
        self.executor.monitor.check().map_err(|_| GradeError::Interrupted)?;
        let student = hand_in.student.clone();
        let receipt = hand_in.receipt;

        let (marked, reused) = self.reuse_or_mark(hand_in)?;
        let mut marked = marked.or_else(|held| self.adjustments.release_if_marked(&student.name, held));
        if let Ok(submission) = &mut marked {
            submission.student = student.name.clone();
            submission.id = student.id;
            submission.aliases = student.aliases;
            submission.submitted = receipt.submitted.map(|moment| moment.to_string());
            submission.late = receipt.lateness.is_late();
            self.adjustments.apply(submission, receipt);
        }
        let marks = marked.as_ref().ok().map(|submission| (submission.score, submission.max_score));

        // The lock is held to the end, so that no other student's progress comes between these two.
        let mut results = self.results.lock().unwrap_or_else(PoisonError::into_inner);
        results.add(&student.name, marked)?;
        if !reused {
            results.save_if_due()?;
        }
        (self.progress)(Progress::Marked { student: &student.name, marks });
        (self.progress)(Progress::Finished { student: &student.name, reused });
        Ok(())
    }

    /// The marks before any adjustment, and whether they are those of an earlier run.
    fn reuse_or_mark(&self, hand_in: HandIn) -> Result<(Marked, bool), GradeError> {
        let instructions = self.adjustments.instructions(&hand_in.student.name);
        let saved = SavedResult::new(self.out, &self.assignment_hash, &hand_in, &instructions)?;
        // It is removed as soon as it has served, since a whole class unpacked can be large.
        let unpacked = hand_in.folder().with_file_name("");

        if !self.regrade
            && let Some(submission) = saved.load()
        {
            files::remove_folder(&unpacked);
            return Ok((Ok(submission), true));
        }

        let outcome = self.mark(hand_in, &instructions);
        files::remove_folder(&unpacked);
        let marked = outcome?;
        if let Ok(submission) = &marked {
            saved.save(submission.clone())?;
        }
        Ok((marked, false))
    }

    /// A fault of the machine while at one submission leaves that one without marks, and no other.
    fn mark(&self, hand_in: HandIn, instructions: &[Repair]) -> Result<Marked, GradeError> {
        let work_folder = if instructions.is_empty() { WorkFolder::Expected } else { WorkFolder::Outermost };
        let restored = match hand_in.restore(&self.executor.assignment.recipe, work_folder) {
            Ok(restored) => restored,
            Err(reason) => return Ok(Err(reason.into())),
        };

        match homework::mark(self.executor, restored, instructions, &|_| {}) {
            Err(error @ (GradeError::Interrupted | GradeError::Assignment { .. })) => Err(error),
            Err(error) => Ok(Err(error.to_string().into())),
            Ok(Ok(marks)) if marks.score == 0.0 && !instructions.is_empty() => {
                Ok(Err(adjust::doubt_about_instructions(&marks).into()))
            }
            Ok(marked) => Ok(marked),
        }
    }
}
