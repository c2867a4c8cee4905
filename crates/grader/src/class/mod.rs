//! Grading a class: resumable, repeatable, and never stopped by one submission.

mod absent;
mod containment;
mod ledger;
mod saved;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use sha2::Sha256;
use whilst_core::Monitor;
use whilst_languages::Draft;

use crate::adjust::{self, Adjustments};
use crate::building::check_toolchain;
use crate::error::At;
use crate::homework::{self, Marked};
use crate::intake::{self, HandIn, Top};
use crate::machine::Repair;
use crate::report;
use crate::running::Executor;
use crate::scratch::ScratchFolder;
use crate::sheet::Sheet;
use crate::{Assignment, GradeError, Results, Submission, files};
pub(crate) use containment::Containment;
use ledger::Ledger;
use saved::{STATE, Slot};

/// How to grade a class.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ClassOptions {
    /// How many submissions run at once; 0 for one on each processor.
    pub jobs: usize,
    /// Run submissions without containment.
    pub no_sandbox: bool,
    /// Grade everyone again, whatever an earlier run left.
    pub regrade: bool,
    /// A sheet exported from the platform, to fill in.
    pub gradebook: Option<PathBuf>,
    /// Its column for the marks, where that is not plain.
    pub column: Option<String>,
    /// The instructor's adjustments, if they are not `adjustments.toml` in the output folder.
    pub adjustments: Option<PathBuf>,
}

/// What a run has to tell as it goes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Progress<'a> {
    Started {
        students: usize,
        protection: &'a str,
    },
    Finished {
        student: &'a str,
        reused: bool,
    },
    /// A student's score and its maximum, or None if there is no mark. It comes before `Finished`.
    #[non_exhaustive]
    Marked {
        student: &'a str,
        marks: Option<(f64, f64)>,
    },
    /// Something about the gradebook or the containment that the instructor should check.
    Remark(&'a str),
}

struct Run<'a> {
    executor: Executor<'a>,
    out: &'a Path,
    digest: Sha256,
    regrade: bool,
    adjustments: Adjustments<'a>,
    ledger: Mutex<Ledger>,
}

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
    let sheet = options
        .gradebook
        .as_ref()
        .map(|path| Sheet::read(path, options.column.as_deref(), assignment))
        .transpose()?;
    if out.canonicalize().ok() == submissions.canonicalize().ok() {
        return Err(GradeError::Usage("`--out` must be another folder than the submissions".to_owned()));
    }
    let scratch = ScratchFolder::new()?;
    let decisions = options.adjustments.clone().unwrap_or_else(|| out.join(adjust::USUAL_FILE));
    let containment = if options.no_sandbox {
        Containment::declined(assignment, &scratch)
    } else {
        Containment::new(assignment, &scratch, &[submissions, out, &decisions])?
    };
    for gap in containment.gaps() {
        progress(Progress::Remark(&gap.to_string()));
    }
    let protection = containment.protection();
    let executor = containment.executor(monitor);
    check_toolchain(&executor)?;
    let _lock = claim(out)?;
    // Shut even to a submission that only a change of user holds back.
    let unpacked = scratch.path().join("class");
    fs::create_dir(&unpacked).and_then(|()| files::set_mode(&unpacked, 0o700)).at("make", &unpacked)?;
    let mark_text = |settled| homework::mark(&executor, settled, &[], &|_| {}).ok()?.ok();
    let (class, unplaced) =
        intake::take_class(submissions, out, &unpacked, &assignment.recipe, sheet.as_ref(), &mark_text)?;
    if class.is_empty() {
        let strays: String =
            unplaced.iter().take(5).map(|stray| format!("\n  {}: {}", stray.name, stray.reason)).collect();
        return Err(GradeError::Usage(format!(
            "`{}` has no student's folder or file{strays}",
            submissions.display()
        )));
    }

    let adjustments = Adjustments::read(&decisions, options.adjustments.is_some(), assignment, &class)?;
    progress(Progress::Started { students: class.len(), protection: &protection });
    if assignment.late.is_some() && class.iter().all(|hand_in| hand_in.receipt.submitted.is_none()) {
        progress(Progress::Remark(
            "the download does not say when work was handed in, so the late policy takes nothing",
        ));
    }
    let (name, title) = (assignment.name.clone(), assignment.title.clone());
    let digest = saved::digest(&executor, &protection);
    let results = Results { version: 1, assignment: name, title, protection, unplaced, ..Results::default() };
    let run = Run {
        executor,
        out,
        digest,
        regrade: options.regrade,
        adjustments,
        ledger: Mutex::new(Ledger::new(out.join("results.json"), results)),
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(options.jobs)
        .build()
        .map_err(|error| GradeError::Usage(error.to_string()))?;
    let finished =
        pool.install(|| class.into_iter().par_bridge().try_for_each(|hand_in| run.grade(hand_in, progress)));

    let results = run
        .ledger
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .close(finished.is_ok(), &assignment.given_name)?;
    finished?;
    for remark in report::write_all(&results, sheet, out)? {
        progress(Progress::Remark(&remark));
    }
    absent::forget(&results, out)?;
    Ok(results)
}

/// Makes the output folder, and keeps a second run out of it.
fn claim(out: &Path) -> Result<File, GradeError> {
    fs::create_dir_all(out.join(STATE)).at("write to", out)?;
    let lock = File::create(out.join(STATE).join("lock")).at("write to", out)?;
    if matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) {
        return Err(GradeError::Usage(format!("another run is writing to `{}`", out.display())));
    }
    // What a run that was killed had half written.
    let is_draft = |file: &PathBuf| files::name_of(file).starts_with(Draft::PREFIX);
    files::files_in(out)
        .into_iter()
        .filter(is_draft)
        .for_each(|draft| drop(fs::remove_file(out.join(draft))));
    Ok(lock)
}

impl Run<'_> {
    fn grade(&self, hand_in: HandIn, progress: &(dyn Fn(Progress<'_>) + Sync)) -> Result<(), GradeError> {
        self.executor.monitor.check().map_err(|_| GradeError::Interrupted)?;
        let (student, receipt) = (hand_in.student.clone(), hand_in.receipt);
        let instructions = self.adjustments.instructions(&student.name);
        let slot = Slot::new(self.out, &self.digest, &hand_in, &instructions)?;
        let own_folder = hand_in.folder().with_file_name("");
        let reusable = slot.load().filter(|_| !self.regrade);
        let reused = reusable.is_some();
        let marked =
            reusable.map_or_else(|| self.mark(hand_in, &instructions), |submission| Ok(Ok(submission)));
        files::remove_folder(&own_folder);
        let marked = marked?;
        if let (Ok(submission), false) = (&marked, reused) {
            slot.save(submission.clone())?;
        }
        let marked = self.adjustments.stand_in(&student.name, marked).map(|submission| {
            let mut submission = Submission {
                student: student.name.clone(),
                id: student.id,
                aliases: student.aliases,
                submitted: receipt.submitted.map(|moment| moment.to_string()),
                late: receipt.lateness.is_late(),
                ..submission
            };
            self.adjustments.apply(&mut submission, receipt);
            submission
        });

        let marks = marked.as_ref().ok().map(|submission| (submission.score, submission.max_score));
        let mut ledger = self.ledger.lock().unwrap_or_else(PoisonError::into_inner);
        ledger.add(&student.name, marked)?;
        if !reused {
            ledger.save_if_due()?;
        }
        progress(Progress::Marked { student: &student.name, marks });
        progress(Progress::Finished { student: &student.name, reused });
        Ok(())
    }

    /// A fault of the machine while at one submission leaves that one without marks, and no other.
    fn mark(&self, hand_in: HandIn, instructions: &[Repair]) -> Result<Marked, GradeError> {
        let top = if instructions.is_empty() { Top::Expected } else { Top::Outermost };
        let settled = match hand_in.settle(&self.executor.assignment.recipe, top) {
            Ok(settled) => settled,
            Err(reason) => return Ok(Err(reason.into())),
        };
        match homework::mark(&self.executor, settled, instructions, &|_| {}) {
            Err(error @ (GradeError::Interrupted | GradeError::Assignment { .. })) => Err(error),
            Err(error) => Ok(Err(error.to_string().into())),
            Ok(Ok(marks)) if marks.score == 0.0 && !instructions.is_empty() => {
                Ok(Err(adjust::doubt_about_instructions(&marks).into()))
            }
            marked => marked,
        }
    }
}
