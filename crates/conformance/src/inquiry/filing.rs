//! Which failures have one cause.

use whilst_core::Tree;

use super::skeleton::Skeleton;
use super::witness::Observation;
use super::{Cause, Inquiry, Manner};
use crate::phrase::{at, number, replaced};

/// A long trace that goes wrong within this many steps does not fail by its length.
const EARLY: usize = 100;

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
        told.or_else(|| self.by_pattern(case, may_ask))
    }

    /// A case that holds a cause's pattern, and passes once the known patterns are rewritten away.
    fn by_pattern(&mut self, case: &Observation, may_ask: bool) -> Option<usize> {
        let tree = case.tree.as_ref()?;
        let first_difference = case.question.expected.first()?.first_difference(&case.reply.answer);
        let fails_early = case.is_long()
            && case.is_a_trace
            && first_difference < EARLY
            && case.manner() != Manner::Exhausted;
        // A pattern that mostly works may be there by chance, and then only shrinking can tell.
        let is_telling = |skeleton: &&Skeleton| {
            !skeleton.places_in(tree).is_empty() && (fails_early || self.mostly_fails(skeleton))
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
        let without = |choice: usize| {
            held.iter().fold(tree.clone(), |tree, (_, skeleton)| self.rewritten(tree, skeleton, choice))
        };
        let candidates: Vec<Tree> = (0..3).map(without).filter(|_| may_ask).collect();
        // Where no rewriting ends, or none may be tried, the pattern must do.
        let trial = candidates.iter().find_map(|candidate| self.witness.try_any(candidate, case));
        trial.is_none_or(|trial| trial.passed()).then_some(cause)
    }

    fn mostly_fails(&self, skeleton: &Skeleton) -> bool {
        let holds = |case: &&std::rc::Rc<Observation>| {
            case.tree.iter().flat_map(Tree::nodes).any(|node| skeleton.is_at(node))
        };
        let (passed, failed): (Vec<_>, Vec<_>) =
            self.cases.iter().flatten().filter(holds).partition(|case| case.passed());
        failed.len() >= passed.len()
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

    /// Adds a cause, or joins it to the known one that it turns out to be.
    pub(super) fn admit(&mut self, mut new: Cause) -> usize {
        let is_same = |known: &Cause| match (known.explanation.mistake, new.explanation.mistake) {
            (Some(one), Some(other)) => one == other,
            _ => {
                let is_akin = |skeleton: &Skeleton| new.skeletons.iter().any(|other| skeleton.is_akin(other));
                let ends_alike = known.smallest.should_end_well() == new.smallest.should_end_well();
                known.signatures.iter().any(|signature| new.signatures.contains(signature))
                    || (ends_alike && known.skeletons.iter().any(is_akin))
            }
        };
        let Some(index) = self.causes.iter().position(is_same) else {
            self.causes.push(new);
            return self.causes.len() - 1;
        };
        let known = &mut self.causes[index];
        known.skeletons.append(&mut new.skeletons);
        known.signatures.append(&mut new.signatures);
        index
    }
}
