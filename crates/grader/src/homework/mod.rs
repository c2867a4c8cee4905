//! Marking one submission, of any kind.

mod build;
mod causes;
mod conform;
pub(crate) mod derivation;
mod interview;
pub(crate) mod program;

use std::path::Path;
use std::sync::RwLock;

use whilst_core::Monitor;
use whilst_sandbox::{Cell, Sandbox};

use crate::assignment::Work;
use crate::{Assignment, CaseResult, GradeError, Submission, scoring};
pub(crate) use build::check_toolchain;
pub use conform::{Candidate, ConformOptions, conform};
use interview::Interview;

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
        folder: &Path,
        mut notes: Vec<String>,
        so_far: &dyn Fn(&[CaseResult]),
    ) -> Result<Marked, GradeError> {
        let exam = match &self.assignment.work {
            Work::Program(homework) => return Ok(Ok(homework.mark(self, folder, notes)?)),
            Work::Derivation(homework) => return Ok(Ok(homework.mark(self, folder, notes)?)),
            Work::Interpreter(exam) => exam,
        };
        let (cell, built) = match self.build(folder, &mut notes)? {
            Ok(ready) => ready,
            Err(log) => {
                return Ok(build::blame_machine(&log)
                    .map_or_else(|| Ok(scoring::build_failed(self.assignment, notes)), Err));
            }
        };
        let interview = Interview { marker: self, exam, command: &built.command, missing: &built.missing };
        let attempts = interview.ask_in_turn(&cell, so_far)?;
        let first_output =
            attempts.first().and_then(|attempt| attempt.result.output.clone()).unwrap_or_default();
        let submission = interview.conclude(attempts, notes, &[]);
        let excuse = build::blame_machine(&(built.log + &first_output))
            .filter(|_| !submission.cases.iter().any(CaseResult::passed));
        Ok(excuse.map_or(Ok(submission), Err))
    }
}

/// The last lines of what a program printed, as text that is safe to show.
fn excerpt(bytes: &[u8], most_lines: usize) -> String {
    let tail =
        String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(200 * most_lines)..]).replace("\r\n", "\n");
    let lines: Vec<String> = tail.trim().lines().map(clipped).collect();
    lines[lines.len().saturating_sub(most_lines)..].join("\n")
}

/// One line of a student's, safe to show and of a length to read.
fn clipped(line: &str) -> String {
    const LONGEST: usize = 400;
    let end = line.floor_char_boundary(LONGEST);
    whilst_render::printable(&line[..end]).replace(['\n', '\t'], " ")
        + if end < line.len() { "…" } else { "" }
}

/// The name and the text of homework that is one file of text.
fn read_homework(
    assignment: &Assignment,
    folder: &Path,
    notes: &mut Vec<String>,
) -> Result<(String, String), String> {
    let file = build::find_main(&assignment.recipe, folder, notes).ok_or("No file was handed in.")?;
    let name = file.display().to_string();
    let text = whilst_languages::read_text(&folder.join(file), crate::assignment::file::LARGEST_FILE);
    text.map_err(|cause| format!("`{name}` cannot be read: {cause}.")).map(|text| (name, text))
}
