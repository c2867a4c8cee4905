//! Grading a class: resumable, repeatable, and never stopped by one submission.
//!
//! The download is unpacked, the students are graded side by side, and last the reports are written.

mod absent;
mod grader;
mod options;
mod results_file;
mod saved;

use std::fs::{self, File};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use whilst_core::Monitor;
use whilst_languages::Draft;

use crate::adjust::{Adjustments, Location};
use crate::building::check_toolchain;
use crate::error::At;
use crate::intake::{self, HandIn};
use crate::running::{Containment, Executor};
use crate::scratch::ScratchFolder;
use crate::sheet::Sheet;
use crate::student::Student;
use crate::{Assignment, GradeError, Results, Unplaced, files, homework, oracle, report};
use grader::Grader;
pub use options::{ClassOptions, Progress};
use results_file::ResultsFile;
use saved::{AssignmentHash, STATE};

/// Grades everyone in `submissions`, a folder or an archive, and writes all reports to the folder `out`.
pub fn grade_class(
    assignment: &Assignment,
    submissions: &Path,
    out: &Path,
    options: &ClassOptions,
    monitor: &Monitor,
    progress: &(dyn Fn(Progress<'_>) + Sync),
) -> Result<Results, GradeError> {
    // Whatever can be refused is refused before the long part.
    submissions.metadata().at("read", submissions)?;
    let sheet = match &options.gradebook {
        Some(path) => Some(Sheet::read(path, options.column.as_deref(), assignment)?),
        None => None,
    };
    if out.canonicalize().ok() == submissions.canonicalize().ok() {
        return Err(GradeError::Usage("`--out` must be another folder than the submissions".to_owned()));
    }

    let scratch = ScratchFolder::new()?;
    let adjustments_file = Location::new(options.adjustments.as_deref(), out);
    let containment = if options.no_sandbox {
        Containment::declined(assignment, &scratch)
    } else {
        Containment::new(assignment, &scratch, &[submissions, out, adjustments_file.path()])?
    };
    for gap in containment.gaps() {
        progress(Progress::Remark(&gap.to_string()));
    }
    let protection = containment.protection();
    let executor = containment.executor(monitor);
    check_toolchain(&executor)?;
    oracle::require_sound(&executor, &|stage| progress(Progress::Stage(stage)))?;

    let _lock = lock_output(out)?;
    let (class, unplaced) = unpack(submissions, out, &scratch, sheet.as_ref(), &executor)?;
    let adjustments = read_adjustments(&adjustments_file, assignment, &class)?;

    progress(Progress::Started { students: class.len(), protection: &protection });
    if assignment.late.is_some() && class.iter().all(|hand_in| hand_in.receipt.submitted.is_none()) {
        progress(Progress::Remark(
            "the download does not say when work was handed in, so the late policy takes nothing",
        ));
    }

    let results_file = Mutex::new(ResultsFile::new(out, assignment, &protection, unplaced));
    let grader = Grader {
        executor: &executor,
        out,
        assignment_hash: AssignmentHash::new(&executor, &protection),
        regrade: options.regrade,
        adjustments,
        results: &results_file,
        progress,
    };
    let threads = rayon::ThreadPoolBuilder::new().num_threads(options.jobs).build();
    let threads = threads.map_err(|error| GradeError::Usage(error.to_string()))?;
    let graded =
        threads.install(|| class.into_iter().par_bridge().try_for_each(|hand_in| grader.grade(hand_in)));

    // A run that is cut short still leaves the marks that it has.
    let mut results_file = results_file.into_inner().unwrap_or_else(PoisonError::into_inner);
    if graded.is_ok() {
        results_file.mark_complete();
    }
    let results = results_file.close(&assignment.given_name)?;
    graded?;

    for remark in report::write_all(&results, sheet, out)? {
        progress(Progress::Remark(&remark));
    }
    absent::remove_feedback(&results, out)?;
    Ok(results)
}

/// Makes the output folder, and keeps a second run out of it for as long as the file that it gives is open.
fn lock_output(out: &Path) -> Result<File, GradeError> {
    fs::create_dir_all(out.join(STATE)).at("write to", out)?;
    let lock = File::create(out.join(STATE).join("lock")).at("write to", out)?;
    if matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) {
        return Err(GradeError::Usage(format!("another run is writing to `{}`", out.display())));
    }

    // A run that was killed may have left files half written.
    for file in files::files_in(out) {
        if files::name_of(&file).starts_with(Draft::PREFIX) {
            let _ = fs::remove_file(out.join(file));
        }
    }
    Ok(lock)
}

/// Each student's work, and what belongs to no student. There must be some student.
fn unpack(
    submissions: &Path,
    out: &Path,
    scratch: &ScratchFolder,
    sheet: Option<&Sheet>,
    executor: &Executor<'_>,
) -> Result<(Vec<HandIn>, Vec<Unplaced>), GradeError> {
    /// So many of the other files are named, where no student is found.
    const MOST_NAMED: usize = 5;

    // Its permissions keep out a submission that only a change of user holds back.
    let folder = scratch.path().join("class");
    fs::create_dir(&folder).at("make", &folder)?;
    files::set_mode(&folder, files::PRIVATE_FOLDER).at("make", &folder)?;

    let mark_text = |restored| homework::mark(executor, restored, &[], &|_| {}).ok()?.ok();
    let recipe = &executor.assignment.recipe;
    let (class, unplaced) = intake::take_class(submissions, out, &folder, recipe, sheet, &mark_text)?;

    if class.is_empty() {
        let mut message = format!("`{}` has no student's folder or file", submissions.display());
        for Unplaced { name, reason } in unplaced.iter().take(MOST_NAMED) {
            message += &format!("\n  {name}: {reason}");
        }
        return Err(GradeError::Usage(message));
    }
    Ok((class, unplaced))
}

fn read_adjustments<'a>(
    file: &Location,
    assignment: &'a Assignment,
    class: &[HandIn],
) -> Result<Adjustments<'a>, GradeError> {
    let students: Vec<&Student> = class.iter().map(|hand_in| &hand_in.student).collect();
    let adjustments = Adjustments::read(file, assignment, &students)?;
    for hand_in in class {
        adjustments.check_deadline(&hand_in.student.name, hand_in.receipt)?;
    }
    Ok(adjustments)
}
