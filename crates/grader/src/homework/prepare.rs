//! Getting a submission to run on this machine, or finding whose fault it is that it does not.

use std::collections::{BTreeSet, VecDeque};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use whilst_conformance::Exam;
use whilst_sandbox::Cell;

use super::build::Built;
use super::interview::{Attempt, Interview};
use super::marker::{Bench, Marker};
use super::trial::{Preparation, Trial};
use super::{log, terms};
use crate::GradeError;
use crate::machine::{self, Evidence, Held, Need, Repair};

/// How many sets of repairs are tried. Each costs a build.
const MOST_TRIALS: usize = 20;

/// Some repairs that are still to be tried.
struct Plan {
    repairs: Vec<Repair>,
    /// False once a library or a compiler has been missed. Whatever else runs then is not the work, and its mark
    /// would hide the lack.
    may_pick: bool,
}

pub(super) enum Prepared {
    Ready(Box<Ready>),
    /// Through the work's own fault, which the notes give.
    Failed,
    Held(Held),
}

pub(super) struct Ready {
    pub(super) cell: Cell,
    pub(super) command: Vec<OsString>,
    pub(super) missing: Vec<String>,
    pub(super) contents: BTreeSet<PathBuf>,
    pub(super) repairs: Vec<Repair>,
    /// What the stand-ins were asked to install, a request to a line.
    pub(super) asked: String,
    pub(super) bench: Bench,
}

impl Ready {
    pub(super) fn interview<'a>(&'a self, marker: &'a Marker<'a>, exam: &'a Exam) -> Interview<'a> {
        Interview {
            marker,
            exam,
            command: &self.command,
            missing: &self.missing,
            built: Some(&self.contents),
        }
    }

    /// The packages that the build asked for and did not get.
    pub(super) fn requests(&self) -> Vec<String> {
        let names = self.asked.lines().filter_map(|line| Some(line.split_once(' ')?.1.trim()));
        let names: BTreeSet<String> =
            names.filter(|name| !name.is_empty() && !name.starts_with('#')).map(log::clipped).collect();
        names.into_iter().take(20).collect()
    }

    /// What the machine lacks, by a `log` of [`complaints`]. A module may be imported only where it is used.
    pub(super) fn needs(&self, marker: &Marker<'_>, original: &Path, log: &str) -> Vec<Need> {
        let (built, packages) = (self.bench.0.as_path(), &marker.packages);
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
pub(super) fn complaints(attempts: &[Attempt]) -> String {
    let lost = attempts.iter().filter(|attempt| attempt.result.scored && !attempt.is_right_somehow());
    let printed =
        lost.filter(|attempt| attempt.result.output.is_some()).map(|attempt| attempt.printed.as_str());
    Vec::from_iter(printed.collect::<BTreeSet<&str>>()).join("\n")
}

impl Marker<'_> {
    /// Builds a copy of the files in `original`, with the instructor's `instructions` and whatever repairs it takes.
    pub(super) fn prepare(
        &self,
        exam: &Exam,
        original: &Path,
        instructions: &[Repair],
        notes: &mut Vec<String>,
    ) -> Result<Prepared, GradeError> {
        let main =
            match self.assignment.recipe.main.as_ref().map(|name| self.main_file(name, original, notes)) {
                Some(None) => return Ok(Prepared::Failed),
                main => main.flatten(),
            };
        let bench = self.bench();
        let preparation = Preparation { marker: self, exam, original, main, work: &bench.0 };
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
    pub(super) fn repaired(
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
    pub(super) fn afresh(&self, ready: &Ready, original: &Path) -> Result<Cell, GradeError> {
        Ok(self.rebuild(original, &ready.bench, &ready.repairs)?.cell)
    }

    fn rebuild(&self, original: &Path, bench: &Bench, repairs: &[Repair]) -> Result<Built, GradeError> {
        let name = self.assignment.recipe.main.as_ref();
        let main = name.and_then(|name| self.main_file(name, original, &mut Vec::new()));
        self.build(original, main.as_ref(), &bench.0, repairs)
    }
}

impl Preparation<'_> {
    /// The fewest repairs first. One that changes the failure may uncover the need for another.
    ///
    /// Gives the trial to grade, whose build is the one in the folder; or what the machine lacks.
    fn search(&self, instructions: &[Repair]) -> Result<Result<Trial, Vec<Need>>, GradeError> {
        let mut pending: VecDeque<Plan> = [Plan { repairs: instructions.to_vec(), may_pick: true }].into();
        let mut symptoms: BTreeSet<String> = BTreeSet::new();
        // Each with how many repairs it took to get there.
        let mut needs: Option<(usize, Vec<Need>)> = None;
        let mut furthest: Vec<Repair> = instructions.to_vec();
        let mut has_started = false;
        let mut last: Option<Trial> = None;
        for _ in 0..MOST_TRIALS {
            let Some(Plan { repairs, may_pick }) = pending.pop_front() else { break };
            let mut trial = self.trial(repairs)?;
            let Some(failure) = trial.failure.take() else { return Ok(Ok(trial)) };
            let (repairs, starts) = (&trial.repairs, trial.built.command.is_some());
            if symptoms.insert(failure.symptom) {
                if !failure.needs.is_empty() && needs.as_ref().is_none_or(|(depth, _)| repairs.len() > *depth)
                {
                    needs = Some((repairs.len(), failure.needs));
                }
                if !repairs.iter().any(Repair::is_guess) && (starts || !has_started) {
                    (furthest, has_started) = (repairs.clone(), starts);
                }
                for remedy in failure.remedies {
                    let makes_up_for_it = matches!(remedy, Repair::Substitute { .. });
                    let may_pick = may_pick && (!failure.lacks_a_part || makes_up_for_it);
                    if remedy.may_follow(repairs) && (may_pick || !remedy.is_pick()) {
                        pending
                            .push_back(Plan { repairs: [repairs.as_slice(), &[remedy]].concat(), may_pick });
                    }
                }
            }
            last = Some(trial);
        }
        match (needs, last) {
            (Some((_, needs)), _) => Ok(Err(needs)),
            (None, Some(last)) if last.repairs == furthest => Ok(Ok(last)),
            (None, _) => self.trial(furthest).map(Ok),
        }
    }

    /// A student who adds a type to the starter code need not think of exporting it.
    fn with_unexported_terms(&self, trial: Trial) -> Result<Trial, GradeError> {
        let source = self.main.as_ref().map_or("", |main| main.text.as_str());
        let seems_there = |construct: &String| {
            !terms::plausible(&self.marker.assignment.recipe, construct, source).is_empty()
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
