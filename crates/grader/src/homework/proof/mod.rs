//! Finding the proof of a Hoare triple in a file, and marking it.

mod credit;
mod remarks;

use whilst_core::ParseError;
use whilst_reason::{Change, Checked};
use whilst_render::Source;

use super::prose::{self, Excerpt, Paragraphs};
use super::texts::{Content, MarkedText};
use crate::assignment::proof::{ProofHomework, refusal};
use crate::homework::marked::Marked;
use crate::running::executor::Executor;
use crate::{GradeError, Submission, scoring};
use remarks::Remarks;

/// Each run of paragraphs is tried as a proof, so their number is bounded.
const MOST_PARAGRAPHS: usize = 60;

/// A part of a file that reads as a triple, and what came of checking it.
struct Attempt {
    excerpt: Excerpt,
    checked: Result<Vec<Checked>, Change>,
}

impl Attempt {
    fn has_the_program(&self) -> bool {
        !matches!(self.checked, Err(Change::Program))
    }

    fn has_the_triple(&self) -> bool {
        !matches!(self.checked, Err(Change::Program | Change::Precondition | Change::Postcondition))
    }
}

pub(super) fn mark(
    homework: &ProofHomework,
    executor: &Executor<'_>,
    source: Source<'_>,
) -> Result<MarkedText, GradeError> {
    let marked = File { homework, executor, source }.mark();
    executor.monitor.check().map_err(|_| GradeError::Interrupted)?;
    Ok(marked)
}

struct File<'a> {
    homework: &'a ProofHomework,
    executor: &'a Executor<'a>,
    source: Source<'a>,
}

impl File<'_> {
    fn mark(&self) -> MarkedText {
        let attempts = match self.attempts() {
            Ok(attempts) => attempts,
            Err(why) => {
                let name = self.source.name;
                let why = format!("`{name}` cannot be read as a proof, and must be marked by hand: {why}");
                return MarkedText { marked: Err(why.into()), content: Content::Unread };
            }
        };
        let marked = self.common_marks(&attempts);
        let is_wrong = marked.as_ref().is_ok_and(|marks| !marks.causes.is_empty());
        MarkedText { marked, content: if is_wrong { Content::WrongGuess } else { Content::Other } }
    }

    /// The proofs in the file, or why it cannot be read.
    fn attempts(&self) -> Result<Vec<Attempt>, String> {
        let whole = self.as_one_triple();
        if !whole.as_ref().is_ok_and(Attempt::has_the_program) {
            let mut several = self.as_several_triples();
            // The question may be copied out above its answer.
            several.retain(|attempt| !matches!(attempt.checked, Err(Change::Nothing)));
            if !several.is_empty() {
                return Ok(several);
            }
        }
        Ok(vec![whole?])
    }

    /// Several proofs get a mark only if it does not matter which is meant.
    fn common_marks(&self, attempts: &[Attempt]) -> Marked {
        let mut all: Vec<Submission> =
            attempts.iter().map(|attempt| self.marks(attempt)).collect::<Result<_, _>>()?;
        match all.pop() {
            Some(last) if all.iter().all(|other| other.score == last.score) => Ok(last),
            _ => {
                let (name, count) = (self.source.name, attempts.len());
                Err(format!("`{name}` has {count} different proofs, and must be marked by hand").into())
            }
        }
    }

    /// The file with as little prose left out at its ends as can be, or why it cannot be read.
    fn as_one_triple(&self) -> Result<Attempt, String> {
        let excerpts = prose::excerpts(self.source.text);
        let mut errors = Vec::new();
        for excerpt in &excerpts {
            match self.check(excerpt) {
                Ok(checked) => return Ok(Attempt { excerpt: excerpt.clone(), checked }),
                Err(error) => errors.push((excerpt, error)),
            }
        }
        let furthest = prose::furthest(errors);
        Err(furthest.map(|(excerpt, error)| refusal(&error, self.source_of(excerpt))).unwrap_or_default())
    }

    /// Each longest run of paragraphs that is the triple that was set.
    fn as_several_triples(&self) -> Vec<Attempt> {
        let paragraphs = Paragraphs::of(self.source.text);
        let count = paragraphs.count();
        let mut attempts = Vec::new();
        let mut start = 0;
        while start < count && count <= MOST_PARAGRAPHS {
            let longest = (start + 1..=count).rev().find_map(|end| {
                let excerpt = paragraphs.excerpt(start..end);
                let attempt = Attempt { checked: self.check(&excerpt).ok()?, excerpt };
                attempt.has_the_triple().then_some((attempt, end))
            });
            match longest {
                Some((attempt, end)) => {
                    attempts.push(attempt);
                    start = end;
                }
                None => start += 1,
            }
        }
        attempts
    }

    fn check(&self, excerpt: &Excerpt) -> Result<Result<Vec<Checked>, Change>, ParseError> {
        Ok(self.homework.check(&self.homework.read(&excerpt.text)?, self.executor.monitor))
    }

    fn marks(&self, attempt: &Attempt) -> Marked {
        let (name, source) = (self.source.name, self.source_of(&attempt.excerpt));
        let mut marks = match &attempt.checked {
            Ok(steps) => credit::marks(self.homework, self.executor.assignment, steps, source)?,
            Err(Change::Unchecked(obstacle)) => {
                return Err(format!("`{name}` must be marked by hand, since {obstacle}").into());
            }
            Err(change @ Change::Reordered) => {
                return Err(format!("`{name}` must be marked by hand, since {change}").into());
            }
            Err(change @ Change::Restated) if !self.homework.is_decorated => {
                return Err(format!("`{name}` must be marked by hand, since {change}").into());
            }
            Err(change) => self.nothing(format!("`{name}` earns nothing, since {change}.")),
        };
        if marks.score < marks.max_score {
            let remarks = Remarks::of(&attempt.excerpt, self.homework);
            let adds_nothing = matches!(attempt.checked, Err(Change::Nothing));
            let is_elsewhere =
                if adds_nothing { remarks.may_be_the_answer() } else { remarks.may_complete_the_proof() };
            if is_elsewhere && attempt.has_the_triple() {
                let why = "a comment or the prose may state a part of the proof, which is not checked there";
                return Err(format!("`{name}` must be marked by hand, since {why}").into());
            }
        }
        marks.notes.extend(attempt.excerpt.note(name, &marks));
        Ok(marks)
    }

    fn nothing(&self, why: String) -> Submission {
        scoring::build_failed(self.executor.assignment, vec![why])
    }

    fn source_of<'e>(&'e self, excerpt: &'e Excerpt) -> Source<'e> {
        Source { name: self.source.name, text: &excerpt.text }
    }
}
