//! Marking one submission, of any kind.

mod build;
mod causes;
mod conform;
pub(crate) mod derivation;
mod find;
mod interview;
pub(crate) mod program;
mod select;

use std::path::Path;
use std::sync::RwLock;

use whilst_core::Monitor;
use whilst_languages::{Language, read_text};
use whilst_render::{Source, View};
use whilst_sandbox::{Cell, Sandbox};

use crate::assignment::Work;
use crate::assignment::file::LARGEST_FILE;
use crate::intake::Settled;
use crate::{Assignment, CaseResult, GradeError, Submission, scoring};
pub(crate) use build::check_toolchain;
pub use conform::{Candidate, conform};
use interview::Interview;
pub use select::{ConformOptions, list_cases};

/// Of the files that could be homework of one text, how many are marked.
const MOST_TEXTS: usize = 8;

/// What the submissions of one run share.
pub(crate) struct Marker<'a> {
    pub(crate) assignment: &'a Assignment,
    /// None to run without containment.
    pub(crate) sandbox: Option<&'a Sandbox>,
    pub(crate) monitor: &'a Monitor,
    /// Held shared by every command, and alone by one that is tried again after a timeout.
    machine: RwLock<()>,
}

/// A submission's marks, or why it would be unfair to give any.
pub(crate) type Marked = Result<Submission, String>;

impl<'a> Marker<'a> {
    pub(crate) fn new(
        assignment: &'a Assignment,
        sandbox: Option<&'a Sandbox>,
        monitor: &'a Monitor,
    ) -> Self {
        Marker { assignment, sandbox, monitor, machine: RwLock::new(()) }
    }

    fn cell(&self, folder: &Path) -> Result<Cell, GradeError> {
        Ok(self.sandbox.map_or_else(|| Ok(Cell::open(folder)), |sandbox| sandbox.cell(folder))?)
    }

    /// Marks the files in `folder`, which it may change. `so_far` sees the cases after each one.
    pub(crate) fn mark(
        &self,
        settled: Settled,
        so_far: &dyn Fn(&[CaseResult]),
    ) -> Result<Marked, GradeError> {
        let Settled { folder, notes, unopened } = settled;
        let marked = self.mark_files(&folder, notes, so_far)?;
        Ok(marked
            .and_then(|submission| unopened.filter(|_| submission.score == 0.0).map_or(Ok(submission), Err)))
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
        let (cell, built) = match self.build(folder, &mut notes)? {
            Ok(ready) => ready,
            Err(log) => {
                return Ok(build::blame_machine(&log, self.sandbox)
                    .map_or_else(|| Ok(scoring::build_failed(self.assignment, notes)), Err));
            }
        };
        let interview = Interview { marker: self, exam, command: &built.command, missing: &built.missing };
        let attempts = interview.ask_in_turn(&cell, so_far)?;
        let first_output =
            attempts.first().and_then(|attempt| attempt.result.output.clone()).unwrap_or_default();
        let submission = interview.conclude(attempts, notes, &[]);
        let excuse = build::blame_machine(&(built.log + &first_output), self.sandbox)
            .filter(|_| !submission.cases.iter().any(CaseResult::passed));
        Ok(excuse.map_or(Ok(submission), Err))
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
                find::listed(&candidates)
            ));
        }
        best.notes.splice(0..0, notes);
        Ok(best)
    }
}

/// The last lines of what a program printed, as text that is safe to show.
fn excerpt(bytes: &[u8], most_lines: usize) -> String {
    const ENOUGH_BYTES: usize = 16 << 10;
    let tail =
        String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(ENOUGH_BYTES)..]).replace("\r\n", "\n");
    // Node and the JVM print their message above the stack.
    let is_frame = |line: &&str| line.starts_with([' ', '\t']) && line.trim_start().starts_with("at ");
    let lines: Vec<String> = tail.trim().lines().filter(|line| !is_frame(line)).map(clipped).collect();
    lines[lines.len().saturating_sub(most_lines)..].join("\n")
}

/// One line of a student's, safe to show and of a length to read.
fn clipped(line: &str) -> String {
    const LONGEST: usize = 400;
    let end = line.floor_char_boundary(LONGEST);
    whilst_render::printable(&line[..end]).replace(['\n', '\t'], " ")
        + if end < line.len() { "…" } else { "" }
}

fn language_view<'a>(source: Source<'a>, language: &'a Language) -> View<'a> {
    View::new(source, language.dialect, &language.settings, &language.notation)
}
