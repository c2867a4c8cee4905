//! `whilst assignment check`, and `whilst assignment new` for a course that has a solution.

use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use indicatif::ProgressBar;
use whilst_api::{Error, Exit};
use whilst_grader::{Assignment, CheckOptions, CheckReport, FileNames, GradeError, Survey, check_assignment};
use whilst_render::printable;

use crate::console;
use crate::messages::{say, warn};
use crate::watch::{self, MONITOR};

/// How often the terminal's spinner turns.
const TICK: Duration = Duration::from_millis(200);

/// What a new assignment is made from.
pub(super) struct CourseFolders<'a> {
    pub(super) solution: &'a Path,
    pub(super) starter: Option<&'a Path>,
    pub(super) no_sandbox: bool,
}

/// The grader's error as the command line reports it.
pub(super) fn refusal(error: GradeError) -> Error {
    match error {
        GradeError::Interrupted => Error::Interrupted,
        error => Error::usage(error),
    }
}

pub(super) fn check(name: &str, options: &CheckOptions, out: &mut dyn Write) -> Result<Exit, Error> {
    let report = run_check(name, options)?;
    write!(out, "{}", printable(&report.text))?;
    for fault in &report.faults {
        writeln!(out, "\n{}", printable(fault))?;
    }
    Ok(Exit::success_if(report.faults.is_empty()))
}

/// Each stage has a line, under which a terminal shows that work goes on.
fn run_check(name: &str, options: &CheckOptions) -> Result<CheckReport, Error> {
    let spinner = ProgressBar::new_spinner();
    spinner.enable_steady_tick(TICK);
    let stage = |stage: &str| spinner.suspend(|| say(&format!("{stage}.\n")));

    watch::stop_on_termination();
    let report = watch::watched(0.0, None, || check_assignment(name, options, &MONITOR, &stage));
    spinner.finish_and_clear();

    let report = report.map_err(refusal)?;
    for warning in &report.warnings {
        warn(warning);
    }
    Ok(report)
}

/// Writes an assignment that extends `base`, and its answers.
pub(super) fn create(
    file: &Path,
    base: &str,
    course: &CourseFolders<'_>,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let text = text_of(file, base, course, &answers_of(file))?;
    write_and_check(file, &[(file, &text)], course, out)
}

/// Writes an assignment for the course's own syntax tree, its driver, and its answers.
pub(super) fn create_with_driver(
    file: &Path,
    entry: Option<&str>,
    course: &CourseFolders<'_>,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let Some(starter) = course.starter else {
        return Err(Error::usage(
            "where is the code that students start from? Give it with `--starter`; or, if they write a whole \
             interpreter, say with `--from` which assignment that is",
        ));
    };
    let survey = watch::watched(0.0, None, || {
        Survey::of(starter, course.solution, entry, course.no_sandbox, &MONITOR)
    });
    let survey = survey.map_err(refusal)?;

    let driver = file.with_extension(format!("driver.{}", survey.extension()));
    let name_of = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let names = FileNames {
        title: &file.file_stem().unwrap_or_default().to_string_lossy(),
        solution: &seen_from(file, course.solution)?,
        starter: &seen_from(file, starter)?,
        answers: &name_of(&answers_of(file)),
        driver: &name_of(&driver),
    };
    let text = survey.assignment(&names).map_err(refusal)?;
    write_and_check(file, &[(file, &text), (&driver, survey.driver())], course, out)
}

fn answers_of(file: &Path) -> PathBuf {
    file.with_extension("answers.json")
}

/// Writes the `texts`, among which is the assignment's `file`, and records. If the check fails, no file is left.
fn write_and_check(
    file: &Path,
    texts: &[(&Path, &str)],
    course: &CourseFolders<'_>,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let answers = answers_of(file);
    let mut paths: Vec<&Path> = texts.iter().map(|&(path, _)| path).collect();
    paths.push(&answers);
    if let Some(taken) = paths.iter().find(|path| path.exists()) {
        return Err(Error::usage(format!("`{}` exists already", taken.display())));
    }

    let _drafts: Vec<_> = paths.iter().map(|path| watch::remove_if_killed(path)).collect();
    let write =
        |&(path, text): &(&Path, &str)| console::write_whole(path, |out| Ok(out.write_all(text.as_bytes())?));
    let report = texts
        .iter()
        .try_for_each(write)
        .and_then(|()| record_and_check(file, course.no_sandbox, "no assignment was written"))
        .inspect_err(|_| {
            for path in &paths {
                let _ = std::fs::remove_file(path);
            }
        })?;

    write!(out, "{}", printable(&report.text))?;
    out.flush()?;
    let written: Vec<String> = texts.iter().map(|(path, _)| path.display().to_string()).collect();
    say(&format!("\nWrote {} and {}.\n", written.join(", "), answers.display()));
    Ok(())
}

/// Fails unless the check holds, and then says what `follows` from that.
pub(super) fn record_and_check(file: &Path, no_sandbox: bool, follows: &str) -> Result<CheckReport, Error> {
    let mut options = CheckOptions::default();
    options.no_sandbox = no_sandbox;
    options.mutants = Some(0);
    let report = run_check(&file.to_string_lossy(), &options)?;
    if report.faults.is_empty() {
        return Ok(report);
    }
    Err(Error::usage(format!("{follows}.\n{}", printable(&report.faults.join("\n")))))
}

fn text_of(file: &Path, base: &str, course: &CourseFolders<'_>, answers: &Path) -> Result<String, Error> {
    let is_built_in = Assignment::built_in().any(|name| name == base);
    let extends = if is_built_in || !Path::new(base).exists() {
        base.to_owned()
    } else {
        seen_from(file, Path::new(base))?
    };
    let solution = seen_from(file, course.solution)?;
    let starter = course.starter.map(|starter| seen_from(file, starter)).transpose()?;
    let answers = answers.file_name().unwrap_or_default().to_string_lossy();

    let base = Assignment::load(base, &[]).map_err(refusal)?;
    base.template_with_oracle(&extends, &solution, starter.as_deref(), &answers).map_err(refusal)
}

/// How an assignment's `file` names a `path`: from its own folder, so that the two can be moved together.
fn seen_from(file: &Path, path: &Path) -> Result<String, Error> {
    let real = |path: &Path| {
        path.canonicalize()
            .map_err(|cause| Error::usage(format!("cannot read `{}`: {cause}", path.display())))
    };
    let folder = real(&file.with_file_name("."))?;
    let path = real(path)?;

    let shared = folder.components().zip(path.components()).take_while(|(one, other)| one == other).count();
    let mut relative = PathBuf::new();
    // On Windows, two drives share nothing.
    if shared > 0 {
        relative.extend(folder.components().skip(shared).map(|_| Component::ParentDir));
    }
    relative.extend(path.components().skip(shared));
    if relative.as_os_str().is_empty() {
        relative.push(Component::CurDir);
    }
    Ok(relative.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
}
