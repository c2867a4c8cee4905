//! Running a course's own code as its submissions will be run.

use whilst_core::Monitor;

use crate::building::check_toolchain;
use crate::running::{Containment, Executor};
use crate::scratch::ScratchFolder;
use crate::{Assignment, GradeError};

/// Does some `work` with the means by which the assignment's submissions are run.
pub(super) fn contained<T>(
    assignment: &Assignment,
    no_sandbox: bool,
    monitor: &Monitor,
    work: impl FnOnce(&Executor<'_>) -> Result<T, GradeError>,
) -> Result<T, GradeError> {
    let scratch = ScratchFolder::new()?;
    let containment = if no_sandbox {
        Containment::declined(assignment, &scratch)
    } else {
        Containment::new(assignment, &scratch, &[])?
    };
    let executor = containment.executor(monitor);
    check_toolchain(&executor)?;
    work(&executor)
}
