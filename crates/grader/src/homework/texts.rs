//! Marking homework that is one file of text, where a student has handed in several.

use std::path::{Path, PathBuf};

use whilst_languages::{FileError, read_text};
use whilst_render::Source;
use whilst_syntax::DecodeError;

use super::find;
use super::marker::{Marked, Marker};
use crate::assignment::Work;
use crate::assignment::file::LARGEST_FILE;
use crate::intake::names::without_copy_number;
use crate::machine::Held;
use crate::{GradeError, Submission, files, scoring};

/// Of the files that could be the homework, how many are marked.
const MOST_TEXTS: usize = 8;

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

impl Marker<'_> {
    /// A name says too little of which file is the homework, so the marks decide.
    pub(super) fn best_text(
        &self,
        folder: &Path,
        mut notes: Vec<String>,
        mark: impl Fn(Source<'_>) -> Result<MarkedText, GradeError>,
    ) -> Result<Marked, GradeError> {
        let mut candidates = find::candidates(&self.assignment.recipe, folder);
        let mut all: Vec<Submission> = Vec::new();
        let mut wrong_guesses: Vec<(&PathBuf, f64)> = Vec::new();
        let mut held: Vec<(Held, Content)> = Vec::new();
        for file in candidates.iter().take(MOST_TEXTS) {
            let name = file.display().to_string();
            let text = match read_text(&folder.join(file), LARGEST_FILE) {
                Ok(text) => mark(Source { name: &name, text: &text })?,
                Err(cause) => MarkedText { marked: self.unreadable(&name, &cause), content: Content::Unread },
            };
            let marks = text.marked.unwrap_or_else(|why| {
                held.push((why, text.content));
                scoring::build_failed(self.assignment, Vec::new())
            });
            if text.content == Content::WrongGuess && !files::is_stale(file) {
                wrong_guesses.push((file, marks.score));
            }
            all.push(marks);
        }
        let Some((index, mut best)) =
            all.into_iter().enumerate().rev().max_by(|(_, a), (_, b)| a.score.total_cmp(&b.score))
        else {
            notes.push(find::absence("file with a name that the assignment expects", folder));
            return Ok(Ok(scoring::build_failed(self.assignment, notes)));
        };
        // A file without a mark might have earned more than the best of the others.
        let matters = |content: Content| {
            best.score == 0.0 || (content != Content::Unread && best.score < best.max_score)
        };
        if let Some((why, _)) = held.into_iter().find(|&(_, content)| matters(content)) {
            return Ok(Err(why));
        }
        let rivals =
            wrong_guesses.into_iter().filter(|&(_, score)| score < best.score).map(|(file, _)| file.clone());
        if let Some(why) = doubt(&candidates[index], rivals.collect()) {
            return Ok(Err(why));
        }
        let chosen = candidates.remove(index);
        if !candidates.is_empty() {
            notes.push(format!(
                "Graded `{}`, which earns most, and not {}.",
                chosen.display(),
                files::listed(&candidates)
            ));
        }
        best.notes.splice(0..0, notes);
        Ok(Ok(best))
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

/// One draft may lie beside an answer. With more `rivals`, or one from the same file, the `best` may be a lucky guess.
/// The blocks of a Markdown file have been laid out as its numbered copies.
fn doubt(best: &Path, rivals: Vec<PathBuf>) -> Option<Held> {
    let origin = |file: &Path| without_copy_number(&files::name_of(file));
    let is_doubtful = rivals.len() > 1 || rivals.iter().any(|rival| origin(rival) == origin(best));
    if !is_doubtful {
        return None;
    }
    let (best, rivals) = (best.display(), files::listed(&rivals));
    Some(format!("the answer in `{best}` differs from that in {rivals}, so it must be marked by hand").into())
}
