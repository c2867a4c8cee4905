//! Building phrases of a course's language from the textbook's constructs.
//!
//! Each function gives None if the language cannot say what is asked for.

use whilst_core::signature::Kind;

use super::roles::{Declaration, Display, Vocabulary};
use crate::grammar::{Block, FormId, Grammar, Hole, Phrase, Sort};

/// A phrase goes through no more wrappers than this on its way into a hole.
const MOST_WRAPPERS: usize = 3;

/// A program whose only result is a value shows `x` and `y` as `x * 31 + y`.
const RADIX: i64 = 31;

#[derive(Clone, Copy)]
pub(crate) struct Builder<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) vocabulary: &'a Vocabulary,
}

impl Builder<'_> {
    pub(crate) fn sort_of(&self, phrase: &Phrase) -> Option<Sort> {
        Some(self.grammar.forms[phrase.form()?].sort)
    }

    pub(crate) fn kind_of(&self, phrase: &Phrase) -> Option<Kind> {
        self.vocabulary.kind_of(phrase.form()?)
    }

    /// Whether a phrase means something of its own, as a name, a list or a wrapper does not.
    pub(crate) fn is_construct(&self, phrase: &Phrase) -> bool {
        self.sort_of(phrase).is_some_and(|sort| !self.grammar.is_wrapper[sort])
    }

    /// Whether a phrase is one of the course's own constructs.
    pub(crate) fn is_added(&self, phrase: &Phrase) -> bool {
        self.is_construct(phrase) && phrase.form().is_some_and(|form| self.vocabulary.is_added(form))
    }

    /// A part of a recognised phrase, by its index in the textbook's order.
    pub(crate) fn part<'p>(&self, phrase: &'p Phrase, index: usize) -> Option<&'p Phrase> {
        let role = self.vocabulary.role(self.kind_of(phrase)?)?;
        phrase.parts().get(*role.holes.get(index)?)
    }

    /// A construct of the textbook with these parts.
    pub(crate) fn build(&self, kind: Kind, parts: &[&[Phrase]]) -> Option<Phrase> {
        let role = self.vocabulary.role(kind)?;
        let mut filled = Vec::new();
        for (index, &hole) in self.grammar.forms[role.form].holes.iter().enumerate() {
            filled.push(match role.holes.iter().position(|&used| used == index) {
                Some(part) => self.fit(hole, parts.get(part)?)?,
                None => self.plain_filler(hole)?,
            });
        }
        Some(Phrase::Form(role.form, filled))
    }

    /// A block as what stands in one hole: as a list, as a sequence, or in some wrapper.
    pub(crate) fn fit(&self, hole: Hole, block: &[Phrase]) -> Option<Phrase> {
        self.fit_through(MOST_WRAPPERS, hole, block)
    }

    fn fit_through(&self, wrappers: usize, hole: Hole, block: &[Phrase]) -> Option<Phrase> {
        match (hole, block) {
            (Hole::Number, [number @ Phrase::Number(_)]) => Some(number.clone()),
            (Hole::Name, [name @ Phrase::Name(_)]) => Some(name.clone()),
            (Hole::Letter, [Phrase::Name(name)]) if name.chars().count() == 1 => Some(Phrase::name(name)),
            (Hole::List(sort), items) => {
                let fit = |item| self.fit_through(wrappers, Hole::Phrase(sort), std::slice::from_ref(item));
                Some(Phrase::List(items.iter().map(fit).collect::<Option<_>>()?))
            }
            (Hole::Phrase(sort), [one]) if self.sort_of(one) == Some(sort) => Some(one.clone()),
            (Hole::Phrase(sort), _) if self.grammar.is_wrapper[sort] => {
                let fewer = wrappers.checked_sub(1)?;
                self.grammar.forms_of(sort).into_iter().find_map(|form| self.wrap(fewer, form, block))
            }
            (Hole::Phrase(sort), [name @ Phrase::Name(_)]) => {
                Some(Phrase::Form(self.grammar.form_of_a_bare_name(sort)?, vec![name.clone()]))
            }
            (Hole::Phrase(sort), [] | [_, _, ..]) => {
                self.sequence(block).filter(|all| self.sort_of(all) == Some(sort))
            }
            _ => None,
        }
    }

    /// The form with the block in the last hole that takes it.
    fn wrap(&self, wrappers: usize, form: FormId, block: &[Phrase]) -> Option<Phrase> {
        let holes = &self.grammar.forms[form].holes;
        let fitted = |index: usize| Some((index, self.fit_through(wrappers, holes[index], block)?));
        let (used, content) = (0..holes.len()).rev().find_map(fitted)?;
        let part = |index: usize| {
            if index == used { Some(content.clone()) } else { self.plain_filler(holes[index]) }
        };
        Some(Phrase::Form(form, (0..holes.len()).map(part).collect::<Option<_>>()?))
    }

    /// One statement that does what a block of none or of several does.
    fn sequence(&self, block: &[Phrase]) -> Option<Phrase> {
        if block.is_empty() && self.vocabulary.has(Kind::Skip) {
            return self.build(Kind::Skip, &[]);
        }
        let role = self.vocabulary.role(Kind::Seq)?;
        if role.holes.len() == 1 {
            return self.build(Kind::Seq, &[block]);
        }
        let (last, before) = block.split_last()?;
        before.iter().rev().try_fold(last.clone(), |rest, first| {
            self.build(Kind::Seq, &[std::slice::from_ref(first), &[rest]])
        })
    }

    pub(crate) fn number(&self, number: i64) -> Option<Phrase> {
        self.build(Kind::Number, &[&[Phrase::Number(number)]])
    }

    pub(crate) fn variable(&self, name: &str) -> Option<Phrase> {
        self.build(Kind::Variable, &[&[Phrase::name(name)]])
    }

    pub(crate) fn binary(&self, kind: Kind, left: Phrase, right: Phrase) -> Option<Phrase> {
        self.build(kind, &[&[left], &[right]])
    }

    pub(crate) fn assign(&self, name: &str, value: &[Phrase]) -> Option<Phrase> {
        self.build(Kind::Assign, &[&[Phrase::name(name)], value])
    }

    /// `name := name + amount`
    pub(crate) fn increase(&self, name: &str, amount: i64) -> Option<Phrase> {
        self.assign(name, &[self.binary(Kind::Add, self.variable(name)?, self.number(amount)?)?])
    }

    /// A statement that does nothing.
    pub(crate) fn nothing(&self) -> Block {
        Vec::from_iter(self.build(Kind::Skip, &[]))
    }

    /// `true` or `false`, or else a comparison that has that value.
    pub(crate) fn truth(&self, truth: bool) -> Option<Phrase> {
        if self.vocabulary.tests_for_zero {
            return self.number(truth.into());
        }
        let same = if truth { 0 } else { 1 };
        self.build(Kind::of_truth(truth), &[])
            .or_else(|| self.less(self.number(same)?, self.number(1)?))
            .or_else(|| self.binary(Kind::Equal, self.number(0)?, self.number(same)?))
    }

    /// `left < right`, by whichever comparison the language has.
    pub(crate) fn less(&self, left: Phrase, right: Phrase) -> Option<Phrase> {
        // That is only right up to the bound, which is as far as a loop counts.
        if self.vocabulary.tests_for_zero {
            return self.binary(Kind::Subtract, right, left);
        }
        let next = || self.binary(Kind::Add, left.clone(), self.number(1)?);
        self.binary(Kind::Less, left.clone(), right.clone())
            .or_else(|| self.binary(Kind::Greater, right.clone(), left.clone()))
            .or_else(|| self.binary(Kind::LessEqual, next()?, right.clone()))
            .or_else(|| self.binary(Kind::GreaterEqual, right.clone(), next()?))
    }

    /// The body, with these variables declared or assigned first.
    pub(crate) fn starting_from(&self, values: &[(&str, i64)], mut body: Block) -> Option<Block> {
        let declaration = self.vocabulary.declaration;
        for &(name, value) in values.iter().rev() {
            let name = [Phrase::name(name)];
            let value = [self.number(value)?];
            match declaration {
                Some(Declaration::ValueAndBody) => {
                    body = vec![self.build(Kind::Var, &[&name, &value, &body])?]
                }
                Some(Declaration::Value) => body.insert(0, self.build(Kind::Var, &[&name, &value])?),
                _ => body.insert(0, self.build(Kind::Assign, &[&name, &value])?),
            }
        }

        let names: Block = values.iter().map(|(name, _)| Phrase::name(name)).collect();
        if declaration == Some(Declaration::Body)
            && let Some(all_at_once) = self.build(Kind::Var, &[&names, &body])
        {
            return Some(vec![all_at_once]);
        }
        for name in names.chunks(1).rev() {
            match declaration {
                Some(Declaration::Body) => body = vec![self.build(Kind::Var, &[name, &body])?],
                Some(Declaration::Nothing) => body.insert(0, self.build(Kind::Var, &[name])?),
                _ => {}
            }
        }
        Some(body)
    }

    /// Whether [`Builder::showing`] prints the variables one by one.
    pub(crate) fn shows_by_printing(&self) -> bool {
        self.vocabulary.display != Display::Store && self.vocabulary.has(Kind::Print)
    }

    /// What ends a program, so that these variables can be seen.
    pub(crate) fn showing(&self, names: &[&str]) -> Option<Block> {
        if self.vocabulary.display == Display::Store {
            return Some(Vec::new());
        }
        let variables: Block = names.iter().map(|name| self.variable(name)).collect::<Option<_>>()?;
        if self.shows_by_printing() {
            return variables.into_iter().map(|variable| self.build(Kind::Print, &[&[variable]])).collect();
        }
        let Some((first, others)) = variables.split_first() else { return Some(Vec::new()) };
        let mut sum = first.clone();
        for next in others {
            let shifted =
                self.number(RADIX).and_then(|radix| self.binary(Kind::Multiply, sum.clone(), radix));
            sum = self.binary(Kind::Add, shifted.unwrap_or(sum), next.clone())?;
        }
        Some(vec![sum])
    }

    /// A whole program.
    pub(crate) fn root(&self, block: &[Phrase]) -> Option<Phrase> {
        self.fit(Hole::Phrase(self.grammar.root), block)
    }

    /// What stands in a hole that does not matter, such as the label of a `print`, or a first value that is replaced at once.
    fn plain_filler(&self, hole: Hole) -> Option<Phrase> {
        match hole {
            Hole::Number => Some(Phrase::Number(0)),
            Hole::Name | Hole::Letter => Some(Phrase::name("s")),
            Hole::List(_) => Some(Phrase::List(Vec::new())),
            Hole::Phrase(sort) => self.number(0).filter(|zero| self.sort_of(zero) == Some(sort)),
        }
    }
}
