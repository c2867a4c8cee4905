//! Joining causes that turn out to be one fault, so that a student is told of it once.

use whilst_core::signature::Sort;

use super::cause::Cause;
use super::observation::Observation;
use super::skeleton::Likeness;
use super::state::Inquiry;
use super::symptom::{Manner, without_digits};
use crate::model::{Flaws, Trait};
use crate::phrase::at;

/// A parser's refusal of some nesting of expressions.
#[derive(PartialEq)]
struct Refusal {
    sort: Sort,
    message: String,
}

impl Inquiry<'_> {
    /// Adds a cause whose pattern is at `place`, or joins it to the known one that it turns out to be. Gives its index.
    pub(super) fn admit(&mut self, mut new: Cause, place: &[usize]) -> usize {
        let Some(index) = self.causes.iter().position(|known| self.is_same_fault(known, &new, place)) else {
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
        known.symptoms.append(&mut new.symptoms);

        let explanation = &mut known.explanation;
        if let Some(variant) = new.explanation.pattern
            && explanation.pattern.as_ref() != Some(&variant)
            && !explanation.variants.contains(&variant)
        {
            explanation.variants.push(variant);
        }
        index
    }

    fn is_same_fault(&self, known: &Cause, new: &Cause, place: &[usize]) -> bool {
        let known_name = known.explanation.mistake;
        let new_name = new.explanation.mistake;
        if known_name.is_some() && new_name.is_some() {
            return known_name == new_name;
        }
        if known.has_any(&new.symptoms) {
            return true;
        }

        // A name says how far its mistake reaches. Without one, `a + a` and `a - a` that fail alike are one fault.
        let fail_alike =
            known_name.is_none() && new_name.is_none() && known.smallest.manner() == new.smallest.manner();
        // A parser that says the same of two nestings of one sort has one weak rule, as far as anyone can tell.
        if fail_alike && self.refusal(known).is_some_and(|refusal| Some(refusal) == self.refusal(new)) {
            return true;
        }

        if known.smallest.should_end_well() != new.smallest.should_end_well() {
            return false;
        }
        let likeness = if fail_alike { Likeness::SameFamily } else { Likeness::SameKind };
        let are_akin =
            known.skeletons.iter().any(|own| new.skeletons.iter().any(|other| own.is_akin(other, likeness)));
        are_akin || (new_name.is_none() && self.is_loop_around(&new.smallest, place, known))
    }

    fn refusal(&self, cause: &Cause) -> Option<Refusal> {
        let skeleton = cause.skeletons.first()?;
        let sort = self.exam.signature.sort(skeleton.tree())?;
        if !skeleton.is_nested() || sort == Sort::Statement || cause.smallest.manner() != Manner::Refused {
            return None;
        }
        Some(Refusal { sort, message: without_digits(&cause.smallest.reply.printed) })
    }

    /// Whether the pattern at `place` is a loop with an operation in it that is `known` to be wrong. That may show only
    /// with the values that the loop reaches, and then shrinking cannot lift it out.
    fn is_loop_around(&self, smallest: &Observation, place: &[usize], known: &Cause) -> bool {
        let Some(tree) = &smallest.tree else { return false };
        let root = at(tree, place);
        let mut operations =
            root.nodes().filter(|node| self.exam.signature.is_expression(node) && !node.parts().is_empty());
        self.exam.may_loop(root)
            && operations.any(|operation| known.skeletons.iter().any(|skeleton| skeleton.matches(operation)))
    }

    /// Where `while` and the connectives fail just as they would if defined through a faulty `if`, that is one cause.
    pub(super) fn merge_into_if(&mut self) {
        // Only big-step interpreters of WHILE are written in that way.
        if !self.exam.has_values() || self.exam.specification.protocol.small_step {
            return;
        }
        let is_in_if = |cause: &Cause| cause.flaw.is_some_and(|flaw| flaw.is(Trait::InIf));
        let Some(index) = self.causes.iter().position(is_in_if) else { return };
        let mut root = self.causes.remove(index);
        let only_in_if = Flaws::from_iter(root.flaw);
        let spread = self.widest_spread(only_in_if);

        for cause in std::mem::take(&mut self.causes) {
            if spread != only_in_if && self.foretells(spread, &cause.smallest) {
                root.explanation.questions.extend(cause.explanation.questions);
                root.explanation.variants.extend(cause.explanation.pattern);
                root.explanation.has_spread = true;
            } else {
                self.causes.push(cause);
            }
        }
        self.causes.push(root);
    }

    /// A flaw of `if`, spread to loops and then to connectives, as far as no right answer speaks against that.
    fn widest_spread(&self, only_in_if: Flaws) -> Flaws {
        let is_refuted = |wider: Flaws| {
            let mut successes = self.tester.short_successes();
            successes.any(|success| {
                self.is_contradicted(wider, success) && !self.is_contradicted(only_in_if, success)
            })
        };
        let mut spread = only_in_if;
        spread.loops_through_if = true;
        if is_refuted(spread) {
            spread.loops_through_if = false;
        }
        spread.connectives_through_if = true;
        if is_refuted(spread) {
            spread.connectives_through_if = false;
        }
        spread
    }
}
