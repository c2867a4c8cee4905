//! Getting a submission to run on this machine, or finding whose fault it is that it does not.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use whilst_conformance::Exam;
use whilst_sandbox::Cell;

use super::build::Built;
use super::terms;
use super::trial::{Preparation, Trial};
use crate::GradeError;
use crate::machine::{self, Evidence, Held, Need, Repair};
use crate::running::executor::{Bench, Executor};
use crate::running::interview::{Attempt, Interview};
use crate::running::log;

pub(crate) enum Prepared {
    Ready(Box<Ready>),
    /// Through the work's own fault, which the notes give.
    Failed,
    Held(Held),
}

pub(crate) struct Ready {
    pub(crate) cell: Cell,
    pub(crate) command: Vec<OsString>,
    pub(crate) missing: Vec<String>,
    pub(crate) contents: BTreeSet<PathBuf>,
    pub(crate) repairs: Vec<Repair>,
    /// What the stand-ins were asked to install, a request to a line.
    pub(crate) asked: String,
    pub(crate) bench: Bench,
}

impl Ready {
    pub(crate) fn interview<'a>(&'a self, executor: &'a Executor<'a>, exam: &'a Exam) -> Interview<'a> {
        Interview {
            executor,
            exam,
            command: &self.command,
            missing: &self.missing,
            built: Some(&self.contents),
        }
    }

    /// The packages that the build asked for and did not get.
    pub(crate) fn requests(&self) -> Vec<String> {
        let names = self.asked.lines().filter_map(|line| Some(line.split_once(' ')?.1.trim()));
        let names: BTreeSet<String> =
            names.filter(|name| !name.is_empty() && !name.starts_with('#')).map(log::clipped).collect();
        names.into_iter().take(20).collect()
    }

    /// What the machine lacks, by a `log` of [`complaints`]. A module may be imported only where it is used.
    pub(crate) fn needs(&self, executor: &Executor<'_>, original: &Path, log: &str) -> Vec<Need> {
        let (built, packages) = (self.bench.0.as_path(), &executor.packages);
        machine::absent_parts(&Evidence {
            original,
            built,
            program: None,
            log,
            started: true,
            ignored_input: false,
            asked: &self.asked,
            packages,
        })
    }
}

/// What a program printed where it lost points.
pub(crate) fn complaints(attempts: &[Attempt]) -> String {
    let lost = attempts.iter().filter(|attempt| attempt.result.scored && !attempt.is_right_somehow());
    let printed =
        lost.filter(|attempt| attempt.result.output.is_some()).map(|attempt| attempt.printed.as_str());
    Vec::from_iter(printed.collect::<BTreeSet<&str>>()).join("\n")
}

impl Executor<'_> {
    /// Builds a copy of the files in `original`, with the instructor's `instructions` and whatever repairs it takes.
    pub(crate) fn prepare(
        &self,
        exam: &Exam,
        original: &Path,
        instructions: &[Repair],
        notes: &mut Vec<String>,
    ) -> Result<Prepared, GradeError> {
        let main =
            match self.assignment.recipe.main.as_ref().map(|name| self.main_file(name, original, notes)) {
                Some(None) if instructions.is_empty() => return Ok(Prepared::Failed),
                main => main.flatten(),
            };
        let bench = self.bench();
        let preparation = Preparation { executor: self, exam, original, main, work: &bench.0 };
        let Trial { repairs, built, .. } = match preparation.search(instructions)? {
            Ok(trial) => preparation.with_unexported_terms(trial)?,
            Err(needs) => return Ok(Prepared::Held(needs.into())),
        };
        notes.extend(repairs.iter().map(Repair::note));
        notes.extend(self.build_notes(&built, &bench.0)?);
        let asked = preparation.asked(&built.cell)?;
        let Built { cell, command: Some(command), missing, contents, .. } = built else {
            return Ok(Prepared::Failed);
        };
        Ok(Prepared::Ready(Box::new(Ready { cell, command, missing, contents, repairs, asked, bench })))
    }

    /// The work with one more repair, on a bench of its own, if it still starts then.
    pub(crate) fn repaired(
        &self,
        ready: &Ready,
        original: &Path,
        repair: Repair,
    ) -> Result<Option<Ready>, GradeError> {
        let (bench, repairs) = (self.bench(), [ready.repairs.as_slice(), &[repair]].concat());
        let Built { cell, command, missing, contents, .. } = self.rebuild(original, &bench, &repairs)?;
        Ok(command.map(|command| Ready {
            cell,
            command,
            missing,
            contents,
            repairs,
            asked: ready.asked.clone(),
            bench,
        }))
    }

    /// Builds the work again as it is `ready`, in a folder that has seen no case.
    pub(crate) fn afresh(&self, ready: &Ready, original: &Path) -> Result<Cell, GradeError> {
        Ok(self.rebuild(original, &ready.bench, &ready.repairs)?.cell)
    }

    fn rebuild(&self, original: &Path, bench: &Bench, repairs: &[Repair]) -> Result<Built, GradeError> {
        let name = self.assignment.recipe.main.as_ref();
        let main = name.and_then(|name| self.main_file(name, original, &mut Vec::new()));
        self.build(original, main.as_ref(), &bench.0, repairs)
    }
}

impl Preparation<'_> {
    /// A student who adds a type to the starter code need not think of exporting it.
    fn with_unexported_terms(&self, trial: Trial) -> Result<Trial, GradeError> {
        let source = self.main.as_ref().map_or("", |main| main.text.as_str());
        let seems_there = |construct: &String| {
            !terms::plausible(&self.executor.assignment.recipe, construct, source).is_empty()
        };
        if trial.built.command.is_none()
            || !self.hides_names()
            || !trial.built.missing.iter().any(seems_there)
        {
            return Ok(trial);
        }
        let opened = self.trial([trial.repairs.as_slice(), &[Repair::SeeUnexported]].concat())?;
        let is_better = opened.failure.is_none() && opened.built.missing.len() < trial.built.missing.len();
        if is_better { Ok(opened) } else { self.trial(trial.repairs) }
    }
}
