//! What a student is told about the build of their work.

use std::path::Path;

use whilst_sandbox::Cell;

use super::build::Built;
use super::find;
use crate::running::{Executor, log};
use crate::{GradeError, machine};

/// How much is shown of a build that succeeds and yet leaves no program.
const LINES_OF_LOG: usize = 15;

/// The notes on what was `built` in the folder `work`. There are none if all went well.
pub(super) fn on_build(
    executor: &Executor<'_>,
    built: &Built,
    work: &Path,
) -> Result<Vec<String>, GradeError> {
    let mut notes: Vec<String> = Vec::new();
    if !built.log.succeeded() {
        notes.push(on_failure(executor, built)?);
    } else if built.program.is_none() {
        let absence = find::note_on_absence(&format!("`{}` to run", executor.assignment.recipe.run), work);
        let tail = log::tail(&built.log.text, LINES_OF_LOG);
        notes.push(format!("{absence}\n{tail}").trim_end().to_owned());
    }

    if let Some(program) = &built.program
        && !program.missing.is_empty()
    {
        let missing = program.missing.join(", ");
        notes.push(format!("No constructor was found for: {missing}. The cases that use them fail."));
    }
    Ok(notes)
}

/// It names the compiler's version, since the work may well build with another.
fn on_failure(executor: &Executor<'_>, built: &Built) -> Result<String, GradeError> {
    let error = log::first_error(&built.log.text);
    let mut note = "The build failed".to_owned();
    if let Some(version) = compiler_version(executor, &built.cell, &error)? {
        note += &format!(" with {version}");
    }
    if built.program.is_some() {
        note += ", but what it left was graded";
    }
    Ok(format!("{note}: {error}"))
}

/// The name and the version of the tool that an `error` is from.
fn compiler_version(executor: &Executor<'_>, cell: &Cell, error: &str) -> Result<Option<String>, GradeError> {
    let Some(script) = machine::version_script(error) else { return Ok(None) };
    let printed = executor.run_script(cell, script)?;
    if !printed.succeeded() {
        return Ok(None);
    }
    Ok(printed.text.lines().next().map(log::clipped))
}
