//! Building a student's files together with the rest of the starter and the driver.

use std::cmp::Reverse;
use std::ffi::OsString;
use std::path::Path;

use whilst_host::{Arrangement, Source, Unarranged, arrange};

use crate::assignment::adopted::{AdoptedHomework, read_sources};
use crate::assignment::file::Recipe;
use crate::error::At;
use crate::machine::{self, Evidence, Repair, setup};
use crate::need::Held;
use crate::running::{DriverBuild, Executor, Log, log};
use crate::{GradeError, files};

pub(crate) enum BuildOutcome {
    Done(Box<DriverBuild>),
    /// There is nothing to run, through the work's own fault. The notes say why.
    Failed,
    /// There is nothing to run, and that may not be the student's fault.
    Held(Held),
}

/// Builds the work in `folder`, with the instructor's `instructions` for it.
pub(crate) fn assemble_folder(
    executor: &Executor<'_>,
    homework: &AdoptedHomework,
    folder: &Path,
    instructions: &[Repair],
    notes: &mut Vec<String>,
) -> Result<BuildOutcome, GradeError> {
    let starter = executor.assignment.oracle.as_ref().and_then(|oracle| oracle.starter.as_deref());
    assemble(executor, homework, &read_sources(folder, starter.as_slice()), instructions, notes)
}

pub(crate) fn assemble(
    executor: &Executor<'_>,
    homework: &AdoptedHomework,
    handed_in: &[Source],
    instructions: &[Repair],
    notes: &mut Vec<String>,
) -> Result<BuildOutcome, GradeError> {
    let recipe = &executor.assignment.recipe;
    let build = setup::build_script(instructions, recipe.build.as_deref()).unwrap_or_default();
    let mut arrangement = match arranged(homework, recipe, handed_in, build) {
        Ok(arrangement) => arrangement,
        Err(Unarranged::Unclear(reason)) => return Ok(BuildOutcome::Held(reason.into())),
        Err(Unarranged::NoFile(note)) => {
            notes.push(note);
            return Ok(BuildOutcome::Failed);
        }
    };
    notes.append(&mut arrangement.notes);
    notes.extend(instructions.iter().map(Repair::note));

    let folder = executor.work_folder();
    let work = folder.path();
    files::write_sources(work, &arrangement.files)?;
    setup::apply(&[], work, &executor.packages).at("write to", work)?;
    let cell = setup::with_search_paths(executor.cell(work)?, &[], work, &executor.packages);
    let log = executor.run_script(&cell, &arrangement.build)?;
    if !log.succeeded() {
        return Ok(failure(executor, &arrangement, work, &log, notes));
    }

    let usual = shlex::split(&recipe.run).unwrap_or_default();
    let command = setup::start_command(instructions, &usual).into_iter().map(OsString::from).collect();
    Ok(BuildOutcome::Done(Box::new(DriverBuild {
        cell,
        command,
        missing: arrangement.missing,
        _folder: folder,
    })))
}

fn arranged(
    homework: &AdoptedHomework,
    recipe: &Recipe,
    handed_in: &[Source],
    build: &str,
) -> Result<Arrangement, Unarranged> {
    let student_files = &homework.file.student_files;
    let mut arrangement = match &homework.driver {
        Some(driver) => {
            arrange(driver.language, &homework.starter, student_files, handed_in, &driver.text, build)?
        }
        None => whilst_host::arrange_unread(&homework.starter, student_files, handed_in, build)?,
    };
    for (path, text) in &recipe.files {
        arrangement.files.retain(|file| file.path != *path);
        arrangement.files.push(Source::new(path, text));
        arrangement.supplied.push(path.clone());
    }
    Ok(arrangement)
}

/// Whose fault a failed build is.
fn failure(
    executor: &Executor<'_>,
    arrangement: &Arrangement,
    work: &Path,
    log: &Log,
    notes: &mut Vec<String>,
) -> BuildOutcome {
    let text = log::with_relative_paths(&log.text, work);
    let needs = machine::needs(&Evidence {
        original: work,
        built: work,
        program: None,
        log: &text,
        started: false,
        ignored_input: false,
        install_requests: "",
        packages: &executor.packages,
    });
    if !needs.is_empty() {
        return BuildOutcome::Held(needs.into());
    }

    // A compiler names the file of its first error before any other. Where two start there, `eval.mli` is meant and not `eval.ml`.
    let error = log::first_error(&text);
    let mentions =
        arrangement.files.iter().filter_map(|file| Some((text.find(&file.path)?, Reverse(&file.path))));
    match mentions.min() {
        Some((_, Reverse(path))) if arrangement.supplied.contains(path) => BuildOutcome::Held(
            format!(
                "it does not compile together with `{path}`, which the assignment supplies. \
                 A name or a type may differ from the starter's: {error}"
            )
            .into(),
        ),
        _ => {
            notes.push(format!("The build failed: {error}"));
            BuildOutcome::Failed
        }
    }
}
