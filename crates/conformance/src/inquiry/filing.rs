//! Filing a failure under a cause that is already known, which takes far fewer runs than finding a cause anew.

use whilst_core::Tree;

use super::cause::Cause;
use super::observation::Observation;
use super::skeleton::Skeleton;
use super::state::Inquiry;
use super::symptom::Manner;
use crate::model::Flaws;
use crate::phrase::{at, number, replaced};

/// A long trace that goes wrong within this many steps does not fail by its length.
const EARLY: usize = 100;

/// The share of its cases that a construct must fail to be taken for the cause of one more.
const MOSTLY: f64 = 0.5;

/// The share that it must fail to count as broken, wherever it stands.
const NEARLY_ALWAYS: f64 = 0.85;

/// How many ways are tried of rewriting a pattern away.
const REWRITINGS: usize = 3;

/// A number that ends most loops.
const LARGE_COUNT: i64 = 99;

/// The known patterns that a failing case holds.
pub(super) struct PatternMatch {
    /// The index of the likeliest of their causes.
    pub(super) cause: usize,
    skeletons: Vec<Skeleton>,
}

impl Inquiry<'_> {
    /// The known cause whose model foretells a failure, or whose symptoms it has. This takes no runs.
    pub(super) fn cause_by_evidence(&self, index: usize, case: &Observation) -> Option<usize> {
        let is_foretold = |cause: &Cause| {
            cause.explanation.mistake.is_some_and(|mistake| self.is_diagnosed_as(index, mistake))
                || cause.flaw.is_some_and(|flaw| self.foretells(Flaws::only(flaw), case))
        };
        if let Some(cause) = self.causes.iter().position(is_foretold) {
            return Some(cause);
        }
        let symptoms = case.symptoms();
        if let Some(cause) = self.causes.iter().position(|cause| cause.has_any(&symptoms)) {
            return Some(cause);
        }
        self.first_of_joint_causes(case)
    }

    /// A case that several named mistakes spoil at once goes under the first of them.
    fn first_of_joint_causes(&self, case: &Observation) -> Option<usize> {
        let named: Vec<_> = self.causes.iter().filter_map(|cause| cause.flaw).collect();
        if named.len() < 2 || !self.foretells(Flaws::from_iter(named), case) {
            return None;
        }
        let spoils = |cause: &Cause| {
            cause.flaw.is_some_and(|flaw| self.wrong_answer(Flaws::only(flaw), case).is_some())
        };
        self.causes.iter().position(spoils)
    }

    /// The patterns of known causes that are in a case, if any are.
    pub(super) fn match_patterns(&self, case: &Observation) -> Option<PatternMatch> {
        let tree = case.tree.as_ref()?;
        let fails_early = case.first_wrong_line()? < EARLY
            && case.is_long()
            && case.is_a_trace
            && case.manner() != Manner::Exhausted;
        // A construct that mostly works may be there by chance, and only shrinking can tell. So it counts only where
        // shrinking is not to be had.
        let cannot_shrink = fails_early || self.tester.is_short_of_runs();

        let mut causes = Vec::new();
        let mut skeletons = Vec::new();
        for (index, cause) in self.causes.iter().enumerate() {
            for skeleton in cause.skeletons.iter().filter(|skeleton| skeleton.occurs_in(tree)) {
                if cannot_shrink || skeleton.is_nested() || self.failure_rate(skeleton) >= MOSTLY {
                    causes.push(index);
                    skeletons.push(skeleton.clone());
                }
            }
        }
        let in_the_same_manner =
            causes.iter().find(|&&index| self.causes[index].smallest.manner() == case.manner());
        let cause = *in_the_same_manner.or(causes.first())?;
        Some(PatternMatch { cause, skeletons })
    }

    /// Whether a case passes once the patterns that were `found` in it are rewritten away.
    pub(super) fn confirms(&mut self, found: &PatternMatch, case: &Observation) -> bool {
        let Some(tree) = &case.tree else { return false };
        for choice in 0..REWRITINGS {
            let mut rewritten = tree.clone();
            for skeleton in &found.skeletons {
                rewritten = self.without(skeleton, rewritten, choice);
            }
            if let Some(trial) = self.tester.try_any(&rewritten, case) {
                return trial.passed();
            }
        }
        // No rewriting ends, so the pattern must do.
        true
    }

    /// The tree with something simple in each place where the skeleton is. `choice` says which.
    fn without(&self, skeleton: &Skeleton, mut tree: Tree, choice: usize) -> Tree {
        // The innermost first, so that the other places stay where they are.
        for place in skeleton.places_in(&tree).into_iter().rev() {
            let mut others = self.exam.simplest(at(&tree, &place));
            if let Some(two) = others.iter_mut().find(|simple| **simple == number(2)) {
                *two = number(LARGE_COUNT);
            }
            others.retain(|simple| !skeleton.matches(simple));
            if let Some(other) = others.iter().cycle().nth(choice) {
                tree = replaced(&tree, &place, other.clone());
            }
        }
        tree
    }

    /// The constructs of a smallest program that hardly ever work, wherever they stand.
    pub(super) fn broken_constructs(&self, smallest: &Observation) -> Vec<Skeleton> {
        // A few chosen cases say nothing about the rest.
        if self.exam.is_partial {
            return Vec::new();
        }
        let mut broken = Vec::new();
        for node in smallest.nodes() {
            let construct = Skeleton::of_construct(node, &self.exam.signature);
            if !broken.contains(&construct) && self.failure_rate(&construct) >= NEARLY_ALWAYS {
                broken.push(construct);
            }
        }
        broken
    }

    /// The share of the cases with this skeleton that fail; 0 if there are none.
    fn failure_rate(&self, skeleton: &Skeleton) -> f64 {
        let mut cases = 0_u32;
        let mut failures = 0_u32;
        for case in self.cases.iter().flatten() {
            if case.nodes().any(|node| skeleton.matches(node)) {
                cases += 1;
                if !case.passed() {
                    failures += 1;
                }
            }
        }
        f64::from(failures) / f64::from(cases.max(1))
    }
}
