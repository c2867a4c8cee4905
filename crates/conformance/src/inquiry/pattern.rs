//! From a smallest program to the part of it that matters.
//!
//! A part that others of its sort can replace, with the failure kept, becomes a placeholder. That is the idea of DDSET
//! (Gopinath and others, ISSTA 2020). A wrong value can come out right by chance, so it is enough if half fail, the part itself
//! among them.

use whilst_core::Tree;

use super::observation::Observation;
use super::skeleton::{ANY, Skeleton, oddity};
use super::witness::Witness;
use crate::phrase::{
    ANY_STATEMENT, GROUP, Place, Sort, at, below, has_name, number, replaced, sort, variable,
};

/// How many replacements are tried for each part.
const TRIALS: usize = 4;

/// A part of a pattern: as it is shown, and as other programs are searched for it.
struct General {
    shown: Tree,
    skeleton: Tree,
}

/// Whether it only sets a variable, or does nothing.
fn is_set_up(statement: &Tree) -> bool {
    statement
        .parts()
        .iter()
        .all(|part| part.parts().is_empty() && part.kind() != "variable" && oddity(part).is_none())
        && (statement.kind() == "assign" || statement.parts().is_empty())
        && oddity(statement).is_none()
}

impl Witness<'_> {
    /// The pattern's text, its skeleton unless layout or length is the cause, and its place in the program.
    pub(super) fn generalise(&mut self, smallest: &Observation) -> (String, Option<Skeleton>, Place) {
        let as_written = (smallest.question.program.trim().replace('\n', "⏎"), None, Vec::new());
        let Some(tree) = &smallest.tree else { return as_written };
        if smallest.is_long()
            || self.pose(tree, smallest).is_none_or(|usual| usual.input != smallest.question.input)
        {
            return as_written;
        }
        let place = self.locate(tree, smallest);
        let General { shown, skeleton } = self.keep(tree, &place, smallest);
        let text = self.exam.specification.syntax.text(&shown, self.exam.has_values());
        (text.unwrap_or(as_written.0), Some(Skeleton(skeleton)), place)
    }

    /// The lowest phrase that fails by itself, after whatever sets its variables.
    fn locate(&mut self, tree: &Tree, smallest: &Observation) -> Place {
        let mut start: Place = Vec::new();
        while let ("seq", [first, rest]) = at(tree, &start).shape()
            && is_set_up(first)
            && !rest.nodes().all(|node| node.kind() == "seq" || is_set_up(node))
        {
            start.push(1);
        }
        let mut place = start.clone();
        loop {
            let mut fails_alone = |part: &Tree| {
                let mut outcome = |phrase: &Tree| {
                    self.try_any(&replaced(tree, &start, self.exam.harness(phrase)), smallest)
                };
                let is_a_phrase = !part.parts().is_empty() || oddity(part).is_some();
                // The harness proves nothing unless it works itself.
                let simple = if sort(part) == Sort::Truth { Tree::boolean(true) } else { number(1) };
                is_a_phrase
                    && outcome(part).is_some_and(|alone| alone.fails_like(smallest))
                    && (sort(part) == Sort::Statement
                        || outcome(&simple).is_some_and(|control| control.passed()))
            };
            match at(tree, &place).parts().iter().position(&mut fails_alone) {
                Some(index) => place.push(index),
                None => return place,
            }
        }
    }

    /// The node at `place`, with each of its parts generalised.
    fn keep(&mut self, tree: &Tree, place: &[usize], smallest: &Observation) -> General {
        let node = at(tree, place);
        let parts = (0..node.parts().len()).map(|index| self.part(tree, &below(place, index), smallest));
        let (shown, skeleton): (Vec<Tree>, Vec<Tree>) = parts.map(|part| (part.shown, part.skeleton)).unzip();
        // Which plain name it is makes no difference, and patterns that are alike should read alike.
        let is_plain = has_name(node) && self.exam.renamings(node).is_empty();
        let text = if is_plain { self.exam.plain_name('x') } else { node.text().to_owned() };
        General { shown: Tree::named(node.kind(), text, shown), skeleton: node.with_parts(skeleton) }
    }

    fn part(&mut self, tree: &Tree, place: &[usize], smallest: &Observation) -> General {
        let node = at(tree, place);
        let (mut tried, mut failed, mut other_shape_fails) = (0, 0, false);
        for sample in self.exam.samples(node) {
            // A loop that is no longer entered says nothing about its parts.
            let question = self.pose(&replaced(tree, place, sample.clone()), smallest);
            let loops_alike =
                question.is_some_and(|question| (question.fuel > 0) == (smallest.question.fuel > 0));
            let trial = (tried < TRIALS && loops_alike)
                .then(|| self.try_like(&replaced(tree, place, sample.clone()), smallest))
                .flatten();
            let Some(trial) = trial else { continue };
            tried += 1;
            failed += usize::from(trial.fails_like(smallest));
            other_shape_fails |= trial.fails_like(smallest) && sample.kind() != node.kind();
        }
        let is_any_shape = other_shape_fails || {
            let disguised = self.try_like(&replaced(tree, place, self.exam.disguise(node)), smallest);
            oddity(node).is_none()
                && disguised.is_some_and(|trial| trial.fails_like(smallest))
                && self.disguise_works(node, smallest)
        };
        let is_any_numeral = node.kind() == "number" && !node.text().starts_with('-');
        let is_placeholder = if tried == 0 {
            is_any_shape
        } else {
            failed > 0 && 2 * (failed + 1) > tried && (other_shape_fails || is_any_numeral)
        };
        let any = Tree::new(ANY, []);
        if is_placeholder {
            return General { shown: self.placeholder(node), skeleton: any };
        }
        let kept = self.keep(tree, place, smallest);
        // Brackets that the part needs are the pattern's even so.
        let is_free = (is_any_shape && node.kind() != GROUP) || is_any_numeral;
        General { skeleton: if is_free { any } else { kept.skeleton }, ..kept }
    }

    /// A disguise that fails by itself says nothing about the place that it is put in.
    fn disguise_works(&mut self, node: &Tree, smallest: &Observation) -> bool {
        let alone = self.exam.harness(&self.exam.disguise(node));
        node.nodes().any(|part| part.kind() == "variable")
            || self.try_any(&alone, smallest).is_none_or(|control| control.passed())
    }

    fn placeholder(&self, node: &Tree) -> Tree {
        match sort(node) {
            _ if self.exam.has_values() => variable("e"),
            Sort::Number => variable("a"),
            Sort::Truth => variable("b"),
            Sort::Statement => Tree::new(ANY_STATEMENT, []),
        }
    }
}
