//! The plainest uses of a construct, from which all its other cases grow.
//!
//! Some constructs do nothing alone: `Break` needs a loop around it, a call needs a declaration before it, and a
//! field needs a record in it. So if plain instances fail, every other construct is tried in each of those places.

use whilst_core::signature::Kind;

use super::composer::Piece;
use super::draft::{Draft, keeps_count};
use super::edits::phrase_holes;
use super::sieve::{Candidate, Sieve, Topic, Tried};
use super::uses::Use;
use crate::AdoptionError;
use crate::grammar::{FormId, Phrase};

const PLAIN_SAMPLES: usize = 160;
const PLAIN_CASES: usize = 30;
const PLAIN_ERRORS: usize = 4;

/// So many instances have any condition. If the construct is a loop, some of those will hang.
const UNCOUNTED_SAMPLES: usize = 10;

/// A construct with fewer uses that work than this needs some other one.
const ENOUGH: usize = 1;

const SAMPLES_FOR_A_HOME: usize = 40;
const CASES_FOR_A_HOME: usize = 12;

/// A program in which a construct does something.
#[derive(Clone)]
pub(super) struct Seed {
    pub(super) draft: Draft,
    pub(super) piece: Piece,
}

impl Sieve<'_> {
    pub(super) fn seeds(&mut self, form: FormId) -> Result<Vec<Seed>, AdoptionError> {
        let hangs = self.solution.hangs.get();
        let uncounted = self.plain_candidates(form, self.samples(UNCOUNTED_SAMPLES), false);
        let mut tried = self.try_out(uncounted)?;
        let is_loop = self.solution.hangs.get() > hangs;
        let counted = self.plain_candidates(form, self.samples(PLAIN_SAMPLES), true);
        tried.extend(self.try_out(counted)?);

        // A statement that does nothing, such as a loop with no round, is a case too. But a value that is never used
        // may hide an error, which a lazy interpreter passes over and a strict one does not.
        tried.retain(|one| one.matters || one.candidate.focus.used_as == Use::Statement);
        let mut good = self.keep(tried, PLAIN_CASES, PLAIN_ERRORS);
        good.retain(|one| one.matters && (!is_loop || keeps_count(&one.candidate.draft.body)));

        if self.needs_a_home(&good) {
            let candidates = self.candidates_with_a_home(form);
            let mut housed = self.try_out(candidates)?;
            housed.retain(|one| one.matters && one.answer.result().is_some());
            let housed = self.keep(housed, CASES_FOR_A_HOME, 0);
            if !housed.is_empty() {
                good.retain(|one| one.answer.result().is_some());
            }
            good.extend(housed);
        }
        Ok(good
            .into_iter()
            .map(|one| Seed { draft: one.candidate.draft, piece: one.candidate.focus })
            .collect())
    }

    /// Where errors are values, a construct that always fails has results too, but they hardly differ.
    fn needs_a_home(&self, good: &[Tried]) -> bool {
        let mut results: Vec<_> = good.iter().filter_map(|one| one.answer.result()).collect();
        results.sort();
        results.dedup();
        results.len() <= ENOUGH || good.iter().all(|one| one.candidate.focus.phrase.parts().is_empty())
    }

    pub(super) fn plain_candidates(
        &mut self,
        form: FormId,
        count: usize,
        counts_rounds: bool,
    ) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for _ in 0..count {
            let mut composer = self.composer();
            composer.counts_rounds = counts_rounds;
            let Some(piece) = composer.instance(form) else { continue };
            let Some(mut draft) = composer.alone(&piece) else { continue };
            // What comes next shows whether the program went on.
            if composer.random.bool()
                && let Some(next) = composer.plain(Use::Statement)
            {
                draft = composer.beside(&draft, &piece, next, false).unwrap_or(draft);
            }
            candidates.push(self.candidate(Topic::Added(form), "plain".to_owned(), draft, &piece));
        }
        candidates
    }

    fn candidates_with_a_home(&mut self, form: FormId) -> Vec<Candidate> {
        let grammar = self.builder.grammar;
        let mut candidates = Vec::new();
        let others: Vec<FormId> =
            (0..grammar.forms.len()).filter(|&other| other != form && self.may_be_a_home(other)).collect();
        for other in others {
            let mut homes: Vec<Home> =
                phrase_holes(&grammar.forms[other].holes).into_iter().map(Home::Around).collect();
            homes.extend(phrase_holes(&grammar.forms[form].holes).into_iter().map(Home::Within));
            homes.push(Home::Before);
            for home in homes {
                for _ in 0..self.samples(SAMPLES_FOR_A_HOME) {
                    if let Some(Seed { draft, piece }) = self.with_home(form, other, home) {
                        let aim = match self.name(other) {
                            "" => "declared".to_owned(),
                            name => format!("with-{name}"),
                        };
                        candidates.push(self.candidate(Topic::Added(form), aim, draft, &piece));
                    }
                }
            }
        }
        candidates
    }

    fn may_be_a_home(&self, form: FormId) -> bool {
        let builder = self.builder;
        let phrase = Phrase::Form(form, Vec::new());
        builder.is_added(&phrase)
            || builder.kind_of(&phrase) == Some(Kind::While)
            || builder.hole_for_preamble(&phrase).is_some()
    }

    fn with_home(&mut self, form: FormId, other: FormId, home: Home) -> Option<Seed> {
        let mut composer = self.composer();
        let mut piece = composer.instance(form)?;
        let mut helper = composer.instance(other)?;
        let draft = match home {
            Home::Around(hole) => {
                helper.phrase = composer.inside(&helper.phrase, hole, &piece)?;
                composer.alone(&helper)?
            }
            Home::Within(hole) => {
                piece.phrase = composer.inside(&piece.phrase, hole, &helper)?;
                composer.alone(&piece)?
            }
            Home::Before => {
                let first = composer.adapted(&helper, Use::Statement)?;
                let draft = composer.alone(&piece)?;
                composer.beside(&draft, &piece, first, true)?
            }
        };
        Some(Seed { draft, piece })
    }
}

/// Where the other construct stands.
#[derive(Clone, Copy)]
enum Home {
    /// It has the construct in this hole.
    Around(usize),
    /// It is in this hole of the construct.
    Within(usize),
    Before,
}
