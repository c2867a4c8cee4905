//! What runs on Gradescope, for one submission. Whatever goes wrong, it leaves results that say so.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value as Json;
use whilst_core::{Limit, Monitor};
use whilst_sandbox::Gap;

use super::{metadata, results};
use crate::building::check_toolchain;
use crate::error::At;
use crate::homework::{self, Marked};
use crate::moment::Receipt;
use crate::running::Containment;
use crate::scratch::ScratchFolder;
use crate::{Assignment, CaseResult, GradeError, Submission, Verdict, files, intake, scoring};

const METADATA: &str = "submission_metadata.json";

const STOPPED_EARLY: &str = "grading ran out of time or memory before the first case";
const NO_TIME: &str = "Gradescope does not say when this came, so nothing was taken for lateness.";

/// Grades `submission` under `root` into `results/results.json` there.
///
/// Gradescope gives nothing for a run that it cuts off. So that file is rewritten after each case, and stands
/// as it is if the `monitor` times out. After an error it says that the work was not graded.
pub fn autograde(assignment: &Assignment, root: &Path, monitor: &Monitor) -> Result<Submission, GradeError> {
    let folder = root.join("results");
    fs::create_dir_all(&folder).at("write to", &folder)?;
    let publisher = Publisher {
        assignment,
        path: folder.join("results.json"),
        receipt: metadata::receipt(&root.join(METADATA)),
    };

    let latest: RefCell<Option<Submission>> = RefCell::default();
    let publish_so_far = |cases: &[CaseResult]| {
        // An error is ignored here. The final marks will meet it too, and then it is reported.
        if cases.iter().all(|case| case.verdict == Verdict::Skipped) {
            let _ = publisher.not_graded(STOPPED_EARLY);
        } else {
            latest.replace(publisher.graded(unfinished(assignment, cases)).ok());
        }
    };
    let marked = mark(assignment, root, monitor, &publish_so_far);

    match (marked, latest.into_inner()) {
        (Ok(Ok(marks)), _) => publisher.graded(marks),
        (Ok(Err(held)), _) => {
            // What a program is said to need comes from what it printed, which may be a hidden case.
            let may_leak = !held.needs.is_empty() && !assignment.hidden.is_empty();
            let reason = if may_leak { "it needs something that is not installed" } else { &held.reason };
            publisher.not_graded(reason)?;
            Err(held.into_error(&assignment.given_name))
        }
        (Err(GradeError::Interrupted), Some(marks)) if monitor.check() == Err(Limit::Timeout) => Ok(marks),
        (Err(GradeError::Interrupted), None) => {
            publisher.not_graded(STOPPED_EARLY)?;
            Err(GradeError::Interrupted)
        }
        (Err(error), _) => {
            publisher.not_graded(&error.to_string())?;
            Err(error)
        }
    }
}

/// Writes `results.json`, in place of what it said before.
struct Publisher<'a> {
    assignment: &'a Assignment,
    path: PathBuf,
    receipt: Option<Receipt>,
}

impl Publisher<'_> {
    /// Applies the late policy to the `marks`, and gives them as they were published.
    fn graded(&self, mut marks: Submission) -> Result<Submission, GradeError> {
        if let Some(policy) = &self.assignment.late {
            match self.receipt {
                Some(receipt) => policy.apply(&mut marks, receipt),
                None => marks.notes.push(NO_TIME.to_owned()),
            }
        }
        self.write(&results::graded(self.assignment, &marks))?;
        Ok(marks)
    }

    fn not_graded(&self, reason: &str) -> Result<(), GradeError> {
        self.write(&results::not_graded(Some(reason)))
    }

    fn write(&self, results: &Json) -> Result<(), GradeError> {
        files::write_whole(&self.path, results.to_string().as_bytes())
    }
}

/// Marks the submission, and shows `so_far` all the cases before the first is run and after each.
fn mark(
    assignment: &Assignment,
    root: &Path,
    monitor: &Monitor,
    so_far: &dyn Fn(&[CaseResult]),
) -> Result<Marked, GradeError> {
    let source = root.join("source");
    let results = root.join("results");
    let submission = root.join("submission");
    // This is secret too, as it has the results of earlier submissions, with their hidden cases.
    let metadata = root.join(METADATA);
    // The image may have no Landlock. Then only these permissions keep out a submission, which runs as another user.
    for secret in [&source, &results, &metadata] {
        let _ = files::set_mode(secret, 0o700);
    }

    let scratch = ScratchFolder::new()?;
    let containment = contain(assignment, &scratch, &[&source, &results, &submission, &metadata])?;
    let executor = containment.executor(monitor);
    check_toolchain(&executor)?;

    let restored = intake::take_untrusted(&submission, &scratch.path().join("work"), &assignment.recipe)?;
    so_far(&scoring::all_cases(assignment, Verdict::Skipped));
    homework::mark(&executor, restored, &[], so_far)
}

/// Gradescope starts the autograder as root. A submission that stayed root could rewrite its own results.
fn contain<'a>(
    assignment: &'a Assignment,
    scratch: &'a ScratchFolder,
    secrets: &[&Path],
) -> Result<Containment<'a>, GradeError> {
    match Containment::new(assignment, scratch, secrets) {
        Ok(containment) if !containment.gaps().contains(&Gap::StaysRoot) => Ok(containment),
        Ok(_) | Err(GradeError::NoProtection) => {
            let why = "this machine cannot run it as a user of its own, and it is never run as root";
            Err(GradeError::Usage(why.to_owned()))
        }
        Err(error) => Err(error),
    }
}

/// The marks if time runs out after these `cases`.
fn unfinished(assignment: &Assignment, cases: &[CaseResult]) -> Submission {
    let questions = assignment.exam().map(|exam| exam.questions()).unwrap_or_default();
    let is_silent = |case: &CaseResult| {
        let question = questions.iter().find(|question| question.name == case.name);
        question.is_some_and(|question| question.expected.iter().all(|answer| answer.is_silent()))
    };

    let mut cases = cases.to_vec();
    // A program that never prints anything passes the cases that expect nothing. So those count only once another passes.
    if !cases.iter().any(|case| case.passed() && !is_silent(case)) {
        for case in cases.iter_mut().filter(|case| is_silent(case)) {
            case.verdict = Verdict::Skipped;
        }
    }
    let note = "Grading ran out of time; the cases that are left count as failed.";
    scoring::score(assignment, cases, Vec::new(), vec![note.to_owned()])
}
