//! What a failed build or first try shows: what the machine lacks, and which repairs might help.

use std::path::Path;

use whilst_sandbox::Cell;

use super::build::{Builder, Built};
use super::supplied_error;
use crate::GradeError;
use crate::machine::stand_ins::INSTALL_REQUESTS;
use crate::machine::{self, Evidence, Repair};
use crate::need::Need;
use crate::running::{Attempt, Executor, Status, log};

#[derive(Default)]
pub(super) struct Failure {
    pub(super) symptom: Symptom,
    pub(super) needs: Vec<Need>,
    /// Whether one of those is a library or a tool, such as a compiler.
    pub(super) lacks_a_part: bool,
    pub(super) remedies: Vec<Repair>,
    /// Why the work cannot be graded, if the error is in a file that the assignment supplies.
    pub(super) supplied_error: Option<String>,
}

/// What tells one failure from another. A repair that leaves the symptom as it was has done nothing.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Symptom {
    build_ran_out_of_time: bool,
    build_error: String,
    started: bool,
    printed: String,
}

impl Failure {
    /// Examines what was `built` in `work`. The `attempt` is the program's failure, if there is a program.
    pub(super) fn examine(
        builder: &Builder<'_>,
        work: &Path,
        built: &Built,
        attempt: Option<Attempt>,
    ) -> Result<Failure, GradeError> {
        let started = attempt.is_some();
        if !started && built.log.status == Status::OutOfTime {
            // No repair makes a build quicker, and each try would take as long again.
            let symptom = Symptom { build_ran_out_of_time: true, ..Symptom::default() };
            return Ok(Failure { symptom, ..Failure::default() });
        }
        let Attempt { mut printed, ignored_input, .. } = attempt.unwrap_or_default();

        // When a script's interpreter is missing, the system names only the script. So say it as a shell would.
        let program = if builder.has_driver() { None } else { builder.expected_program()? };
        if let Some(program) = &program
            && let Some(interpreter) = machine::absent_interpreter(&work.join(program))
        {
            printed += &format!("\n{interpreter}: not found");
        }

        // What a successful build complains of does not matter once its program has got as far as reading.
        let is_past_the_build = built.log.succeeded() && started && !ignored_input;
        let build_log = if is_past_the_build { "" } else { &built.log.text };
        let evidence = Evidence {
            original: builder.original,
            built: work,
            program: program.as_deref(),
            log: &format!("{build_log}\n{printed}"),
            started,
            ignored_input,
            install_requests: &install_requests(builder.executor, &built.cell, work)?,
            packages: &builder.executor.packages,
        };

        let mut needs = machine::needs(&evidence);
        needs.extend(fault_of_containment(builder.executor, evidence.log));
        let lacks_a_part = !machine::absent_parts(&evidence).is_empty();
        let mut remedies = machine::remedies(&evidence);
        if !started && builder.source_without_exports().is_some() {
            remedies.push(Repair::SeeUnexported);
        }

        let build_error =
            if built.log.succeeded() { String::new() } else { log::first_error(&built.log.text) };
        let error = if started { log::first_error(&printed) } else { build_error.clone() };
        let supplied_error = supplied_error::reason_to_hold(builder.recipe(), &error);
        let symptom = Symptom { build_ran_out_of_time: false, build_error, started, printed };
        Ok(Failure { symptom, needs, lacks_a_part, remedies, supplied_error })
    }
}

/// What the build in `work` asked the stand-ins to install.
pub(super) fn install_requests(
    executor: &Executor<'_>,
    cell: &Cell,
    work: &Path,
) -> Result<String, GradeError> {
    if work.join(INSTALL_REQUESTS).symlink_metadata().is_err() {
        return Ok(String::new());
    }
    // It is read from inside the cell, since the submission may have made that file a link to anything.
    let log = executor.run_script(cell, &format!("[ -f {INSTALL_REQUESTS} ] && cat {INSTALL_REQUESTS}"))?;
    Ok(if log.succeeded() { log.text } else { String::new() })
}

/// A need that comes from how submissions are run here, and not from what is installed.
fn fault_of_containment(executor: &Executor<'_>, log: &str) -> Option<Need> {
    let refuses_moves = executor.sandbox.is_some_and(|sandbox| sandbox.protection().refuses_moves());
    if refuses_moves && log.contains("cross-device link") {
        let what = "Linux 5.19 or later, under which containment lets a file move between folders";
        return Some(Need::new(what, None));
    }

    // A submission has these two folders to itself, so it has itself to blame if they are full.
    let is_private = |line: &str| line.contains("/tmp/") || line.contains("/dev/shm/");
    if log.lines().any(|line| line.contains("No space left on device") && !is_private(line)) {
        return Some(Need::new("room on the disk, which was full", None));
    }
    None
}
