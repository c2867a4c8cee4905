//! Random phrases: plain ones of the textbook, and instances of any form.

use fastrand::Rng;
use whilst_core::signature::Kind;

use super::draft::{COUNTERS, Draft, FREE_NAME, Style, VARIABLES};
use super::uses::{Use, use_of_kind, use_of_part};
use crate::grammar::{Block, FormId, Hole, Phrase, Sort};
use crate::vocabulary::{Builder, Declaration};

/// Small, so that bounds are often equal and loops are short.
const NUMBERS: [i64; 12] = [0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4, -1];

const ROUNDS: [i64; 6] = [0, 1, 2, 2, 3, 3];

/// How deeply forms of unknown sorts are put into each other.
const DEEPEST: usize = 4;

/// An instance of a form.
#[derive(Clone)]
pub(super) struct Piece {
    /// What must run just before it: the start of its counter.
    pub(super) before: Block,
    pub(super) phrase: Phrase,
    pub(super) used_as: Use,
}

impl Piece {
    pub(super) fn of(phrase: Phrase, used_as: Use) -> Piece {
        Piece { before: Block::new(), phrase, used_as }
    }

    pub(super) fn block(&self) -> Block {
        [&self.before[..], std::slice::from_ref(&self.phrase)].concat()
    }
}

pub(super) struct Composer<'a> {
    pub(super) builder: Builder<'a>,
    pub(super) random: Rng,
    pub(super) style: Style,
    /// Whether a form with a condition and a statement is taken for a loop, and is given a counter.
    pub(super) counts_rounds: bool,
    free_counters: Vec<&'static str>,
    /// The variables that the program has already. Constructs interact more if they have the same ones.
    familiar: Vec<&'static str>,
    depth: usize,
}

impl<'a> Composer<'a> {
    pub(super) fn new(builder: Builder<'a>, mut random: Rng) -> Self {
        let style = Style::random(&mut random);
        let free_counters = COUNTERS.into_iter().rev().collect();
        Composer {
            builder,
            random,
            style,
            counts_rounds: true,
            free_counters,
            familiar: Vec::new(),
            depth: 0,
        }
    }

    /// One for more parts of a program that has been begun.
    pub(super) fn continuing(builder: Builder<'a>, random: Rng, draft: &Draft) -> Self {
        let mut composer = Composer { style: draft.style, ..Composer::new(builder, random) };
        let names = draft.body.names();
        composer.free_counters.retain(|counter| !names.contains(counter));
        composer.familiar = VARIABLES.into_iter().filter(|name| names.contains(name)).collect();
        // A construct may have declared it.
        if builder.vocabulary.declares() && names.contains(FREE_NAME) {
            composer.familiar.push(FREE_NAME);
        }
        composer
    }

    pub(super) fn one_in(&mut self, chances: usize) -> bool {
        self.random.usize(..chances) == 0
    }

    pub(super) fn counter(&mut self) -> Option<&'static str> {
        self.free_counters.pop()
    }

    pub(super) fn variable_name(&mut self) -> &'static str {
        match self.random.choice(&self.familiar) {
            Some(name) if self.random.bool() => name,
            _ => VARIABLES[self.random.usize(..VARIABLES.len())],
        }
    }

    pub(super) fn numeral(&mut self) -> Option<Phrase> {
        self.builder.number(self.random.choice(NUMBERS)?)
    }

    pub(super) fn operand(&mut self) -> Option<Phrase> {
        let name = self.variable_name();
        match self.builder.variable(name) {
            Some(variable) if self.random.bool() => Some(variable),
            _ => self.numeral(),
        }
    }

    fn operation(&mut self, kinds: &[Kind]) -> Option<Phrase> {
        let known: Vec<Kind> =
            kinds.iter().copied().filter(|&kind| self.builder.vocabulary.has(kind)).collect();
        let kind = self.random.choice(known)?;
        let left = self.operand()?;
        let right = self.operand()?;
        self.builder.binary(kind, left, right)
    }

    /// An assignment whose result shows how often it ran, and in what order with others.
    pub(super) fn assignment(&mut self) -> Option<Phrase> {
        let builder = self.builder;
        let name = self.variable_name();
        let amount = self.random.i64(1..=3);
        let change = match self.random.usize(..5) {
            0 | 1 => builder.increase(name, amount),
            2 => builder
                .variable(name)
                .zip(self.operand())
                .and_then(|(own, other)| builder.assign(name, &[builder.binary(Kind::Add, own, other)?])),
            3 => builder.variable(name).zip(builder.number(amount + 1)).and_then(|(own, factor)| {
                builder.assign(name, &[builder.binary(Kind::Multiply, own, factor)?])
            }),
            _ => None,
        };
        change.or_else(|| builder.assign(name, &self.plain(Use::Number)?))
    }

    /// A short phrase of the textbook.
    pub(super) fn plain(&mut self, wanted: Use) -> Option<Block> {
        let builder = self.builder;
        let phrase = match wanted {
            Use::Number if self.one_in(5) => {
                self.operation(&[Kind::Add, Kind::Subtract, Kind::Multiply]).or_else(|| self.operand())?
            }
            Use::Number => self.operand()?,
            Use::Truth if builder.vocabulary.tests_for_zero => self.operand()?,
            Use::Truth if self.one_in(4) => self.builder.truth(self.random.bool())?,
            Use::Truth => {
                self.operation(&[Kind::Less, Kind::LessEqual, Kind::Greater, Kind::Equal, Kind::NotEqual])?
            }
            Use::Statement if self.one_in(4) => return Some(vec![self.assignment()?, self.assignment()?]),
            Use::Statement => {
                self.assignment().or_else(|| builder.build(Kind::Print, &[&[self.numeral()?]]))?
            }
            Use::Other => return None,
        };
        Some(vec![phrase])
    }

    /// What a phrase is used as. Where that is not known, it is one of the possible uses.
    pub(super) fn use_of(&mut self, phrase: &Phrase) -> Use {
        let known = self.builder.kind_of(phrase).and_then(use_of_kind);
        known.or_else(|| Some(self.some_use(self.builder.sort_of(phrase)?))).unwrap_or(Use::Other)
    }

    fn some_use(&mut self, sort: Sort) -> Use {
        let uses = self.builder.uses_of(sort);
        // Most operands are numbers.
        if uses.contains(&Use::Number) && self.one_in(3) {
            return Use::Number;
        }
        self.random.choice(uses).unwrap_or(Use::Other)
    }

    /// A form with plain phrases in its holes.
    pub(super) fn instance(&mut self, form: FormId) -> Option<Piece> {
        let builder = self.builder;
        let holes = &builder.grammar.forms[form].holes;
        let uses: Vec<Use> = (0..holes.len()).map(|index| self.use_of_hole(form, index)).collect();

        let kind = self.builder.vocabulary.kind_of(form);
        let may_loop = uses.contains(&Use::Truth) && uses.contains(&Use::Statement) && kind != Some(Kind::If);
        let can_count = self.builder.increase("i", 1).is_some();
        let counter = if may_loop && self.counts_rounds && can_count { Some(self.counter()?) } else { None };

        let mut names = self.names_for(holes.iter().any(|hole| hole.is_name()));
        let mut parts = Vec::new();
        let role = kind
            .filter(|kind| matches!(kind, Kind::Assign | Kind::Variable))
            .and_then(|kind| builder.vocabulary.role(kind));
        let names_a_variable = role.and_then(|role| role.holes.first().copied());
        for (index, (&hole, &wanted)) in holes.iter().zip(&uses).enumerate() {
            parts.push(match (counter, wanted) {
                (Some(counter), Use::Truth) => builder.fit(hole, &[self.test_of(counter, kind)?])?,
                (Some(counter), Use::Statement) => {
                    let block = [vec![self.builder.increase(counter, 1)?], self.plain(wanted)?].concat();
                    self.builder.fit(hole, &block)?
                }
                _ if names_a_variable == Some(index) => {
                    builder.fit(hole, &[Phrase::name(self.variable_name())])?
                }
                _ => self.filler(hole, wanted, &mut names)?,
            });
        }

        let phrase = Phrase::Form(form, parts);
        let mut piece = Piece::of(phrase.clone(), self.use_of(&phrase));
        if let Some(counter) = counter {
            piece.before.push(self.builder.assign(counter, &[self.builder.number(0)?])?);
        }
        Some(piece)
    }

    fn use_of_hole(&mut self, form: FormId, index: usize) -> Use {
        let Some(sort) = self.builder.grammar.forms[form].holes[index].sort() else { return Use::Other };
        // The parts of a declaration differ from course to course, unless it is a `let`.
        let vocabulary = self.builder.vocabulary;
        let is_let = vocabulary.declaration == Some(Declaration::ValueAndBody);
        let has_known_parts = |kind: Kind| use_of_kind(kind).is_some() && (kind != Kind::Var || is_let);
        let role = vocabulary.roles.iter().find(|role| role.form == form && has_known_parts(role.kind));
        match role.and_then(|role| Some((role.kind, role.holes.iter().position(|&hole| hole == index)?))) {
            Some((kind, part)) => use_of_part(kind, part),
            None => self.some_use(sort),
        }
    }

    /// A test with which a loop ends, whether it goes on while that holds or until it does.
    fn test_of(&mut self, counter: &str, kind: Option<Kind>) -> Option<Phrase> {
        let count = self.builder.variable(counter)?;
        if kind == Some(Kind::While) {
            return self.builder.less(count, self.builder.number(self.random.choice(ROUNDS)?)?);
        }
        let bound = self.builder.number(self.random.i64(2..=3))?;
        if kind == Some(Kind::Repeat) {
            return self.builder.less(self.builder.number(self.random.i64(0..=2))?, count);
        }
        if self.random.bool() || self.builder.vocabulary.tests_for_zero {
            self.builder.less(count, bound)
        } else {
            self.builder.less(bound, count)
        }
    }

    /// The names for one instance, the first one last. They differ, since few languages say what it means to
    /// have two parameters or fields with one name.
    fn names_for(&mut self, has_a_name_of_its_own: bool) -> Vec<&'static str> {
        let mut names = VARIABLES.to_vec();
        self.random.shuffle(&mut names);
        if !self.one_in(4) {
            // But `swap x x` is worth asking.
            let may_repeat = has_a_name_of_its_own && self.style.list_length == 0;
            names.retain(|&name| name != self.style.name || may_repeat);
            names.push(self.style.name);
        }
        names
    }

    fn filler(&mut self, hole: Hole, wanted: Use, names: &mut Vec<&'static str>) -> Option<Phrase> {
        match hole {
            Hole::Number => Some(Phrase::Number(self.random.choice(NUMBERS)?)),
            Hole::Name | Hole::Letter => Some(Phrase::name(names.pop()?)),
            Hole::List(sort) if wanted != Use::Statement => {
                let length = if self.one_in(10) { self.random.usize(..=3) } else { self.style.list_length };
                let items = (0..length).map(|_| self.filler(Hole::Phrase(sort), wanted, names));
                Some(Phrase::List(items.collect::<Option<_>>()?))
            }
            Hole::Phrase(sort) if wanted == Use::Other => self.of_other_sort(sort, names),
            _ => {
                let block = self.plain(wanted)?;
                self.builder.fit(hole, &block)
            }
        }
    }

    /// Any form of a sort that the textbook lacks.
    fn of_other_sort(&mut self, sort: Sort, names: &mut Vec<&'static str>) -> Option<Phrase> {
        let grammar = self.builder.grammar;
        let mut forms = grammar.forms_of(sort);
        if self.depth > 0 && self.random.bool() || self.depth >= DEEPEST {
            let fewest = forms.iter().map(|&form| phrases_needed(&grammar.forms[form].holes)).min()?;
            forms.retain(|&form| phrases_needed(&grammar.forms[form].holes) == fewest);
        }
        let form = self.random.choice(forms).filter(|_| self.depth <= DEEPEST)?;

        self.depth += 1;
        let mut parts = Vec::new();
        for (index, &hole) in grammar.forms[form].holes.iter().enumerate() {
            // With no textbook to lean on, one program needs more names than there are.
            if names.is_empty() && !grammar.is_wrapper[sort] {
                names.push(self.variable_name());
            }
            let wanted = self.use_of_hole(form, index);
            parts.push(self.filler(hole, wanted, names));
        }
        self.depth -= 1;
        Some(Phrase::Form(form, parts.into_iter().collect::<Option<_>>()?))
    }
}

/// A list may be empty, so it needs none.
fn phrases_needed(holes: &[Hole]) -> usize {
    holes.iter().filter(|hole| matches!(hole, Hole::Phrase(_))).count()
}
