//! Drawing programs until each rule of the solution has enough that are fair to ask.

use std::collections::HashSet;

use whilst_core::signature::Origin;
use whilst_core::{Monitor, Semantics, Tree};
use whilst_rules::OwnRule;

use super::generate::Generator;
use super::phrases::idle;
use super::question::{Entry, Question};
use super::runner::{Effort, Runner, Start};
use super::vocabulary::Vocabulary;

/// Every class gets the same programs.
const SEED: u64 = 1;

/// How many programs are wanted, and how many of them should count for each rule.
const PROGRAMS: usize = 300;
const PROGRAMS_PER_RULE: usize = 20;

/// Programs on which skipping is right, and those without any result, are easy to come by and show little.
const MOST_IDLE: usize = 60;
const MOST_WITHOUT_RESULT: usize = 30;

const MOST_DRAWS: usize = 2_500;

/// The most nodes in a program.
const LARGEST: usize = 60;

/// All that drawing the programs needs.
pub(super) struct Drawing<'a> {
    pub(super) solution: &'a Runner,
    pub(super) declarations: &'a Runner,
    pub(super) semantics: Semantics,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) rules: &'a [&'a OwnRule],
}

impl Drawing<'_> {
    pub(super) fn entries(&self) -> Vec<Entry> {
        let mut generator = Generator::new(self.vocabulary, SEED);
        let mut seen: HashSet<(Tree, String)> = HashSet::new();
        let mut entries: Vec<Entry> = Vec::new();
        let mut per_rule = vec![0; self.rules.len()];
        let mut idle = 0;
        let mut without_result = 0;

        for _ in 0..MOST_DRAWS {
            if entries.len() >= PROGRAMS && per_rule.iter().all(|&count| count >= PROGRAMS_PER_RULE) {
                break;
            }
            let Some(start) = generator.start() else { continue };
            if start.tree.size() > LARGEST || !seen.insert((start.tree.clone(), format!("{:?}", start.state)))
            {
                continue;
            }
            let Some(entry) = self.entry(start) else { continue };

            let mut is_needed = false;
            for (own, count) in self.rules.iter().zip(&mut per_rule) {
                if entry.counts_for(own, self.rules) {
                    is_needed |= *count < PROGRAMS_PER_RULE;
                    *count += 1;
                }
            }
            let has_room = if entry.question.expected.results.is_empty() {
                without_result += 1;
                without_result <= MOST_WITHOUT_RESULT
            } else if !entry.skipping_is_wrong() {
                idle += 1;
                idle <= MOST_IDLE
            } else {
                true
            };
            if is_needed || (has_room && entries.len() < PROGRAMS) {
                entries.push(entry);
            }
        }
        entries
    }

    fn entry(&self, start: Start) -> Option<Entry> {
        let monitor = Monitor::new();
        let skipped = Start { tree: self.skipping(&start.tree), state: start.state.clone() };
        let question = Question::new(start, self.solution, self.semantics, &monitor)?;
        let by_skipping =
            self.declarations.run(&skipped, self.semantics, Effort::SOLUTION, &monitor)?.results;
        Some(Entry { question, by_skipping })
    }

    /// The tree with `skip`, `0` or `false` for each new construct.
    fn skipping(&self, tree: &Tree) -> Tree {
        let new = self.vocabulary.new.iter().find(|construct| construct.kind == tree.head());
        if let Some(construct) = new
            && construct.origin == Origin::Custom
        {
            return idle(construct.sort, &self.vocabulary.signature);
        }
        let parts: Vec<Tree> = tree.parts().iter().map(|part| self.skipping(part)).collect();
        tree.with_parts(parts)
    }
}
