//! Drawing programs that have a course's own constructs in and around the textbook's, and each other.
//!
//! Nothing is known of what a construct means. So one with a condition and a body is taken to be a loop, perhaps, and
//! often gets a counter that ends it. The programs that still do not end are dropped when they are run.

use std::ops::RangeInclusive;

use whilst_core::Tree;
use whilst_core::signature::{Hole, Kind, Label, Sort};

use super::forms::{self, Form};
use super::operands::{DATA, Operands};
use crate::Exam;
use crate::phrase::{binary, conditional, number, seq, sequence};
use crate::rule_oracle::RuleOracle;

/// The statements that are drawn whatever the rules are about. A sequence comes twice, as it does most often.
const TEXTBOOK: &[Kind] = &[Kind::Seq, Kind::Seq, Kind::If, Kind::While];

/// The counter of each loop, from the outermost.
pub(super) const COUNTERS: [char; 3] = ['n', 'm', 'k'];
const LOOP_BOUNDS: RangeInclusive<i64> = 0..=3;

/// How deeply the parts of a construct nest, and how many constructs stand around it, at most.
const DEEPEST: usize = 2;

/// Each choice is made one time in so many.
mod one_in {
    pub(super) const LAST_ASSIGNMENT: usize = 2;
    pub(super) const LOOP_WITHOUT_COUNTER: usize = 3;
}

pub(super) struct Sampler<'a> {
    pub(super) exam: &'a Exam,
    pub(super) draw: Operands<'a>,
    /// The constructs that the rules are about.
    pub(super) own: Vec<Form>,
    pub(super) textbook: Vec<Form>,
    /// How many counted loops enclose the phrase being made.
    pub(super) loops: usize,
    drawn: usize,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(exam: &'a Exam, rules: &RuleOracle, seed: u64) -> Sampler<'a> {
        let allowed = TEXTBOOK.iter().filter(|&&kind| exam.has(kind));
        Sampler {
            exam,
            draw: Operands::new(exam, seed),
            own: forms::of_subjects(exam, rules),
            textbook: allowed.filter_map(|&kind| exam.signature.get(kind)).map(Form::of).collect(),
            loops: 0,
            drawn: 0,
        }
    }

    /// Sets the variables, and then uses a construct of the rules. Each program is about the next of those in turn.
    pub(super) fn program(&mut self) -> Tree {
        let focus = self.own.get(self.drawn % self.own.len().max(1)).cloned();
        self.drawn += 1;

        let mut items = Vec::new();
        for letter in DATA {
            items.push(self.exam.assign(letter, self.draw.constant()));
        }
        let levels = self.draw.below(DEEPEST + 1);
        items.push(self.around(focus.as_ref(), levels));
        if self.draw.chance(one_in::LAST_ASSIGNMENT) {
            items.push(self.draw.update());
        }
        sequence(items)
    }

    /// A statement that has the `focus` inside so many `levels` of other statements.
    fn around(&mut self, focus: Option<&Form>, levels: usize) -> Tree {
        let mut holders = [&self.textbook[..], &self.own[..]].concat();
        holders.retain(|form| form.sort == Sort::Statement && !form.parts_of(Sort::Statement).is_empty());
        if levels > 0
            && let Some(holder) = self.draw.one_of(&holders)
        {
            let place = self.draw.one_of(&holder.parts_of(Sort::Statement));
            return self.filled_by(&holder, &mut |sampler, index, hole| {
                if Some(index) == place { sampler.around(focus, levels - 1) } else { sampler.part(hole, 0) }
            });
        }

        let depth = self.draw.below(DEEPEST + 1);
        let Some(focus) = focus else { return self.statement(depth) };
        let phrase = self.filled(focus, depth);
        self.showing(phrase, focus.sort)
    }

    /// A statement after which the store shows what a phrase of this sort has come to.
    fn showing(&mut self, phrase: Tree, sort: Sort) -> Tree {
        match sort {
            Sort::Statement => phrase,
            Sort::Number => self.exam.assign(self.draw.letter(), phrase),
            Sort::Truth => conditional(phrase, self.draw.update(), self.draw.update()),
        }
    }

    /// The construct with parts that nest at most so deeply.
    pub(super) fn filled(&mut self, form: &Form, depth: usize) -> Tree {
        self.filled_by(form, &mut |sampler, _, hole| sampler.part(hole, depth))
    }

    /// The construct with what `part` gives for each hole and its index.
    fn filled_by(&mut self, form: &Form, part: &mut dyn FnMut(&mut Self, usize, Hole) -> Tree) -> Tree {
        if matches!(form.kind, Kind::Proc | Kind::Call) {
            let body = part(self, 0, Hole::Phrase(Sort::Statement));
            return Tree::labelled(Kind::Proc, "p", [body, Tree::labelled(Kind::Call, "p", [])]);
        }
        let text = match form.label {
            Label::None => String::new(),
            Label::Numeral => self.draw.numeral().text().to_owned(),
            Label::Read | Label::Assigned | Label::Other => self.draw.variable().text().to_owned(),
        };

        let counter = self.counter_for(form);
        let outer_loops = self.loops;
        if counter.is_some() {
            self.loops += 1;
        }
        let mut parts = Vec::new();
        for (index, &hole) in form.holes.iter().enumerate() {
            parts.push(part(self, index, hole));
        }
        self.loops = outer_loops;

        let whole = Tree::labelled(form.kind, text, parts);
        match counter {
            Some(letter) => self.counted(whole, form, letter),
            None => whole,
        }
    }

    /// The letter of a counter, if the construct is to get one.
    fn counter_for(&mut self, form: &Form) -> Option<char> {
        let may_loop = form.sort == Sort::Statement
            && form.kind != Kind::If
            && !form.parts_of(Sort::Truth).is_empty()
            && !form.parts_of(Sort::Statement).is_empty();
        if !may_loop || (form.kind != Kind::While && self.draw.chance(one_in::LOOP_WITHOUT_COUNTER)) {
            return None;
        }
        COUNTERS.get(self.loops).copied()
    }

    /// `n := 0; do (n := n + 1; S) while n < 3`. The step comes first, so that no jump in `S` passes over it.
    fn counted(&mut self, mut whole: Tree, form: &Form, letter: char) -> Tree {
        let counter = self.exam.variable(letter);
        let bound = number(self.draw.within(LOOP_BOUNDS));
        let order = self.draw.pick(&[Kind::Less, Kind::LessEqual]).unwrap_or(Kind::Less);
        // Some loops go on while their condition holds, and others until it does.
        let test = if form.kind == Kind::While || self.draw.chance(2) {
            binary(order, counter.clone(), bound)
        } else {
            binary(order, bound, counter.clone())
        };

        if let Some(index) = self.draw.one_of(&form.parts_of(Sort::Truth)) {
            whole = whole.with_part(index, test);
        }
        if let Some(index) = self.draw.one_of(&form.parts_of(Sort::Statement)) {
            let step = self.exam.assign(letter, binary(Kind::Add, counter, number(1)));
            whole = whole.with_part(index, seq(step, whole.parts()[index].clone()));
        }
        seq(self.exam.assign(letter, number(0)), whole)
    }
}
