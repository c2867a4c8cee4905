//! Something unusual in each hole of each construct: an error, a value of the wrong type, or an assignment.
//!
//! An interpreter must pass the error on, and must not lose the assignment.

use whilst_core::signature::Kind;

use super::composer::{Composer, Piece};
use super::draft::{Draft, keeps_count};
use super::edits::phrase_holes;
use super::seeds::Seed;
use super::sieve::{Candidate, Sieve, Topic};
use super::uses::Use;
use crate::fairness::UNSET;
use crate::grammar::{Block, FormId, Phrase};
use crate::vocabulary::Display;

const SAMPLES: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Intruder {
    UnsetVariable,
    DivisionByZero,
    WrongType,
    /// One item too many in a list, such as the arguments of a call, or one too few.
    ExtraItem,
    MissingItem,
    Assignment,
}

impl Intruder {
    const ALL: [Intruder; 6] = [
        Intruder::UnsetVariable,
        Intruder::DivisionByZero,
        Intruder::WrongType,
        Intruder::ExtraItem,
        Intruder::MissingItem,
        Intruder::Assignment,
    ];

    fn name(self) -> &'static str {
        match self {
            Intruder::UnsetVariable => "unset",
            Intruder::DivisionByZero => "by-zero",
            Intruder::WrongType => "wrong-type",
            Intruder::ExtraItem => "extra-item",
            Intruder::MissingItem => "missing-item",
            Intruder::Assignment => "assignment",
        }
    }
}

impl Sieve<'_> {
    pub(super) fn intruder_candidates(&mut self, form: FormId, seeds: &[Seed]) -> Vec<Candidate> {
        let is_added = self.builder.vocabulary.is_added(form);
        let mut candidates = Vec::new();
        for hole in phrase_holes(&self.builder.grammar.forms[form].holes) {
            for intruder in Intruder::ALL {
                let topic = match intruder {
                    _ if is_added => Topic::Added(form),
                    Intruder::Assignment => Topic::Effects,
                    _ => Topic::Errors,
                };
                let aim = format!("{}-in-{}.{}", intruder.name(), self.name(form), hole + 1);
                for _ in 0..self.samples(SAMPLES) {
                    let Some(seed) = self.random.choice(seeds) else { return candidates };
                    let mut composer = self.composer_for(&seed.draft);
                    if let Some((draft, focus, rival)) = composer.intruded(seed, hole, intruder) {
                        let rivals = vec![rival];
                        let is_meant_to_fail = intruder != Intruder::Assignment;
                        candidates.push(Candidate {
                            topic,
                            aim: aim.clone(),
                            draft,
                            focus,
                            rivals,
                            is_meant_to_fail,
                        });
                    }
                }
            }
        }
        candidates
    }

    /// Programs that end with the construct, where the value of a program is all that is seen.
    pub(super) fn value_candidates(&mut self, form: FormId, seeds: &[Seed]) -> Vec<Candidate> {
        if self.builder.vocabulary.display != Display::Value {
            return Vec::new();
        }
        let topic = if self.builder.vocabulary.is_added(form) { Topic::Added(form) } else { Topic::Values };
        let mut candidates = Vec::new();
        for Seed { draft, piece } in seeds {
            let draft = Draft { is_bare: true, ..Draft::new(piece.block(), draft.style) };
            let aim = format!("value-of-{}", self.name(form));
            candidates.push(Candidate { rivals: Vec::new(), ..self.candidate(topic, aim, draft, piece) });
        }
        candidates
    }

    /// The odd things that every course must settle somehow, whatever the solution makes of them.
    pub(super) fn corner_candidates(&mut self) -> Vec<Candidate> {
        let builder = self.builder;
        let by_zero = |kind: Kind| builder.binary(kind, builder.number(1)?, builder.number(0)?);
        let mut corners: Vec<(&str, Option<Phrase>, Use)> = vec![
            ("unset", builder.variable(UNSET), Use::Number),
            ("by-zero", by_zero(Kind::Divide), Use::Number),
            ("by-zero", by_zero(Kind::Remainder), Use::Number),
        ];
        if builder.vocabulary.declares() {
            corners.push((
                "undeclared",
                builder.number(1).and_then(|one| builder.assign(UNSET, &[one])),
                Use::Statement,
            ));
        }
        for kind in [Kind::Equal, Kind::NotEqual] {
            for right in [true, false] {
                let operands = builder.truth(true).zip(builder.truth(right));
                corners.push((
                    "truths-compared",
                    operands.and_then(|(left, right)| builder.binary(kind, left, right)),
                    Use::Truth,
                ));
            }
        }

        let mut candidates = Vec::new();
        for (aim, phrase, used_as) in corners {
            let Some(focus) = phrase.map(|phrase| Piece::of(phrase, used_as)) else { continue };
            let Some(draft) = self.composer().alone(&focus) else { continue };
            let candidate = self.candidate(Topic::Errors, aim.to_owned(), draft, &focus);
            candidates.push(Candidate { rivals: Vec::new(), is_meant_to_fail: true, ..candidate });
        }
        candidates
    }
}

impl Composer<'_> {
    /// The seed with the intruder, and something harmless from which that must differ.
    fn intruded(&mut self, seed: &Seed, hole: usize, intruder: Intruder) -> Option<(Draft, Piece, Block)> {
        let builder = self.builder;
        let outer = &seed.piece.phrase;
        if matches!(intruder, Intruder::ExtraItem | Intruder::MissingItem) {
            let changed = with_another_length(outer, hole, intruder == Intruder::ExtraItem)?;
            let draft = seed.draft.replaced(builder, &seed.draft.place_of(outer)?, vec![changed.clone()])?;
            return Some((draft, Piece::of(changed, seed.piece.used_as), vec![outer.clone()]));
        }
        let place = self.content_of(outer, hole)?;
        let old = outer.at(&place);
        let wanted = self.use_of(old);

        let zero = builder.number(0)?;
        let (focus, rival, changed) = match intruder {
            Intruder::UnsetVariable | Intruder::DivisionByZero => {
                let phrase = match intruder {
                    Intruder::UnsetVariable => builder.variable(UNSET)?,
                    _ => builder.binary(Kind::Divide, builder.number(1)?, zero.clone())?,
                };
                let focus = Piece::of(phrase, Use::Number);
                let changed = self.inside(outer, hole, &focus)?;
                (focus, vec![zero], changed)
            }
            Intruder::WrongType => {
                let other = match wanted {
                    Use::Number => builder.build(Kind::of_truth(self.random.bool()), &[])?,
                    // A loop whose test is always taken for true never ends.
                    Use::Truth if keeps_count(old) => zero,
                    Use::Truth => builder.number(self.random.i64(0..=1))?,
                    _ => return None,
                };
                // Where the types rule it out, it does not fit.
                let changed = builder.replace(outer, &place, vec![other.clone()])?;
                (Piece::of(other, wanted), vec![old.clone()], changed)
            }
            Intruder::ExtraItem | Intruder::MissingItem => return None,
            Intruder::Assignment => {
                if wanted == Use::Statement || !builder.has_statements_in_expressions() {
                    return None;
                }
                let focus = Piece::of(self.assignment()?, Use::Statement);
                let changed = builder.replace(outer, &place, vec![focus.phrase.clone(), old.clone()])?;
                (focus, builder.nothing(), changed)
            }
        };
        let draft = seed.draft.replaced(builder, &seed.draft.place_of(outer)?, vec![changed])?;
        Some((draft, focus, rival))
    }
}

/// The phrase with the last item of the list in one hole doubled, or taken away.
fn with_another_length(outer: &Phrase, hole: usize, is_longer: bool) -> Option<Phrase> {
    let Phrase::List(items) = outer.at(&[hole]) else { return None };
    let (last, others) = items.split_last().filter(|_| !keeps_count(outer))?;
    let mut items = others.to_vec();
    if is_longer {
        // Few languages say what it means to have two fields or parameters with one name.
        if last.parts().iter().any(|part| matches!(part, Phrase::Name(_))) {
            return None;
        }
        items.extend([last.clone(), last.clone()]);
    }
    Some(outer.replaced(&[hole], Phrase::List(items)))
}
