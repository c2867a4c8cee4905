//! The programs that are asked for one kind of rule, and how they are shared among the solution's rules.

use whilst_core::{Monitor, Semantics};
use whilst_rules::OwnRule;

use super::drawing::Drawing;
use super::question::Entry;
use super::runner::{Effort, Runner};
use super::vocabulary::Vocabulary;

const DECLARE_IT: &str = "If the homework is about a construct that whilst has, declare that anew, as in `syntax S ::= repeat S until b`";

/// Whether the solution's `declarations`, without any of its rules, give an entry the results that it should have.
fn needs_no_rules(entry: &Entry, declarations: &Runner, semantics: Semantics) -> bool {
    let outcomes = declarations.run(&entry.question.start, semantics, Effort::ANSWER, &Monitor::new());
    outcomes.is_some_and(|outcomes| outcomes.results == entry.question.expected.results)
}

/// One rule of the solution, as a case.
pub(crate) struct Share {
    pub(crate) case: String,
    /// The entries that decide its points, by their indices.
    pub(crate) counted: Vec<usize>,
    /// Those, and the others in which a difference fails it.
    pub(crate) concerned: Vec<usize>,
}

pub(crate) struct Paper {
    pub(crate) semantics: Semantics,
    /// The smallest programs come first.
    pub(crate) entries: Vec<Entry>,
    pub(crate) shares: Vec<Share>,
    /// How many rules of this kind the solution has.
    pub(crate) rules: usize,
    pub(super) unused_rules: Vec<&'static str>,
}

impl Paper {
    pub(super) fn new(
        solution: &Runner,
        declarations: &Runner,
        semantics: Semantics,
        vocabulary: &Vocabulary,
    ) -> Result<Paper, String> {
        let rules: Vec<&OwnRule> = solution.last_rules().filter(|own| own.semantics == semantics).collect();
        let mut entries = Drawing { solution, declarations, semantics, vocabulary, rules: &rules }.entries();
        entries.sort_by_key(|entry| entry.question.start.tree.size());

        let mut paper =
            Paper { semantics, entries, shares: Vec::new(), rules: rules.len(), unused_rules: Vec::new() };
        for own in &rules {
            paper.add_share(own, &rules);
        }
        if paper.shares.is_empty() {
            let topic = paper.topic();
            return Err(format!(
                "the solution's {topic} rules give no generated program a result; try them with `whilst rules --rules FILE --test`. {DECLARE_IT}"
            ));
        }
        if paper.entries.iter().all(|entry| needs_no_rules(entry, declarations, semantics)) {
            let topic = paper.topic();
            return Err(format!(
                "the built-in rules already do what the solution's {topic} rules do, so any answer would be right. {DECLARE_IT}"
            ));
        }

        // A program without results uses no rule. A result too many there may be the fault of any.
        for index in 0..paper.entries.len() {
            if !paper.shares.iter().any(|share| share.concerned.contains(&index)) {
                for share in &mut paper.shares {
                    share.concerned.push(index);
                }
            }
        }
        Ok(paper)
    }

    pub(crate) fn topic(&self) -> &'static str {
        if self.semantics == Semantics::BigStep { "big-step" } else { "small-step" }
    }

    fn add_share(&mut self, own: &OwnRule, all: &[&OwnRule]) {
        let indices = || 0..self.entries.len();
        let concerned: Vec<usize> =
            indices().filter(|&index| self.entries[index].question.uses(own)).collect();
        if concerned.is_empty() {
            self.unused_rules.push(own.rule.name);
            return;
        }
        let mut counted: Vec<usize> =
            indices().filter(|&index| self.entries[index].counts_for(own, all)).collect();
        if counted.is_empty() {
            counted = concerned.clone();
        }
        self.shares.push(Share { case: format!("{}/{}", self.topic(), own.rule.name), counted, concerned });
    }
}
