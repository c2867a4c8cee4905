//! One program that is asked, with the solution's outcomes.

use std::collections::BTreeSet;

use whilst_core::{Monitor, Program, Semantics};
use whilst_rules::{Ending, Outcomes, OwnRule};

use super::runner::{Effort, Runner, Start};

/// The most nodes in a program where integers are guessed. Larger ones have too many results to compare.
const LARGEST_WITH_GUESSES: usize = 14;

/// A program with the solution's outcomes.
#[derive(Clone)]
pub(crate) struct Question {
    pub(crate) start: Start,
    pub(crate) expected: Outcomes,
}

impl Question {
    /// None if it would be unfair to ask: the solution does not say what this program does.
    pub(crate) fn new(
        start: Start,
        solution: &Runner,
        semantics: Semantics,
        monitor: &Monitor,
    ) -> Option<Question> {
        if solution.program(&start.tree)?.lacks(semantics).is_some() {
            return None;
        }
        let expected = solution.run(&start, semantics, Effort::SOLUTION, monitor)?;
        let is_open =
            expected.is_stuck_at_built_in || expected.calculates_an_effect || expected.cut_short.is_some();
        if is_open || (expected.guessed && start.tree.size() > LARGEST_WITH_GUESSES) {
            return None;
        }
        Some(Question { start, expected })
    }

    pub(super) fn uses(&self, own: &OwnRule) -> bool {
        self.expected.used.iter().any(|&rule| std::ptr::eq(rule, own.rule))
    }
}

/// A question, with what it would give if the new constructs did nothing.
pub(crate) struct Entry {
    pub(crate) question: Question,
    pub(crate) by_skipping: BTreeSet<Ending>,
}

impl Entry {
    pub(crate) fn skipping_is_wrong(&self) -> bool {
        self.by_skipping != self.question.expected.results
    }

    /// Whether it counts toward the points of `own`: it uses that rule, and either needs work or uses no other.
    pub(super) fn counts_for(&self, own: &OwnRule, all: &[&OwnRule]) -> bool {
        let rules_used = all.iter().filter(|other| self.question.uses(other)).count();
        self.question.uses(own) && (self.skipping_is_wrong() || rules_used == 1)
    }
}
