//! Finding the proof of a Hoare triple in a file, and marking it.

mod credit;

use std::cmp::Reverse;

use whilst_core::ParseError;
use whilst_reason::{Change, Checked};
use whilst_render::Source;

use super::marker::{Marked, Marker};
use super::prose::{self, Excerpt, Paragraphs};
use super::texts::MarkedText;
use crate::assignment::proof::{ProofHomework, refusal};
use crate::{GradeError, Submission, scoring};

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
    marker: &Marker<'_>,
    source: Source<'_>,
) -> Result<MarkedText, GradeError> {
    let marked = File { homework, marker, source }.mark();
    marker.monitor.check().map_err(|_| GradeError::Interrupted)?;
    let is_wrong_guess = marked.as_ref().is_ok_and(|marks| !marks.causes.is_empty());
    Ok(MarkedText { marked, is_wrong_guess })
}

struct File<'a> {
    homework: &'a ProofHomework,
    marker: &'a Marker<'a>,
    source: Source<'a>,
}

impl File<'_> {
    fn mark(&self) -> Marked {
        let name = self.source.name;
        let whole = self.as_one_triple();
        if let Ok(attempt) = &whole
            && attempt.has_the_program()
        {
            return self.marks(attempt);
        }

        let mut attempts = self.as_several_triples();
        // The question may be copied out above its answer.
        attempts.retain(|attempt| !matches!(attempt.checked, Err(Change::Nothing)));
        let all: Vec<Submission> =
            attempts.iter().map(|attempt| self.marks(attempt)).collect::<Result<_, _>>()?;
        if all.windows(2).any(|pair| pair[0].score != pair[1].score) {
            return Err(
                format!("`{name}` has {} different proofs, and must be marked by hand", all.len()).into()
            );
        }
        match (all.into_iter().next(), whole) {
            (Some(marks), _) => Ok(marks),
            (None, Ok(attempt)) => self.marks(&attempt),
            (None, Err(why)) => {
                Err(format!("`{name}` cannot be read as a proof, and must be marked by hand: {why}").into())
            }
        }
    }

    /// The file with as little prose left out at its ends as can be, or why it cannot be read.
    fn as_one_triple(&self) -> Result<Attempt, String> {
        let mut errors: Vec<(Excerpt, ParseError)> = Vec::new();
        for excerpt in prose::excerpts(self.source.text) {
            match self.check(&excerpt) {
                Ok(checked) => return Ok(Attempt { excerpt, checked }),
                Err(error) => errors.push((excerpt, error)),
            }
        }
        let furthest = errors.iter().min_by_key(|(excerpt, error)| Reverse(excerpt.line_of(error)));
        Err(furthest.map(|(excerpt, error)| refusal(error, self.source_of(excerpt))).unwrap_or_default())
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
        Ok(self.homework.check(&self.homework.read(&excerpt.text)?, self.marker.monitor))
    }

    fn marks(&self, attempt: &Attempt) -> Marked {
        let (name, source) = (self.source.name, self.source_of(&attempt.excerpt));
        let mut marks = match &attempt.checked {
            Ok(steps) => credit::marks(self.homework, self.marker.assignment, steps, source)?,
            Err(Change::Unchecked(obstacle)) => {
                return Err(format!("`{name}` must be marked by hand, since {obstacle}").into());
            }
            Err(change @ Change::Restated) if !self.homework.is_decorated => {
                return Err(format!("`{name}` must be marked by hand, since {change}").into());
            }
            Err(change) => self.nothing(format!("`{name}` earns nothing, since {change}.")),
        };
        if marks.score < marks.max_score {
            marks.notes.extend(attempt.excerpt.note(name));
        }
        Ok(marks)
    }

    fn nothing(&self, why: String) -> Submission {
        scoring::build_failed(self.marker.assignment, vec![why])
    }

    fn source_of<'e>(&'e self, excerpt: &'e Excerpt) -> Source<'e> {
        Source { name: self.source.name, text: &excerpt.text }
    }
}
