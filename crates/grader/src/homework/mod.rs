//! Marking one submission, of any kind.

mod build;
mod causes;
mod conclude;
mod conform;
pub(crate) mod derivation;
mod find;
mod interview;
mod judge;
mod log;
mod prepare;
mod probe;
pub(crate) mod program;
mod select;
mod terms;
mod toolchain;
mod trial;

use std::ffi::OsString;
use std::path::Path;
use std::sync::RwLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use whilst_core::Monitor;
use whilst_languages::{Language, read_text};
use whilst_render::{Source, View};
use whilst_sandbox::{Bounds, Capture, Cell, End, Sandbox};

use crate::assignment::Work;
use crate::assignment::file::LARGEST_FILE;
use crate::intake::Settled;
use crate::machine::{self, Held, Packages};
use crate::{Assignment, CaseResult, GradeError, Submission, scoring};
use build::Bench;
pub use conform::{Candidate, conform};
use log::clipped;
use prepare::Prepared;
pub use select::{ConformOptions, list_cases};
pub(crate) use toolchain::check_toolchain;

/// How the log of a build ends that was stopped for its time.
const OUT_OF_TIME: &str = "\nerror: it ran out of time";

/// Of the files that could be homework of one text, how many are marked.
const MOST_TEXTS: usize = 8;

/// What the submissions of one run share.
pub(crate) struct Marker<'a> {
    pub(crate) assignment: &'a Assignment,
    /// None to run without containment.
    pub(crate) sandbox: Option<&'a Sandbox>,
    pub(crate) monitor: &'a Monitor,
    workshop: &'a Path,
    benches: AtomicUsize,
    pub(crate) packages: Packages,
    /// Held shared by every command, and alone by one that is tried again after a timeout.
    machine: RwLock<()>,
}

/// A submission's marks, or why it would be unfair to give any.
pub(crate) type Marked = Result<Submission, Held>;

impl<'a> Marker<'a> {
    pub(crate) fn new(
        assignment: &'a Assignment,
        sandbox: Option<&'a Sandbox>,
        monitor: &'a Monitor,
        workshop: &'a Path,
    ) -> Self {
        let packages = Packages::of(assignment);
        Marker {
            assignment,
            sandbox,
            monitor,
            workshop,
            benches: AtomicUsize::new(0),
            packages,
            machine: RwLock::new(()),
        }
    }

    fn bench(&self) -> Bench {
        Bench(self.workshop.join(format!("bench-{}", self.benches.fetch_add(1, Ordering::Relaxed))))
    }

    fn cell(&self, folder: &Path) -> Result<Cell, GradeError> {
        let cell = self.sandbox.map_or_else(|| Ok(Cell::open(folder)), |sandbox| sandbox.cell(folder))?;
        Ok(cell.with_quota(u64::from(self.assignment.limits.disk_mib) << 20))
    }

    fn run_once(
        &self,
        cell: &Cell,
        command: &[OsString],
        input: &[u8],
        bounds: &Bounds,
    ) -> Result<Capture, GradeError> {
        let _shared = self.machine.read();
        self.watched(cell, command, input, bounds)
    }

    /// Runs a command. After a timeout it gets the machine to itself and a second try.
    fn run(
        &self,
        cell: &Cell,
        command: &[OsString],
        input: &[u8],
        building: bool,
    ) -> Result<Capture, GradeError> {
        let bounds = self.assignment.bounds(building);
        let capture = self.run_once(cell, command, input, &bounds)?;
        if capture.end != End::Timeout {
            return Ok(capture);
        }
        let _alone = self.machine.write();
        self.watched(cell, command, input, &bounds)
    }

    fn watched(
        &self,
        cell: &Cell,
        command: &[OsString],
        input: &[u8],
        bounds: &Bounds,
    ) -> Result<Capture, GradeError> {
        let capture = cell.run(command, input, bounds, &|| self.monitor.check().is_err())?;
        // Ctrl-C may have reached the command first, and that must not count as its crash.
        self.monitor.check().map(|()| capture).map_err(|_| GradeError::Interrupted)
    }

    /// What a script printed, as an error if it failed.
    fn run_script(&self, cell: &Cell, script: &str) -> Result<terms::Log, GradeError> {
        let [shell, flag] = if cfg!(windows) { ["cmd", "/C"] } else { ["/bin/sh", "-c"] };
        let capture = self.run(cell, &[shell, flag, script].map(OsString::from), b"", true)?;
        let log = log::ends(&capture.stdout) + &log::ends(&capture.stderr);
        Ok(match capture.end {
            End::Exited(0) => Ok(log),
            End::Exited(_) => Err(log),
            End::Timeout => Err(log + OUT_OF_TIME),
            End::Memory => Err(log + "\nerror: it ran out of memory"),
            End::Disk => Err(log
                + &format!("\nerror: its files came to more than {} MiB", self.assignment.limits.disk_mib)),
            _ => Err(log + "\nerror: it printed too much, or started too many processes"),
        })
    }

    /// Marks one student's files. `so_far` sees the cases after each one.
    pub(crate) fn mark(
        &self,
        settled: Settled,
        so_far: &dyn Fn(&[CaseResult]),
    ) -> Result<Marked, GradeError> {
        let Settled { folder, notes, unopened } = settled;
        let marked = self.mark_files(&folder, notes, so_far)?;
        Ok(marked.and_then(|submission| {
            unopened.filter(|_| submission.score == 0.0).map_or(Ok(submission), |why| Err(why.into()))
        }))
    }

    fn mark_files(
        &self,
        folder: &Path,
        mut notes: Vec<String>,
        so_far: &dyn Fn(&[CaseResult]),
    ) -> Result<Marked, GradeError> {
        let exam = match &self.assignment.work {
            Work::Program(homework) => {
                return self.best_text(folder, notes, |source| homework.mark(self, source)).map(Ok);
            }
            Work::Derivation(homework) => {
                return self.best_text(folder, notes, |source| homework.mark(self, source)).map(Ok);
            }
            Work::Interpreter(exam) => exam,
        };
        let mut ready = match self.prepare(exam, folder, &mut notes)? {
            Prepared::Ready(ready) => ready,
            Prepared::Failed => return Ok(Ok(scoring::build_failed(self.assignment, notes))),
            Prepared::Held(held) => return Ok(Err(held)),
        };
        let mut attempts = ready.interview(self, exam).ask_in_turn(&ready.cell, &mut notes, so_far)?;
        // Code for Python 2 can get far under Python 3 before that shows.
        match machine::other_python(&prepare::complaints(&attempts)) {
            Some(Err(need)) => return Ok(Err(vec![need].into())),
            Some(Ok(repair)) if let Some(other) = self.repaired(&ready, folder, repair.clone())? => {
                let again = other.interview(self, exam).ask_in_turn(&other.cell, &mut Vec::new(), &|_| {})?;
                let [before, after] = [&attempts, &again]
                    .map(|all| all.iter().filter(|attempt| attempt.is_right_somehow()).count());
                if after > before {
                    notes.push(repair.note());
                    (*ready, attempts) = (other, again);
                }
            }
            _ => {}
        }
        let interview = ready.interview(self, exam);
        let needs = ready.needs(self, folder, &attempts);
        if !needs.is_empty() {
            return Ok(Err(needs.into()));
        }
        let verdicts = interview.verdicts(attempts);
        let cases = verdicts.cases();
        so_far(&cases);
        // The interpreter could have kept the hidden cases, to print them in what its author will see.
        let may_leak = cases.iter().any(|case| case.hidden)
            && cases.iter().any(|case| case.scored && !case.hidden && !case.passed());
        let fresh = may_leak.then(|| self.afresh(&ready, folder)).transpose()?;
        let submission = interview.conclude(fresh.as_ref().unwrap_or(&ready.cell), verdicts, notes)?;
        Ok(Ok(Submission { not_installed: ready.requests(), ..submission }))
    }

    /// Marks homework that is one file of text. A name says too little of which that is, so the marks decide.
    fn best_text(
        &self,
        folder: &Path,
        mut notes: Vec<String>,
        mark: impl Fn(Source<'_>) -> Result<Submission, GradeError>,
    ) -> Result<Submission, GradeError> {
        let mut candidates = find::candidates(&self.assignment.recipe, folder);
        let mut marked: Vec<Submission> = Vec::new();
        for file in candidates.iter().take(MOST_TEXTS) {
            let name = file.display().to_string();
            marked.push(match read_text(&folder.join(file), LARGEST_FILE) {
                Ok(text) => mark(Source { name: &name, text: &text })?,
                Err(cause) => {
                    scoring::build_failed(self.assignment, vec![format!("`{name}` cannot be read: {cause}.")])
                }
            });
        }
        let Some((index, mut best)) =
            marked.into_iter().enumerate().rev().max_by(|(_, a), (_, b)| a.score.total_cmp(&b.score))
        else {
            notes.push(find::absence("file with a name that the assignment expects", folder));
            return Ok(scoring::build_failed(self.assignment, notes));
        };
        let chosen = candidates.remove(index);
        if !candidates.is_empty() {
            notes.push(format!(
                "Graded `{}`, which earns most, and not {}.",
                chosen.display(),
                crate::files::listed(&candidates)
            ));
        }
        best.notes.splice(0..0, notes);
        Ok(best)
    }
}

fn language_view<'a>(source: Source<'a>, language: &'a Language) -> View<'a> {
    View::new(source, language.dialect, &language.settings, &language.notation)
}
