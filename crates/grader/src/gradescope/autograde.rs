//! What runs on Gradescope, for one submission.

use std::cell::RefCell;
use std::fs;
use std::path::Path;

use serde_json::Value as Json;
use whilst_core::{Limit, Monitor};
use whilst_sandbox::Gap;

use super::{metadata, results};
use crate::building::check_toolchain;
use crate::class::Containment;
use crate::error::At;
use crate::homework::{self, Marked};
use crate::scratch::ScratchFolder;
use crate::{Assignment, CaseResult, GradeError, Submission, Verdict, files, intake, scoring};

const METADATA: &str = "submission_metadata.json";

const STOPPED_EARLY: &str = "grading ran out of time or memory before the first case";

/// Grades `submission` under `root` into `results/results.json` there.
///
/// Gradescope gives nothing for a run that it cuts off. So that file is rewritten after each case, and stands
/// as it is if the `monitor` times out. After an error it says that the work was not graded.
pub fn autograde(assignment: &Assignment, root: &Path, monitor: &Monitor) -> Result<Submission, GradeError> {
    let folder = root.join("results");
    fs::create_dir_all(&folder).at("write to", &folder)?;
    let write = |json: Json| files::write_whole(&folder.join("results.json"), json.to_string().as_bytes());
    let receipt = metadata::receipt(&root.join(METADATA));
    let publish = |mut marks: Submission| {
        match (&assignment.late, receipt) {
            (Some(policy), Some(receipt)) => policy.apply(&mut marks, receipt),
            (Some(_), None) => {
                marks.notes.push(
                    "Gradescope does not say when this came, so nothing was taken for lateness.".to_owned(),
                );
            }
            (None, _) => {}
        }
        write(results::graded(assignment, &marks)).map(|()| marks)
    };

    let latest: RefCell<Option<Submission>> = RefCell::default();
    let so_far = |cases: &[CaseResult]| {
        // If this cannot be written, nor can the final marks, and that is reported.
        if cases.iter().all(|case| case.verdict == Verdict::Skipped) {
            let _ = write(results::not_graded(Some(STOPPED_EARLY)));
        } else {
            latest.replace(publish(unfinished(assignment, cases)).ok());
        }
    };
    let marked = mark(assignment, root, monitor, &so_far);
    match (marked, latest.into_inner()) {
        (Ok(Ok(marks)), _) => publish(marks),
        (Err(GradeError::Interrupted), Some(marks)) if monitor.check() == Err(Limit::Timeout) => Ok(marks),
        (Err(GradeError::Interrupted), None) => {
            write(results::not_graded(Some(STOPPED_EARLY)))?;
            Err(GradeError::Interrupted)
        }
        (Ok(Err(held)), _) => {
            // What a program is said to need comes from what it printed, which may be a hidden case.
            let is_safe = held.needs.is_empty() || assignment.hidden.is_empty();
            write(results::not_graded(Some(if is_safe {
                &held.reason
            } else {
                "it needs something that is not installed"
            })))?;
            Err(held.into_error(&assignment.given_name))
        }
        (Err(error), _) => {
            write(results::not_graded(Some(&error.to_string())))?;
            Err(error)
        }
    }
}

fn mark(
    assignment: &Assignment,
    root: &Path,
    monitor: &Monitor,
    so_far: &dyn Fn(&[CaseResult]),
) -> Result<Marked, GradeError> {
    let [source, results, submission] = ["source", "results", "submission"].map(|name| root.join(name));
    // It has the hidden cases of an earlier submission.
    let metadata = root.join(METADATA);
    // In case the image has no Landlock, and only the change of user keeps a submission out.
    for secret in [&source, &results, &metadata] {
        let _ = files::set_mode(secret, 0o700);
    }

    let scratch = ScratchFolder::new()?;
    let containment =
        match Containment::new(assignment, &scratch, &[&source, &results, &submission, &metadata]) {
            Ok(containment) if !containment.gaps().contains(&Gap::StaysRoot) => containment,
            Ok(_) | Err(GradeError::NoProtection) => {
                let why = "this machine cannot run it as a user of its own, and it is never run as root";
                return Err(GradeError::Usage(why.to_owned()));
            }
            Err(error) => return Err(error),
        };
    let executor = containment.executor(monitor);
    check_toolchain(&executor)?;
    let settled = intake::take_untrusted(&submission, &scratch.path().join("work"), &assignment.recipe)?;
    so_far(&scoring::all_cases(assignment, Verdict::Skipped));
    homework::mark(&executor, settled, &[], so_far)
}

/// The marks if time runs out after these `cases`.
fn unfinished(assignment: &Assignment, cases: &[CaseResult]) -> Submission {
    let questions = assignment.exam().map(|exam| exam.questions()).unwrap_or_default();
    let is_silent = |case: &CaseResult| {
        let question = questions.iter().find(|question| question.name == case.name);
        question.is_some_and(|question| question.expected.iter().all(|answer| answer.is_silent()))
    };
    let mut cases = cases.to_vec();
    // Failing where one should counts only beside some right result.
    if !cases.iter().any(|case| case.passed() && !is_silent(case)) {
        for case in cases.iter_mut().filter(|case| is_silent(case)) {
            case.verdict = Verdict::Skipped;
        }
    }
    let note = "Grading ran out of time; the cases that are left count as failed.";
    scoring::score(assignment, cases, Vec::new(), vec![note.to_owned()])
}
