//! Getting a submission to run on this machine, or finding whose fault it is that it does not.

use std::collections::{BTreeSet, VecDeque};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use whilst_conformance::{Answer, Exam};
use whilst_sandbox::Cell;

use super::build::{Bench, Built, MainFile};
use super::interview::{Attempt, Interview};
use super::{Marker, log, terms};
use crate::machine::{self, Evidence, Held, Need, Repair, stand_ins};
use crate::{GradeError, Verdict};

/// A program that gets one of the first so many cases right is taken to run as its author meant it to.
const TRIAL_CASES: usize = 3;

/// How many sets of repairs are tried. Each costs a build.
const MOST_TRIALS: usize = 20;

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

    /// What the machine lacks, by the cases that cost points. A module may be imported only where it is used.
    pub(super) fn needs(&self, marker: &Marker<'_>, original: &Path, attempts: &[Attempt]) -> Vec<Need> {
        let lost = attempts.iter().filter(|attempt| attempt.result.scored && !attempt.is_right_somehow());
        let complaints: BTreeSet<&str> = lost
            .filter(|attempt| attempt.result.output.is_some())
            .map(|attempt| attempt.printed.as_str())
            .collect();
        let log = Vec::from_iter(complaints).join("\n");
        let (built, packages) = (self.bench.0.as_path(), &marker.packages);
        machine::absent_parts(&Evidence {
            original,
            built,
            program: None,
            log: &log,
            started: true,
            ignored_input: false,
            asked: &self.asked,
            packages,
        })
    }
}

/// A build with some repairs, and a first try of the program.
struct Trial {
    repairs: Vec<Repair>,
    built: Built,
    /// None if it works.
    failure: Option<Failure>,
}

#[derive(Default)]
struct Failure {
    /// What tells it from other failures.
    symptom: String,
    needs: Vec<Need>,
    remedies: Vec<Repair>,
}

struct Preparation<'a> {
    marker: &'a Marker<'a>,
    exam: &'a Exam,
    original: &'a Path,
    main: Option<MainFile>,
    work: &'a Path,
}

impl Marker<'_> {
    /// Builds a copy of the files in `original`, with whatever repairs that takes.
    pub(super) fn prepare(
        &self,
        exam: &Exam,
        original: &Path,
        notes: &mut Vec<String>,
    ) -> Result<Prepared, GradeError> {
        let main =
            match self.assignment.recipe.main.as_ref().map(|name| self.main_file(name, original, notes)) {
                Some(None) => return Ok(Prepared::Failed),
                main => main.flatten(),
            };
        let bench = self.bench();
        let preparation = Preparation { marker: self, exam, original, main, work: &bench.0 };
        let Trial { repairs, built, .. } = match preparation.search()? {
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

    /// Builds the work again as it is `ready`, in a folder that has seen no case.
    pub(super) fn afresh(&self, ready: &Ready, original: &Path) -> Result<Cell, GradeError> {
        let main = self
            .assignment
            .recipe
            .main
            .as_ref()
            .and_then(|name| self.main_file(name, original, &mut Vec::new()));
        Ok(self.build(original, main.as_ref(), &ready.bench.0, &ready.repairs)?.cell)
    }
}

impl Preparation<'_> {
    /// The fewest repairs first. One that changes the failure may uncover the need for another.
    ///
    /// Gives the trial to grade, whose build is the one in the folder; or what the machine lacks.
    fn search(&self) -> Result<Result<Trial, Vec<Need>>, GradeError> {
        let mut pending: VecDeque<Vec<Repair>> = [Vec::new()].into();
        let mut symptoms: BTreeSet<String> = BTreeSet::new();
        // Each with how many repairs it took to get there.
        let mut needs: Option<(usize, Vec<Need>)> = None;
        let (mut furthest, mut has_started): (Vec<Repair>, bool) = Default::default();
        let mut last: Option<Trial> = None;
        for _ in 0..MOST_TRIALS {
            let Some(repairs) = pending.pop_front() else { break };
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
                let untried = failure.remedies.into_iter().filter(|remedy| remedy.may_follow(repairs));
                pending.extend(untried.map(|remedy| [repairs.as_slice(), &[remedy]].concat()));
            }
            last = Some(trial);
        }
        match (needs, last) {
            (Some((_, needs)), _) => Ok(Err(needs)),
            (None, Some(last)) if last.repairs == furthest => Ok(Ok(last)),
            (None, _) => self.trial(furthest).map(Ok),
        }
    }

    fn hides_names(&self) -> bool {
        let pattern = self.marker.assignment.recipe.export_list.as_deref();
        self.main.as_ref().is_some_and(|main| main.without_exports(pattern).is_some())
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

    fn trial(&self, repairs: Vec<Repair>) -> Result<Trial, GradeError> {
        let built = self.marker.build(self.original, self.main.as_ref(), self.work, &repairs)?;
        let failure = self.failure(&built)?;
        Ok(Trial { repairs, built, failure })
    }

    fn failure(&self, built: &Built) -> Result<Option<Failure>, GradeError> {
        let Marker { assignment, packages, .. } = self.marker;
        let (Ok(build_log) | Err(build_log)) = &built.log;
        let (mut printed, mut ignored_input) = (String::new(), false);
        if let Some(command) = &built.command {
            let interview = Interview {
                marker: self.marker,
                exam: self.exam,
                command,
                missing: &built.missing,
                built: Some(&built.contents),
            };
            let open = self.exam.questions().iter().filter(|question| {
                !assignment.hides(&question.name, &question.tags)
                    && !question.expected.iter().all(Answer::is_silent)
            });
            let mut first = None;
            for question in open.take(TRIAL_CASES) {
                let attempt = interview.ask_submission(&built.cell, question)?;
                // No repair makes a program quicker or smaller.
                if attempt.is_right_somehow()
                    || !matches!(attempt.result.verdict, Verdict::Wrong | Verdict::Crash)
                {
                    return Ok(None);
                }
                first.get_or_insert(attempt);
            }
            let Some(first) = first else { return Ok(None) };
            (printed, ignored_input) = (first.printed, first.ignored_input);
        } else if build_log.ends_with(super::OUT_OF_TIME) {
            return Ok(Some(Failure::default()));
        }
        let program = self.marker.own_program()?.filter(|_| assignment.recipe.files.is_empty());
        let interpreter =
            program.as_ref().and_then(|program| machine::absent_interpreter(&self.work.join(program)));
        printed.extend(interpreter.map(|name| format!("\n{name}: not found")));
        // What a build complains of does not matter once its program has got as far as reading.
        let is_relevant = built.command.is_none() || ignored_input || built.log.is_err();
        let log = format!("{}\n{printed}", if is_relevant { build_log } else { "" });
        let evidence = Evidence {
            original: self.original,
            built: self.work,
            program: program.as_deref(),
            log: &log,
            started: built.command.is_some(),
            ignored_input,
            asked: &self.asked(&built.cell)?,
            packages,
        };
        let mut failure = Failure {
            symptom: format!(
                "{} {printed}",
                built.log.as_ref().map_or_else(|log| log::first_error(log), |_| String::new())
            ),
            needs: machine::needs(&evidence),
            remedies: machine::remedies(&evidence),
        };
        failure.symptom += if evidence.started { "started" } else { "" };
        failure.needs.extend(self.fault_of_containment(&log));
        failure.remedies.extend((!evidence.started && self.hides_names()).then_some(Repair::SeeUnexported));
        Ok(Some(failure))
    }

    fn fault_of_containment(&self, log: &str) -> Option<Need> {
        let refuses_moves = self.marker.sandbox.is_some_and(|sandbox| sandbox.protection().refuses_moves());
        let is_of_this_disk = |line: &str| !line.contains("/tmp/") && !line.contains("/dev/shm/");
        if log.contains("cross-device link") && refuses_moves {
            Some(Need::new(
                "Linux 5.19 or later, under which containment lets a file move between folders",
                None,
            ))
        } else {
            let is_full =
                log.lines().any(|line| line.contains("No space left on device") && is_of_this_disk(line));
            is_full.then(|| Need::new("room on the disk, which was full", None))
        }
    }

    /// Read from inside the cell, since the submission may have made that file a link to anything.
    fn asked(&self, cell: &Cell) -> Result<String, GradeError> {
        if self.work.join(stand_ins::ASKED).symlink_metadata().is_err() {
            return Ok(String::new());
        }
        let script = format!("[ -f {0} ] && cat {0}", stand_ins::ASKED);
        Ok(self.marker.run_script(cell, &script)?.unwrap_or_default())
    }
}
