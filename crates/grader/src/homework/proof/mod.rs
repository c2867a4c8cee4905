//! Finding the proof of a Hoare triple in a file, and marking it.
//!
//! The file may have prose around the proof, a copy of the question, or several proofs.

mod credit;
mod remarks;
mod tree;

use std::fmt::Display;

use whilst_core::{Monitor, ParseError};
use whilst_reason::{Change, Checked};
use whilst_render::Source;

use super::marked::Marked;
use super::prose::{self, Excerpt, Paragraphs};
use super::texts::{Content, MarkedText};
use crate::assignment::proof::{ProofHomework, refusal};
use crate::{Assignment, Submission, scoring};
use remarks::Remarks;
use tree::TreeFile;

/// Each run of paragraphs is tried as a proof, so their number is bounded.
const MOST_PARAGRAPHS: usize = 60;

/// A part of a file that reads as a triple, and what came of checking it.
struct Triple {
    excerpt: Excerpt,
    /// Its steps, or how it departs from the triple that was set.
    checked: Result<Vec<Checked>, Change>,
}

impl Triple {
    fn has_the_program(&self) -> bool {
        !matches!(self.checked, Err(Change::Program))
    }

    /// Whether it has the program, the precondition and the postcondition of the assignment.
    fn is_the_one_set(&self) -> bool {
        !matches!(self.checked, Err(Change::Program | Change::Precondition | Change::Postcondition))
    }

    /// Whether it is the question as it was set, with no assertion added.
    fn adds_nothing(&self) -> bool {
        matches!(self.checked, Err(Change::Nothing))
    }
}

pub(super) fn mark(
    homework: &ProofHomework,
    assignment: &Assignment,
    monitor: &Monitor,
    source: Source<'_>,
) -> MarkedText {
    match (TreeFile { homework, assignment, monitor, source }).mark() {
        Some(marked) => as_answer(marked),
        None => ProofFile { homework, assignment, monitor, source }.mark(),
    }
}

fn as_answer(marked: Marked) -> MarkedText {
    let is_wrong = marked.as_ref().is_ok_and(|marks| !marks.causes.is_empty());
    MarkedText { marked, content: if is_wrong { Content::WrongGuess } else { Content::Other } }
}

struct ProofFile<'a> {
    homework: &'a ProofHomework,
    assignment: &'a Assignment,
    monitor: &'a Monitor,
    source: Source<'a>,
}

impl ProofFile<'_> {
    fn mark(&self) -> MarkedText {
        let triples = match self.triples() {
            Ok(triples) => triples,
            Err(why) => {
                let name = self.source.name;
                let why = format!("`{name}` cannot be read as a proof, and must be marked by hand: {why}");
                return MarkedText { marked: Err(why.into()), content: Content::Unread };
            }
        };
        as_answer(self.common_marks(&triples))
    }

    /// The proofs in the file, or why it cannot be read.
    fn triples(&self) -> Result<Vec<Triple>, String> {
        let whole = self.as_one_triple();
        if !whole.as_ref().is_ok_and(Triple::has_the_program) {
            let mut several = self.as_several_triples();
            // The question may be copied out above its answer.
            several.retain(|triple| !triple.adds_nothing());
            if !several.is_empty() {
                return Ok(several);
            }
        }
        Ok(vec![whole?])
    }

    /// Several proofs get a mark only if it does not matter which is meant.
    fn common_marks(&self, triples: &[Triple]) -> Marked {
        let mut all: Vec<Submission> = Vec::new();
        for triple in triples {
            all.push(self.marks(triple)?);
        }
        if let Some(last) = all.pop()
            && all.iter().all(|other| other.score == last.score)
        {
            return Ok(last);
        }
        let name = self.source.name;
        let count = triples.len();
        Err(format!("`{name}` has {count} different proofs, and must be marked by hand").into())
    }

    /// The file with as little prose left out at its ends as can be, or why it cannot be read.
    fn as_one_triple(&self) -> Result<Triple, String> {
        let excerpts = prose::excerpts(self.source.text);
        let mut errors = Vec::new();
        for excerpt in &excerpts {
            match self.check(excerpt) {
                Ok(triple) => return Ok(triple),
                Err(error) => errors.push((excerpt, error)),
            }
        }
        match prose::furthest(errors) {
            Some((excerpt, error)) => Err(refusal(&error, self.source_of(excerpt))),
            None => Err(String::new()),
        }
    }

    /// Each longest run of paragraphs that is the triple that was set.
    fn as_several_triples(&self) -> Vec<Triple> {
        let paragraphs = Paragraphs::of(self.source.text);
        if paragraphs.count() > MOST_PARAGRAPHS {
            return Vec::new();
        }

        let mut triples = Vec::new();
        let mut start = 0;
        while start < paragraphs.count() {
            if let Some((triple, end)) = self.longest_triple(&paragraphs, start) {
                triples.push(triple);
                start = end;
            } else {
                start += 1;
            }
        }
        triples
    }

    /// The longest such run from the paragraph at `start`, and the index of the paragraph after it.
    fn longest_triple(&self, paragraphs: &Paragraphs<'_>, start: usize) -> Option<(Triple, usize)> {
        for end in (start + 1..=paragraphs.count()).rev() {
            if let Ok(triple) = self.check(&paragraphs.excerpt(start..end))
                && triple.is_the_one_set()
            {
                return Some((triple, end));
            }
        }
        None
    }

    fn check(&self, excerpt: &Excerpt) -> Result<Triple, ParseError> {
        let parsed = self.homework.read(&excerpt.text)?;
        Ok(Triple { excerpt: excerpt.clone(), checked: self.homework.check(&parsed, self.monitor) })
    }

    fn marks(&self, triple: &Triple) -> Marked {
        let name = self.source.name;
        let by_hand = |why: &dyn Display| Err(format!("`{name}` must be marked by hand, since {why}").into());
        let mut marks = match &triple.checked {
            Ok(steps) => {
                credit::marks(self.homework, self.assignment, steps, self.source_of(&triple.excerpt))?
            }
            Err(Change::Unchecked(obstacle)) => return by_hand(obstacle),
            Err(change @ Change::Reordered) => return by_hand(change),
            Err(change @ Change::Restated) if !self.homework.is_decorated => return by_hand(change),
            Err(change) => scoring::build_failed(
                self.assignment,
                vec![format!("`{name}` earns nothing, since {change}.")],
            ),
        };

        if marks.score < marks.max_score && self.may_go_on_in_remarks(triple) {
            return by_hand(
                &"a comment or the prose may state a part of the proof, which is not checked there",
            );
        }
        if let Some(note) = triple.excerpt.note(name, &marks) {
            marks.notes.push(note);
        }
        Ok(marks)
    }

    /// Whether what the proof lacks may be written beside it, where a person would give credit for it.
    fn may_go_on_in_remarks(&self, triple: &Triple) -> bool {
        if !triple.is_the_one_set() {
            return false;
        }
        let remarks = Remarks::of(&triple.excerpt, self.homework);
        if triple.adds_nothing() { remarks.may_be_the_answer() } else { remarks.may_complete_the_proof() }
    }

    fn source_of<'e>(&'e self, excerpt: &'e Excerpt) -> Source<'e> {
        Source { name: self.source.name, text: &excerpt.text }
    }
}
