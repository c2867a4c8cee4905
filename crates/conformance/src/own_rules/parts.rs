//! Drawing what stands in the parts of a construct: any phrase of the right sort, and often one of the course's own.

use whilst_core::Tree;
use whilst_core::signature::{Hole, Kind, Sort};

use super::forms::Form;
use super::sampler::{COUNTERS, Sampler};
use crate::phrase::{binary, number, skip, unary};

/// Each choice is made one time in so many.
mod one_in {
    pub(super) const OWN_CONSTRUCT: usize = 3;
    pub(super) const SKIP: usize = 10;
    pub(super) const OPERATION: usize = 3;
    pub(super) const EFFECT: usize = 6;
    pub(super) const CONSTANT: usize = 3;
    pub(super) const CONNECTIVE: usize = 5;
    pub(super) const TEST_OF_COUNTER: usize = 2;
}

impl Sampler<'_> {
    pub(super) fn part(&mut self, hole: Hole, depth: usize) -> Tree {
        match hole {
            Hole::Variable => self.draw.variable(),
            Hole::Phrase(sort) | Hole::Several(sort) => match sort {
                Sort::Statement => self.statement(depth),
                Sort::Number => self.arithmetic(depth),
                Sort::Truth => self.condition(depth),
            },
        }
    }

    /// Perhaps a construct of the rules that has this sort. At `depth` 0 there is room for none.
    fn own_phrase(&mut self, sort: Sort, depth: usize) -> Option<Tree> {
        let inner_depth = depth.checked_sub(1)?;
        if !self.draw.chance(one_in::OWN_CONSTRUCT) {
            return None;
        }
        let fitting: Vec<Form> = self.own.iter().filter(|form| form.sort == sort).cloned().collect();
        let form = self.draw.one_of(&fitting)?;
        Some(self.filled(&form, inner_depth))
    }

    pub(super) fn statement(&mut self, depth: usize) -> Tree {
        if let Some(own) = self.own_phrase(Sort::Statement, depth) {
            return own;
        }
        if depth > 0
            && let Some(form) = self.draw.one_of(&self.textbook)
        {
            return self.filled(&form, depth - 1);
        }
        if self.exam.has(Kind::Skip) && self.draw.chance(one_in::SKIP) { skip() } else { self.draw.update() }
    }

    fn arithmetic(&mut self, depth: usize) -> Tree {
        if let Some(own) = self.own_phrase(Sort::Number, depth) {
            return own;
        }
        if depth > 0 && self.exam.has_values() && self.draw.chance(one_in::EFFECT) {
            return self.draw.update();
        }
        if depth > 0
            && self.draw.chance(one_in::OPERATION)
            && let Some(operator) = self.draw.pick(&[Kind::Add, Kind::Subtract, Kind::Multiply])
        {
            return binary(operator, self.arithmetic(depth - 1), self.arithmetic(depth - 1));
        }
        if self.draw.chance(one_in::CONSTANT) { self.draw.constant() } else { self.draw.variable() }
    }

    fn condition(&mut self, depth: usize) -> Tree {
        if let Some(own) = self.own_phrase(Sort::Truth, depth) {
            return own;
        }
        if depth > 0
            && self.draw.chance(one_in::CONNECTIVE)
            && let Some(connective) = self.draw.pick(&[Kind::Not, Kind::And, Kind::Or])
        {
            return match connective {
                Kind::Not => unary(connective, self.condition(depth - 1)),
                _ => binary(connective, self.condition(depth - 1), self.condition(depth - 1)),
            };
        }

        let Some(relation) = self.draw.pick(&Kind::COMPARISONS) else {
            return Tree::boolean(self.draw.chance(2));
        };
        // A test of the counter changes as the loop goes on, so both branches run.
        if self.loops > 0 && self.draw.chance(one_in::TEST_OF_COUNTER) {
            return binary(relation, self.exam.variable(COUNTERS[self.loops - 1]), number(2));
        }
        binary(relation, self.arithmetic(depth), self.arithmetic(0))
    }
}
