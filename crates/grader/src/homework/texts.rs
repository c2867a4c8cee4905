//! Marking homework that is one file of text, where a student has handed in several.
//!
//! A name says too little about which file is the homework, so each is marked and the best counts. That must
//! neither reward a pile of guesses nor pass over a file that only a person can mark.

use std::path::{Path, PathBuf};

use whilst_core::Monitor;
use whilst_languages::{FileError, read_text};
use whilst_render::Source;
use whilst_syntax::DecodeError;

use super::marked::Marked;
use crate::assignment::Work;
use crate::assignment::file::LARGEST_FILE;
use crate::building::find;
use crate::intake::names::without_copy_number;
use crate::need::Held;
use crate::{Assignment, GradeError, Submission, files, scoring};

/// Of the files that could be the homework, how many are marked.
pub(super) const MOST_TEXTS: usize = 8;

/// What comes of one file.
pub(super) struct MarkedText {
    pub(super) marked: Marked,
    pub(super) content: Content,
}

/// What a file has turned out to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// It cannot be read, and so may be the work or a remark on it.
    Unread,
    /// A written answer to the question that claims something false. A program is never taken for a guess,
    /// since no guess passes its cases.
    WrongGuess,
    Other,
}

/// One of a student's files, after marking.
struct MarkedFile {
    path: PathBuf,
    content: Content,
    /// No points, if it is held.
    marks: Submission,
    /// Why it has no mark.
    held: Option<Held>,
}

impl MarkedFile {
    /// Whether a person who marked it might give more than the `best` of the files has.
    fn might_beat(&self, best: &Submission) -> bool {
        best.score == 0.0 || (self.content != Content::Unread && best.score < best.max_score)
    }

    /// Whether it gives another answer than the `best`, and is not called a draft or the like.
    fn is_rival_of(&self, best: &Submission) -> bool {
        self.content == Content::WrongGuess && !files::is_stale(&self.path) && self.marks.score < best.score
    }
}

/// The files of one student.
pub(super) struct Texts<'a> {
    pub(super) assignment: &'a Assignment,
    pub(super) monitor: &'a Monitor,
    pub(super) folder: &'a Path,
}

impl Texts<'_> {
    /// The marks of the file that earns most under `mark`. The `notes` so far go before its own.
    pub(super) fn mark_best(
        &self,
        mut notes: Vec<String>,
        mark: impl Fn(Source<'_>) -> MarkedText,
    ) -> Result<Marked, GradeError> {
        let mut candidates = find::candidates(&self.assignment.recipe, self.folder);
        let mut all: Vec<MarkedFile> = Vec::new();
        for path in candidates.iter().take(MOST_TEXTS) {
            all.push(self.mark_file(path, &mark)?);
        }

        // `max_by` takes the last of equals, and here the likeliest file should win.
        let by_score = |one: &&MarkedFile, other: &&MarkedFile| one.marks.score.total_cmp(&other.marks.score);
        let Some(best) = all.iter().rev().max_by(by_score) else {
            notes.push(find::note_on_absence("file with a name that the assignment expects", self.folder));
            return Ok(Ok(scoring::build_failed(self.assignment, notes)));
        };
        if let Some(held) = held_for_another_file(best, &all).or_else(|| held_for_guessing(best, &all)) {
            return Ok(Err(held));
        }

        candidates.retain(|path| *path != best.path);
        if !candidates.is_empty() {
            let others = files::listed(&candidates);
            notes.push(format!("Graded `{}`, which earns most, and not {others}.", best.path.display()));
        }
        notes.extend_from_slice(&best.marks.notes);
        Ok(Ok(Submission { notes, ..best.marks.clone() }))
    }

    fn mark_file(
        &self,
        path: &Path,
        mark: impl Fn(Source<'_>) -> MarkedText,
    ) -> Result<MarkedFile, GradeError> {
        let name = path.display().to_string();
        let MarkedText { marked, content } = match read_text(&self.folder.join(path), LARGEST_FILE) {
            Ok(text) => {
                let marked = mark(Source { name: &name, text: &text });
                // Marking that was interrupted gives failures that are not the student's.
                self.monitor.check().map_err(|_| GradeError::Interrupted)?;
                marked
            }
            Err(cause) => MarkedText { marked: self.unreadable(&name, &cause), content: Content::Unread },
        };

        let (marks, held) = match marked {
            Ok(marks) => (marks, None),
            Err(held) => (scoring::build_failed(self.assignment, Vec::new()), Some(held)),
        };
        Ok(MarkedFile { path: path.to_owned(), content, marks, held })
    }

    /// Written work may well be handed in as a picture, and a program in a word processor's file.
    fn unreadable(&self, name: &str, cause: &FileError) -> Marked {
        let is_written = !matches!(self.assignment.work, Work::Program(_));
        let may_be_work = match cause {
            FileError::Decode(DecodeError::Empty) => false,
            FileError::Decode(DecodeError::Document(_)) => true,
            _ => is_written,
        };
        if may_be_work {
            return Err(format!("`{name}` cannot be read, and must be marked by hand: {cause}").into());
        }
        Ok(scoring::build_failed(self.assignment, vec![format!("`{name}` cannot be read: {cause}.")]))
    }
}

/// The text of a file that `file` includes by `name`. It must be in the folder of `file`, or below that.
pub(super) fn read_beside(file: &Path, name: &str) -> Option<String> {
    let folder = file.parent()?.canonicalize().ok()?;
    let path = folder.join(name).canonicalize().ok()?;
    if !path.starts_with(&folder) || !path.is_file() {
        return None;
    }
    read_text(&path, LARGEST_FILE).ok()
}

/// A file without a mark holds up the student, if it might have earned more than the `best`.
fn held_for_another_file(best: &MarkedFile, all: &[MarkedFile]) -> Option<Held> {
    all.iter().filter(|file| file.might_beat(&best.marks)).find_map(|file| file.held.clone())
}

/// One wrong draft may lie beside an answer. With more, or one from the same file, the `best` may be a lucky guess.
fn held_for_guessing(best: &MarkedFile, all: &[MarkedFile]) -> Option<Held> {
    let rivals: Vec<PathBuf> =
        all.iter().filter(|file| file.is_rival_of(&best.marks)).map(|file| file.path.clone()).collect();

    // Intake has laid out the blocks of a Markdown file as numbered copies of it.
    let origin = |path: &Path| without_copy_number(&files::name_of(path));
    let is_doubtful = rivals.len() > 1 || rivals.iter().any(|rival| origin(rival) == origin(&best.path));
    if !is_doubtful {
        return None;
    }

    let best = best.path.display();
    let rivals = files::listed(&rivals);
    Some(format!("the answer in `{best}` differs from that in {rivals}, so it must be marked by hand").into())
}
