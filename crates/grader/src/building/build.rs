//! One build of a fresh copy of a submission, as its assignment says.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use regex_lite::Regex;
use whilst_sandbox::Cell;

use super::find;
use super::terms::{self, Choices};
use crate::assignment::file::LARGEST_FILE;
use crate::error::At;
use crate::machine::{self, Repair};
use crate::running::executor::Executor;
use crate::running::log;
use crate::running::log::Log;
use crate::{GradeError, files};

pub(crate) struct Built {
    pub(crate) cell: Cell,
    /// None if the build left nothing to start.
    pub(crate) command: Option<Vec<OsString>>,
    /// The constructs for which the submission has no term.
    pub(crate) missing: Vec<String>,
    pub(crate) log: Log,
    /// All that it left in the folder.
    pub(crate) contents: BTreeSet<PathBuf>,
}

/// Homework of one file, as the compiler is to get it.
pub(crate) struct MainFile {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl MainFile {
    /// The text with blanks for the list that the first group of `pattern` matches.
    pub(crate) fn without_exports(&self, pattern: Option<&str>) -> Option<String> {
        let list = Regex::new(pattern?).ok()?.captures(&self.text)?.get(1)?;
        let blanks = list.as_str().replace(|c: char| c != '\n', " ");
        Some([&self.text[..list.start()], &blanks, &self.text[list.end()..]].concat())
    }
}

impl Executor<'_> {
    /// The assignment's command for starting the work.
    pub(crate) fn usual_command(&self) -> Result<Vec<String>, GradeError> {
        let words = shlex::split(&self.assignment.recipe.run).filter(|words| !words.is_empty());
        words.ok_or_else(|| GradeError::Assignment {
            name: self.assignment.name.clone(),
            fault: "it needs a command as `run` under `[submission]`".to_owned(),
        })
    }

    /// The file that this command starts, if that is the student's.
    pub(crate) fn own_program(&self) -> Result<Option<PathBuf>, GradeError> {
        Ok(file_started_by(&self.usual_command()?))
    }

    /// The file that is to be called `name`; None if there is none, which the `notes` then say.
    pub(crate) fn main_file(&self, name: &str, original: &Path, notes: &mut Vec<String>) -> Option<MainFile> {
        let recipe = &self.assignment.recipe;
        let candidates = find::candidates(recipe, original);
        let Some((found, rivals)) = candidates.split_first() else {
            let like = recipe.expect.first().map_or(name, |first| first.text());
            notes.push(find::absence(&format!("file like `{like}`"), original));
            return None;
        };
        if !rivals.is_empty() {
            notes.push(format!("Graded `{}`, and not {}.", found.display(), files::listed(rivals)));
        }
        // Compilers take neither UTF-16 nor a byte-order mark.
        let text = whilst_languages::read_text(&original.join(found), LARGEST_FILE).unwrap_or_default();
        Some(MainFile { name: name.to_owned(), text })
    }

    /// Copies `original` to `work`, and builds it there.
    pub(crate) fn build(
        &self,
        original: &Path,
        main: Option<&MainFile>,
        work: &Path,
        repairs: &[Repair],
    ) -> Result<Built, GradeError> {
        let (recipe, program) =
            (&self.assignment.recipe, self.own_program()?.map(|program| work.join(program)));
        files::remove_folder(work);
        files::copy_folder(original, work).at("copy to", work)?;
        Repair::fit_out(repairs, work, &self.packages).at("write to", work)?;
        if let Some(main) = main {
            let opened = main.without_exports(
                recipe.export_list.as_deref().filter(|_| repairs.contains(&Repair::SeeUnexported)),
            );
            files::remove_folder(&work.join(&main.name));
            files::plant(&work.join(&main.name), opened.as_ref().unwrap_or(&main.text).as_bytes())
                .at("write to", work)?;
        }
        // Where the assignment supplies the driver, a program that was handed in ready-made is not it.
        program
            .iter()
            .filter(|_| !recipe.files.is_empty())
            .for_each(|program| drop(fs::remove_file(program)));

        let cell = Repair::equip(repairs, self.cell(work)?, work, &self.packages);
        let source = main.map_or("", |main| main.text.as_str());
        let script = Repair::build_script(repairs, recipe.build.as_deref());
        let (log, choices) =
            terms::settle(recipe, source, |choices| self.compile(&cell, work, script, choices))?;
        let other_start = repairs.iter().find_map(Repair::start);
        if let Some(file) = other_start.and_then(file_started_by) {
            make_startable(&work.join(file), work);
        }
        // A build that fails after it has made the program has done its job.
        let can_start = match &program {
            _ if other_start.is_some() => true,
            Some(program) => (log.is_ok() || recipe.files.is_empty()) && make_startable(program, work),
            None => log.is_ok(),
        };
        let command =
            Repair::command(repairs, self.usual_command()?).into_iter().map(OsString::from).collect();
        let missing =
            recipe.terms.keys().filter(|construct| !choices.contains_key(*construct)).cloned().collect();
        let placeless = |log: String| log::placeless(&log, work);
        Ok(Built {
            contents: files::contents(work),
            cell,
            command: can_start.then_some(command),
            missing,
            log: log.map(placeless).map_err(placeless),
        })
    }

    fn compile(
        &self,
        cell: &Cell,
        work: &Path,
        script: Option<&str>,
        choices: &Choices,
    ) -> Result<Log, GradeError> {
        let recipe = &self.assignment.recipe;
        for (name, template) in &recipe.files {
            if let Err(error) =
                files::plant(&work.join(name), terms::fill(recipe, template, choices).as_bytes())
            {
                return Ok(Err(format!("cannot write `{name}`: {error}")));
            }
        }
        script.map_or(Ok(Ok(String::new())), |script| self.run_script(cell, script))
    }

    /// What the student is told of a build, if anything.
    pub(crate) fn build_notes(&self, built: &Built, work: &Path) -> Result<Vec<String>, GradeError> {
        let run = &self.assignment.recipe.run;
        let mut notes: Vec<String> = Vec::new();
        match (&built.log, &built.command) {
            (Ok(_), Some(_)) => {}
            (Ok(log), None) => {
                let absence = find::absence(&format!("`{run}` to run"), work);
                notes.push(format!("{absence}\n{}", log::excerpt(log.as_bytes(), 15)).trim_end().to_owned());
            }
            (Err(log), command) => {
                let error = log::first_error(log);
                let version = log::version_command(&error)
                    .map(|script| self.run_script(&built.cell, script))
                    .transpose()?;
                let version = version.and_then(|printed| {
                    Some(format!(" with {}", log::clipped(printed.ok()?.lines().next()?)))
                });
                let outcome = if command.is_some() { ", but what it left was graded" } else { "" };
                notes.push(format!("The build failed{}{outcome}: {error}", version.unwrap_or_default()));
            }
        }
        if !built.missing.is_empty() && built.command.is_some() {
            let missing = built.missing.join(", ");
            notes.push(format!("No constructor was found for: {missing}. The cases that use them fail."));
        }
        Ok(notes)
    }
}

/// The file that a command starts, if that is in the submission's folder.
fn file_started_by(command: &[String]) -> Option<PathBuf> {
    let program = PathBuf::from(command.first()?);
    (program.is_relative() && program.components().count() > 1).then_some(program)
}

/// Gives the program its executable bit, and tells whether it is there to be started.
fn make_startable(program: &Path, work: &Path) -> bool {
    // Nothing of the submission runs now, so the path cannot change between the check and the call.
    if let Some(real) = program.canonicalize().ok().filter(|real| real.starts_with(work)) {
        let _ = files::set_mode(&real, 0o755);
    }
    program.symlink_metadata().is_ok_and(|metadata| !metadata.is_dir()) && !machine::is_foreign(program)
}
