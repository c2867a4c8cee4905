//! Putting one construct in, around or beside another, so that the program still ends.

use whilst_core::signature::Kind;

use super::composer::{Composer, Piece};
use super::draft::{Draft, keeps_count};
use super::uses::Use;
use crate::grammar::{Block, FormId, Hole, Phrase, Place};

impl Composer<'_> {
    /// The piece, made into what is `wanted`: a number is assigned, a condition is tested, and so on.
    pub(super) fn adapted(&mut self, piece: &Piece, wanted: Use) -> Option<Block> {
        let builder = self.builder;
        let block = piece.block();
        let phrase = match (piece.used_as, wanted) {
            (given, _) if given == wanted => return Some(block),
            (Use::Statement, _) => return Some([block, self.plain(wanted)?].concat()),
            (Use::Number, Use::Truth) => builder.less(self.numeral()?, piece.phrase.clone())?,
            (Use::Number, Use::Statement) => builder
                .assign(self.variable_name(), &block)
                .or_else(|| builder.build(Kind::Print, &[&block]))
                .unwrap_or(piece.phrase.clone()),
            (Use::Truth, Use::Number | Use::Statement) => {
                builder.build(Kind::If, &[&block, &self.plain(wanted)?, &self.plain(wanted)?])?
            }
            (Use::Other, Use::Statement) => return self.housed(piece),
            _ => return None,
        };
        Some(vec![phrase])
    }

    /// A statement with a piece of a sort that the textbook lacks, by way of some form that takes such a piece.
    fn housed(&mut self, piece: &Piece) -> Option<Block> {
        let builder = self.builder;
        if builder.root(&piece.block()).is_some() || builder.hole_for_preamble(&piece.phrase).is_some() {
            return Some(piece.block());
        }
        let own_sort = builder.sort_of(&piece.phrase)?;
        let mut homes: Vec<(FormId, usize)> = Vec::new();
        for form in builder.grammar.constructs() {
            let declared = &builder.grammar.forms[form];
            let takes_it = |&hole: &usize| builder.fit(declared.holes[hole], &piece.block()).is_some();
            if declared.sort != own_sort {
                homes.extend((0..declared.holes.len()).filter(takes_it).map(|hole| (form, hole)));
            }
        }
        let (form, hole) = self.random.choice(homes)?;
        let outer = self.instance(form)?;
        let phrase = outer
            .phrase
            .replaced(&[hole], builder.fit(builder.grammar.forms[form].holes[hole], &piece.block())?);
        // Two unknown sorts may each be the other's home.
        if outer.used_as == Use::Other && self.one_in(4) {
            return None;
        }
        self.adapted(&Piece { phrase, ..outer }, Use::Statement)
    }

    /// A program that is only this piece.
    pub(super) fn alone(&mut self, piece: &Piece) -> Option<Draft> {
        Some(Draft::new(self.adapted(piece, Use::Statement)?, self.style))
    }

    /// The `outer` phrase with the piece in one of its holes.
    pub(super) fn inside(&mut self, outer: &Phrase, hole: usize, piece: &Piece) -> Option<Phrase> {
        let place = self.content_of(outer, hole)?;
        let old = outer.at(&place);
        let wanted = self.use_of(old);
        let block = match wanted {
            Use::Statement => {
                let new = self.adapted(piece, wanted)?;
                // A jump shows only if something comes after it, and must come after the counting.
                if keeps_count(old) || self.random.bool() {
                    let after = if self.one_in(3) { Block::new() } else { self.plain(wanted)? };
                    [vec![old.clone()], new, after].concat()
                } else if self.one_in(3) {
                    new
                } else {
                    [new, vec![old.clone()]].concat()
                }
            }
            Use::Truth if keeps_count(old) => self.joined_to_test(piece, old)?,
            // Where all phrases have one type, a new construct may want another kind of value than was guessed.
            _ if self.builder.is_added(outer) && self.random.bool() => piece.block(),
            _ => self.adapted(piece, wanted)?,
        };
        self.builder.replace(outer, &place, block)
    }

    /// The place of a construct in a hole, below any wrapper or list. Of several statements, it is the last.
    pub(super) fn content_of(&mut self, outer: &Phrase, hole: usize) -> Option<Place> {
        let mut place = vec![hole];
        loop {
            let node = outer.at(&place);
            if self.builder.is_construct(node) {
                return Some(place);
            }
            let last =
                node.parts().iter().rposition(|part| !matches!(part, Phrase::Name(_) | Phrase::Number(_)))?;
            let is_free = matches!(node, Phrase::List(_)) && !keeps_count(node);
            place.push(if is_free { self.random.usize(..=last) } else { last });
        }
    }

    /// A loop's test that runs the piece too.
    fn joined_to_test(&mut self, piece: &Piece, test: &Phrase) -> Option<Block> {
        if self.builder.has_statements_in_expressions() {
            return Some([self.adapted(piece, Use::Statement)?, vec![test.clone()]].concat());
        }
        let condition = self.adapted(piece, Use::Truth)?;
        Some(vec![self.builder.build(Kind::And, &[&condition, std::slice::from_ref(test)])?])
    }

    /// The draft in which a new instance of `form` has the `inner` piece in one of its holes.
    pub(super) fn around(
        &mut self,
        draft: &Draft,
        inner: &Piece,
        form: FormId,
        hole: usize,
    ) -> Option<Draft> {
        let place = draft.place_of(&inner.phrase)?;
        let mut outer = self.instance(form)?;
        outer.phrase = self.inside(&outer.phrase, hole, &Piece::of(inner.phrase.clone(), inner.used_as))?;

        let in_its_place = self.adapted(&outer, inner.used_as);
        if let Some(changed) = in_its_place.and_then(|block| draft.replaced(self.builder, &place, block)) {
            return Some(changed);
        }
        let statement = self.statement_around(draft, place, inner.used_as);
        draft.replaced(self.builder, &statement, self.adapted(&outer, Use::Statement)?)
    }

    /// The draft with more statements just before or after the one that has the `inner` piece.
    pub(super) fn beside(
        &mut self,
        draft: &Draft,
        inner: &Piece,
        new: Block,
        is_before: bool,
    ) -> Option<Draft> {
        let place = self.statement_around(draft, draft.place_of(&inner.phrase)?, inner.used_as);
        let old = vec![draft.body.at(&place).clone()];
        let block = if is_before { [new, old] } else { [old, new] };
        draft.replaced(self.builder, &place, block.concat())
    }

    fn statement_around(&mut self, draft: &Draft, mut place: Place, mut used_as: Use) -> Place {
        while used_as != Use::Statement && place.len() > 1 {
            place.pop();
            used_as = self.use_of(draft.body.at(&place));
        }
        place
    }
}

/// The indices of the holes that take phrases.
pub(super) fn phrase_holes(holes: &[Hole]) -> Vec<usize> {
    (0..holes.len()).filter(|&index| holes[index].sort().is_some()).collect()
}
