//! A program that is still being put together.

use fastrand::Rng;
use whilst_core::signature::Kind;

use super::uses::Use;
use crate::grammar::{Block, Hole, Phrase, Place, Program};
use crate::vocabulary::Builder;

/// Few names, so that constructs meet on the same variable. These start with a value, and are shown at the end.
pub(super) const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// Each loop counts with one of these, and nothing else assigns it. That is why loops end.
pub(super) const COUNTERS: [&str; 5] = ["i", "j", "k", "m", "n"];

/// These hold a value on its way from one construct to another. It need not be a number, so they are not printed.
pub(super) const HOLDERS: [&str; 2] = ["u", "v"];

/// A name that is no variable, for a construct to use as it likes: for a procedure, a field or a label.
pub(super) const FREE_NAME: &str = "f";

/// The numbers that a program may read.
const INPUT: [i64; 10] = [3, 1, 4, 0, 2, 5, 7, 1, 6, 2];

/// What the parts of one program agree on. A call can only work if it has the name and the number of arguments
/// of the declaration.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) name: &'static str,
    pub(super) list_length: usize,
    start: [i64; 3],
}

impl Style {
    pub(super) fn random(random: &mut Rng) -> Style {
        let mut start = [1, 2, 3, 4, 5];
        random.shuffle(&mut start);
        Style {
            name: random.choice([FREE_NAME, FREE_NAME, "x", "y"]).unwrap_or(FREE_NAME),
            list_length: random.choice([0, 1, 1, 2, 2, 2, 3]).unwrap_or(1),
            start: [start[0], start[1], start[2]],
        }
    }
}

#[derive(Clone)]
pub(super) struct Draft {
    /// A list of statements, and of the declarations that go before all those.
    pub(super) body: Phrase,
    pub(super) style: Style,
    /// Whether the program ends with its body, so that the value of that is seen.
    pub(super) is_bare: bool,
}

impl Draft {
    pub(super) fn new(body: Block, style: Style) -> Draft {
        Draft { body: Phrase::List(body), style, is_bare: false }
    }

    pub(super) fn place_of(&self, phrase: &Phrase) -> Option<Place> {
        self.body.places().into_iter().find(|place| self.body.at(place) == phrase)
    }

    pub(super) fn replaced(&self, builder: Builder<'_>, place: &[usize], block: Block) -> Option<Draft> {
        Some(Draft { body: builder.replace(&self.body, place, block)?, ..*self })
    }

    /// The whole program: its variables get values, and at the end they are shown.
    pub(super) fn finish(&self, builder: Builder<'_>) -> Option<Program> {
        let names = self.body.names();
        let mut start: Vec<(&str, i64)> = VARIABLES.into_iter().zip(self.style.start).collect();
        start.retain(|(name, _)| names.contains(name) && builder.vocabulary.has(Kind::Variable));

        let (preamble, mut body): (Block, Block) =
            self.body.parts().iter().cloned().partition(|item| builder.hole_for_preamble(item).is_some());
        if !self.is_bare && builder.vocabulary.has(Kind::Assign) {
            let shown: Vec<&str> = start.iter().map(|&(name, _)| name).collect();
            body.extend(builder.showing(&shown)?);
        }
        if builder.vocabulary.declares() {
            let helpers = COUNTERS.into_iter().chain(HOLDERS).filter(|name| names.contains(name));
            start.extend(helpers.map(|name| (name, 0)));
        }

        let mut root = builder.root(&builder.starting_from(&start, body)?)?;
        for item in preamble {
            let hole = [builder.hole_for_preamble(&item)?];
            root = root.replaced(&hole, Phrase::List([root.at(&hole).parts(), &[item]].concat()));
        }
        let reads = builder.vocabulary.readers.iter().any(|&reader| root.has_form(reader));
        Some(Program { root, input: if reads { INPUT.to_vec() } else { Vec::new() } })
    }
}

/// Whether a phrase is, or has in it, a part of what makes a loop end.
pub(super) fn keeps_count(phrase: &Phrase) -> bool {
    phrase.names().iter().any(|name| COUNTERS.contains(name))
}

impl Builder<'_> {
    /// If a whole program has a list of declarations beside its body, and this is one: the index of that list.
    pub(super) fn hole_for_preamble(&self, item: &Phrase) -> Option<usize> {
        let sort = self.sort_of(item).filter(|&sort| self.uses_of(sort) == [Use::Other])?;
        let [form] = self.grammar.forms_of(self.grammar.root)[..] else { return None };
        let holes = &self.grammar.forms[form].holes;
        holes.iter().position(|&hole| hole == Hole::List(sort)).filter(|_| holes.len() > 1)
    }

    /// The `whole` with a block in the place of one of its phrases.
    pub(crate) fn replace(&self, whole: &Phrase, place: &[usize], block: Block) -> Option<Phrase> {
        let (&index, above) = place.split_last()?;
        let sort = self.sort_of(whole.at(place))?;
        let single = self.fit(Hole::Phrase(sort), &block);
        let is_outermost = above.is_empty();
        match whole.at(above) {
            Phrase::List(items) if is_outermost || single.is_none() => {
                let fitted =
                    if is_outermost { Phrase::List(block) } else { self.fit(Hole::List(sort), &block)? };
                let spliced = [&items[..index], fitted.parts(), &items[index + 1..]].concat();
                Some(whole.replaced(above, Phrase::List(spliced)))
            }
            _ => Some(whole.replaced(place, single?)),
        }
    }
}
