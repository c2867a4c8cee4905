//! Each new construct in, around and beside every other. Most faults need two constructs to show.

use std::collections::BTreeSet;

use super::composer::{Composer, Piece};
use super::draft::{Draft, HOLDERS, keeps_count};
use super::edits::phrase_holes;
use super::seeds::Seed;
use super::sieve::{Candidate, Sieve, Topic};
use super::uses::Use;
use crate::grammar::FormId;

const SAMPLES: usize = 14;
const SAMPLES_OF_A_SECOND_TRY: usize = 120;

/// Where a construct stands in relation to the other one.
#[derive(Clone, Copy)]
enum Position {
    /// In this hole of the other.
    In(usize),
    /// With the other in this hole of its own.
    Around(usize),
    /// In this hole of the other, which has a copy of it, or one of its variables, in the rest.
    Twice(usize),
    /// As each operand of the other, though its value may be no number.
    AsValues,
    Before,
    After,
    /// Before the other, which gets the same operand in this hole: as one sets a field that the other reads.
    Sharing(usize),
}

impl Sieve<'_> {
    /// After a first round, only the aims that it has not `reached` are tried again, and harder.
    pub(super) fn pair_candidates(
        &mut self,
        form: FormId,
        seeds: &[Seed],
        reached: Option<&BTreeSet<String>>,
    ) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for other in self.builder.grammar.constructs() {
            for position in self.positions(form, other) {
                let aim = aim(position, self.name(other));
                let is_nesting = matches!(position, Position::In(_) | Position::Around(_));
                let samples = match reached {
                    None => SAMPLES,
                    Some(reached) if is_nesting && !reached.contains(&aim) => SAMPLES_OF_A_SECOND_TRY,
                    Some(_) => 0,
                };
                for _ in 0..self.samples(samples) {
                    let Some(seed) = self.random.choice(seeds) else { return candidates };
                    let mut composer = self.composer_for(&seed.draft);
                    if let Some((draft, focus)) = composer.paired(seed, other, position) {
                        candidates.push(self.candidate(Topic::Added(form), aim.clone(), draft, &focus));
                    }
                }
            }
        }
        candidates
    }

    fn positions(&self, form: FormId, other: FormId) -> Vec<Position> {
        let forms = &self.builder.grammar.forms;
        let is_added = self.builder.vocabulary.is_added(other);
        let kind = self.builder.vocabulary.kind_of(other);
        let is_statement = kind.and_then(super::uses::use_of_kind) == Some(Use::Statement);
        let others_holes = phrase_holes(&forms[other].holes);

        let mut positions: Vec<Position> = others_holes.iter().copied().map(Position::In).collect();
        if others_holes.len() > 1 {
            positions.extend(others_holes.iter().copied().map(Position::Twice));
        }
        if !others_holes.is_empty() && self.builder.has_statements_in_expressions() {
            positions.push(Position::AsValues);
        }
        // A plain instance has numerals and variables already.
        if is_added || !others_holes.is_empty() {
            positions.extend(phrase_holes(&forms[form].holes).into_iter().map(Position::Around));
        }
        if is_added || (is_statement && !others_holes.is_empty()) {
            positions.extend([Position::Before, Position::After]);
        }
        if is_added {
            positions.extend(others_holes.into_iter().map(Position::Sharing));
        }
        positions
    }
}

fn aim(position: Position, other: &str) -> String {
    // Holes are counted from 1, as people do.
    match position {
        Position::In(hole) => format!("in-{other}.{}", hole + 1),
        Position::Around(hole) => format!("around-{other}.{}", hole + 1),
        Position::Twice(hole) => format!("twice-in-{other}.{}", hole + 1),
        Position::AsValues => format!("as-values-in-{other}"),
        Position::Before => format!("before-{other}"),
        Position::After => format!("after-{other}"),
        Position::Sharing(hole) => format!("sharing-{other}.{}", hole + 1),
    }
}

impl Composer<'_> {
    /// The seed with an instance of the `other` form, and whichever of the two might then make no difference.
    fn paired(&mut self, seed: &Seed, other: FormId, position: Position) -> Option<(Draft, Piece)> {
        let Seed { draft, piece } = seed;
        match position {
            Position::In(hole) => Some((self.around(draft, piece, other, hole)?, piece.clone())),
            Position::Around(hole) => {
                let inner = self.instance(other)?;
                let outer = self.inside(&piece.phrase, hole, &inner)?;
                Some((draft.replaced(self.builder, &draft.place_of(&piece.phrase)?, vec![outer])?, inner))
            }
            Position::Before | Position::After => {
                let neighbour = self.instance(other)?;
                let statement = self.adapted(&neighbour, Use::Statement)?;
                let is_after = matches!(position, Position::After);
                Some((self.beside(draft, piece, statement, is_after)?, piece.clone()))
            }
            Position::Twice(hole) => Some((self.twice(seed, other, hole)?, piece.clone())),
            Position::AsValues => Some((self.with_values(seed, other)?, piece.clone())),
            Position::Sharing(hole) => self.sharing(seed, other, hole),
        }
    }

    /// From `++x` to `++x - ++x` or `x - ++x`, which show whether one operand sees what the other has done.
    fn twice(&mut self, Seed { draft, piece }: &Seed, other: FormId, hole: usize) -> Option<Draft> {
        let builder = self.builder;
        if piece.used_as == Use::Statement && !builder.has_statements_in_expressions() {
            return None;
        }
        let mut draft = self.around(draft, piece, other, hole)?;
        let mut place = draft.place_of(&piece.phrase)?;
        while draft.body.at(&place).form() != Some(other) || *draft.body.at(&place) == piece.phrase {
            place.pop()?;
        }

        let variable = self.random.choice(piece.phrase.names()).and_then(|name| builder.variable(name));
        let twin = match variable {
            Some(variable) if self.random.bool() => Piece::of(variable, Use::Number),
            _ => Piece::of(piece.phrase.clone(), piece.used_as),
        };
        let mut outer = draft.body.at(&place).clone();
        for rest in phrase_holes(&builder.grammar.forms[other].holes).into_iter().filter(|&rest| rest != hole)
        {
            outer = self.inside(&outer, rest, &twin)?;
        }
        draft.body = draft.body.replaced(&place, outer);
        Some(draft)
    }

    /// From a record `r` to `r = r`.
    fn with_values(&mut self, Seed { draft, piece }: &Seed, other: FormId) -> Option<Draft> {
        let mut outer = self.instance(other)?;
        for hole in phrase_holes(&self.builder.grammar.forms[other].holes) {
            let place =
                self.content_of(&outer.phrase, hole).filter(|place| !keeps_count(outer.phrase.at(place)))?;
            outer.phrase = self.builder.replace(&outer.phrase, &place, vec![piece.phrase.clone()])?;
        }
        let statement = self.adapted(&outer, Use::Statement)?;
        draft.replaced(self.builder, &draft.place_of(&piece.phrase)?, statement)
    }

    /// From `F(r)` to `u := r; F(u); G(u)`, where `r` is some new construct. There may be a copy `v := u` too.
    fn sharing(
        &mut self,
        Seed { draft, piece }: &Seed,
        other: FormId,
        hole: usize,
    ) -> Option<(Draft, Piece)> {
        let builder = self.builder;
        let [holder, copy] = HOLDERS;
        let index = piece.phrase.parts().iter().position(|part| builder.is_added(part))?;
        let mut before = vec![builder.assign(holder, &piece.phrase.parts()[index..=index])?];
        let mut read = holder;
        if self.random.bool() {
            before.push(builder.assign(copy, &[builder.variable(holder)?])?);
            read = copy;
        }

        let first = Piece::of(
            builder.replace(&piece.phrase, &[index], vec![builder.variable(holder)?])?,
            piece.used_as,
        );
        let mut second = self.instance(other)?;
        let place = self.content_of(&second.phrase, hole)?;
        second.phrase = builder.replace(&second.phrase, &place, vec![builder.variable(read)?])?;
        let after = self.adapted(&second, Use::Statement)?;

        let draft = draft.replaced(builder, &draft.place_of(&piece.phrase)?, vec![first.phrase.clone()])?;
        let draft = self.beside(&draft, &first, before, true)?;
        Some((self.beside(&draft, &first, after, false)?, first))
    }
}
