//! Marking homework that is one file of text, where a student has handed in several.

use std::path::{Path, PathBuf};

use whilst_languages::{FileError, read_text};
use whilst_render::Source;
use whilst_syntax::DecodeError;

use crate::assignment::Work;
use crate::assignment::file::LARGEST_FILE;
use crate::building::find;
use crate::homework::marked::Marked;
use crate::intake::names::without_copy_number;
use crate::machine::Held;
use crate::running::executor::Executor;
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

/// One of a student's files, after marking.
struct Tried {
    file: PathBuf,
    content: Content,
    /// No points, if it is held.
    marks: Submission,
    /// Why it has no mark.
    held: Option<Held>,
}

impl Tried {
    /// Whether a person who marked it might give more than the `best` of the files has.
    fn might_beat(&self, best: &Submission) -> bool {
        best.score == 0.0 || (self.content != Content::Unread && best.score < best.max_score)
    }

    fn is_rival_of(&self, best: &Submission) -> bool {
        self.content == Content::WrongGuess && !files::is_stale(&self.file) && self.marks.score < best.score
    }
}

impl Executor<'_> {
    /// A name says too little of which file is the homework, so the marks decide.
    pub(super) fn best_text(
        &self,
        folder: &Path,
        mut notes: Vec<String>,
        mark: impl Fn(Source<'_>) -> Result<MarkedText, GradeError>,
    ) -> Result<Marked, GradeError> {
        let mut candidates = find::candidates(&self.assignment.recipe, folder);
        let mut all: Vec<Tried> = Vec::new();
        for file in candidates.iter().take(MOST_TEXTS) {
            let name = file.display().to_string();
            let text = match read_text(&folder.join(file), LARGEST_FILE) {
                Ok(text) => mark(Source { name: &name, text: &text })?,
                Err(cause) => MarkedText { marked: self.unreadable(&name, &cause), content: Content::Unread },
            };
            let (marks, held) = match text.marked {
                Ok(marks) => (marks, None),
                Err(why) => (scoring::build_failed(self.assignment, Vec::new()), Some(why)),
            };
            all.push(Tried { file: file.clone(), content: text.content, marks, held });
        }
        let by_score = |&one: &usize, &other: &usize| all[one].marks.score.total_cmp(&all[other].marks.score);
        let Some(index) = (0..all.len()).rev().max_by(by_score) else {
            notes.push(find::absence("file with a name that the assignment expects", folder));
            return Ok(Ok(scoring::build_failed(self.assignment, notes)));
        };
        let mut best = all[index].marks.clone();
        let mut rivals: Vec<PathBuf> = Vec::new();
        for tried in all {
            if tried.is_rival_of(&best) {
                rivals.push(tried.file.clone());
            }
            if tried.might_beat(&best)
                && let Some(why) = tried.held
            {
                return Ok(Err(why));
            }
        }
        if let Some(why) = doubt(&candidates[index], rivals) {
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
