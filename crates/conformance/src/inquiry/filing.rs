//! Which failures have one cause.

use std::rc::Rc;

use whilst_core::Tree;

use super::observation::Observation;
use super::skeleton::Skeleton;
use super::witness::MOST_RUNS;
use super::{Cause, Explanation, Inquiry, Manner};
use crate::model::{Flaw, Flaws};
use crate::phrase::{Sort, at, number, replaced, sort};

/// A long trace that goes wrong within this many steps does not fail by its length.
const EARLY: usize = 100;

const NEARLY_ALWAYS: f64 = 0.85;

impl Inquiry<'_> {
    /// The cause that accounts for a failing case, if one is known.
    pub(super) fn known_cause(&mut self, index: usize, case: &Observation, may_ask: bool) -> Option<usize> {
        let symptoms = case.symptoms();
        let is_foretold = |cause: &Cause| {
            let mistake = cause.explanation.mistake;
            self.findings
                .iter()
                .any(|finding| Some(finding.mistake) == mistake && finding.questions.contains(&index))
                || cause.flaws.is_some_and(|flaws| self.foretells(flaws, case))
        };
        let has_symptom =
            |cause: &Cause| cause.signatures.iter().any(|signature| symptoms.contains(signature));
        let told =
            self.causes.iter().position(is_foretold).or_else(|| self.causes.iter().position(has_symptom));
        told.or_else(|| self.by_named_together(case)).or_else(|| self.by_pattern(case, may_ask))
    }

    /// A case that several named mistakes spoil at once goes under the first of them.
    fn by_named_together(&self, case: &Observation) -> Option<usize> {
        let named = || self.causes.iter().filter_map(|cause| cause.flaws);
        let together: Flaws =
            Flaw::ALL.iter().copied().filter(|&flaw| named().any(|flaws| flaws.has(flaw))).collect();
        let spoils =
            |cause: &Cause| cause.flaws.is_some_and(|flaws| self.wrong_answer(flaws, case).is_some());
        (named().count() > 1 && self.foretells(together, case))
            .then(|| self.causes.iter().position(spoils))?
    }

    /// A case that holds a cause's pattern, and passes once the known patterns are rewritten away.
    fn by_pattern(&mut self, case: &Observation, may_ask: bool) -> Option<usize> {
        let tree = case.tree.as_ref()?;
        let first_difference = case.question.expected.first()?.first_difference(&case.reply.answer);
        let fails_early = case.is_long()
            && case.is_a_trace
            && first_difference < EARLY
            && case.manner() != Manner::Exhausted;
        let is_pressed = self.witness.is_spent || 2 * self.witness.runs > MOST_RUNS;
        // A pattern that mostly works may be there by chance, and then only shrinking can tell, while there are runs for that.
        let is_telling = |skeleton: &&Skeleton| {
            !skeleton.places_in(tree).is_empty()
                && (fails_early || is_pressed || skeleton.is_nested() || self.failure_rate(skeleton) >= 0.5)
        };
        let held: Vec<(usize, Skeleton)> = (self.causes.iter().enumerate())
            .flat_map(|(index, cause)| {
                cause.skeletons.iter().filter(is_telling).map(move |skeleton| (index, skeleton.clone()))
            })
            .collect();
        let cause = held
            .iter()
            .find(|(index, _)| self.causes[*index].smallest.manner() == case.manner())
            .or(held.first())?
            .0;
        // Where no rewriting ends, or none may be tried, the pattern must do.
        let trial = (0..3).filter(|_| may_ask).find_map(|choice: usize| {
            let without =
                held.iter().fold(tree.clone(), |tree, (_, skeleton)| self.rewritten(tree, skeleton, choice));
            self.witness.try_any(&without, case)
        });
        trial.is_none_or(|trial| trial.passed()).then_some(cause)
    }

    /// The share of the cases with this skeleton that fail.
    fn failure_rate(&self, skeleton: &Skeleton) -> f64 {
        let holds =
            |case: &&Rc<Observation>| case.tree.iter().flat_map(Tree::nodes).any(|node| skeleton.is_at(node));
        let (passed, failed): (Vec<_>, Vec<_>) =
            self.cases.iter().flatten().filter(holds).partition(|case| case.passed());
        failed.len() as f64 / (failed.len() + passed.len()) as f64
    }

    /// The constructs of a smallest program that hardly ever work, wherever they stand.
    pub(super) fn broken_constructs(&self, smallest: &Observation) -> Vec<Skeleton> {
        let mut broken: Vec<Skeleton> = Vec::new();
        for alone in smallest.tree.iter().flat_map(Tree::nodes).map(Skeleton::of_construct) {
            // A few chosen cases say nothing about the rest.
            let is_broken = !self.exam.is_partial
                && !broken.contains(&alone)
                && self.failure_rate(&alone) >= NEARLY_ALWAYS;
            broken.extend(is_broken.then_some(alone));
        }
        broken
    }

    /// The tree with something simple in each place where the skeleton is. `choice` says which.
    fn rewritten(&self, mut tree: Tree, skeleton: &Skeleton, choice: usize) -> Tree {
        for place in skeleton.places_in(&tree).into_iter().rev() {
            // A large number ends most loops.
            let simple = self
                .exam
                .simplest(at(&tree, &place))
                .into_iter()
                .map(|simple| if simple == number(2) { number(99) } else { simple });
            let others: Vec<Tree> = simple.filter(|simple| !skeleton.is_at(simple)).collect();
            tree = others
                .iter()
                .cycle()
                .nth(choice)
                .map_or(tree.clone(), |other| replaced(&tree, &place, other.clone()));
        }
        tree
    }

    /// Adds a cause whose pattern is at `place`, or joins it to the known one that it turns out to be.
    pub(super) fn admit(&mut self, mut new: Cause, place: &[usize]) -> usize {
        let Some(index) = self.causes.iter().position(|known| known.is_same_as(&new, place)) else {
            self.causes.push(new);
            return self.causes.len() - 1;
        };
        let known = &mut self.causes[index];
        // The form in which the catalogue knows a fault is the better one to show.
        if known.explanation.mistake.is_none() && new.explanation.mistake.is_some() {
            std::mem::swap(known, &mut new);
            known.explanation.questions = std::mem::take(&mut new.explanation.questions);
        }
        known.skeletons.append(&mut new.skeletons);
        known.signatures.append(&mut new.signatures);
        let Explanation { pattern, variants, .. } = &mut known.explanation;
        let variant = new
            .explanation
            .pattern
            .filter(|other| Some(other) != pattern.as_ref() && !variants.contains(other));
        variants.extend(variant);
        index
    }
}

impl Cause {
    fn is_same_as(&self, new: &Cause, place: &[usize]) -> bool {
        let (own, other) = match (self.explanation.mistake, new.explanation.mistake) {
            (Some(own), Some(other)) => return own == other,
            names => names,
        };
        let ends_alike = self.smallest.should_end_well() == new.smallest.should_end_well();
        // A name says how far its mistake reaches. Without one, `a + a` and `a - a` that fail alike are one fault.
        let by_family = own.or(other).is_none() && self.smallest.manner() == new.smallest.manner();
        let is_akin =
            |skeleton: &Skeleton| new.skeletons.iter().any(|other| skeleton.is_akin(other, by_family));
        // A wrong operator may show only with the values that a loop reaches, and then shrinking cannot lift it out.
        let inside = new
            .smallest
            .tree
            .iter()
            .map(|tree| at(tree, place))
            .filter(|root| root.kind() == "while")
            .flat_map(Tree::nodes);
        let holds_own = inside
            .filter(|node| sort(node) != Sort::Statement && !node.parts().is_empty())
            .any(|node| self.skeletons.iter().any(|own| own.is_at(node)));
        // A parser that says the same of two nestings of one sort has one weak rule, as far as anyone can tell.
        let refusal = |cause: &Cause| {
            let root = cause
                .skeletons
                .first()
                .filter(|skeleton| skeleton.is_nested() && cause.smallest.manner() == Manner::Refused)?;
            Some((sort(&root.0), cause.smallest.reply.printed.replace(|c: char| c.is_ascii_digit(), "")))
                .filter(|(sort, _)| *sort != Sort::Statement)
        };
        (by_family && refusal(self).is_some_and(|own| Some(own) == refusal(new)))
            || self.signatures.iter().any(|signature| new.signatures.contains(signature))
            || (ends_alike && self.skeletons.iter().any(is_akin))
            || (ends_alike && holds_own && other.is_none())
    }
}
