//! Choosing the rule that a judgement is measured against. Every rule of its term is tried, whichever one is named.

use std::cmp::Reverse;

use whilst_core::inference::{Answer, Phrase};
use whilst_core::{Limit, Unmet};

use super::attempt::{Attempt, WrittenTree, written_phrase};
use super::goal::Goal;
use crate::read::{Label, Node};
use crate::rule_names::names;
use crate::{Fault, FaultKind, Problem};

/// A false condition or a missing premise suggests that another rule was meant, and so weighs more than a slip.
const WEIGHT_OF_MISFIT: usize = 3;
const WEIGHT_OF_SLIP: usize = 2;

/// Lowest for the rule that was most likely meant. Earlier fields count first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_unsound: bool,
    lacks_the_courses_name: bool,
    lacks_a_usual_name: bool,
    premises_that_fit: Reverse<usize>,
    weight_of_faults: usize,
}

impl Rank {
    fn of(attempt: &Attempt, label: &Label<'_>, problem: &Problem<'_>) -> Rank {
        let has_the_courses_name = match (label.name.known(), attempt.rule) {
            (Some(written), Some(rule)) => names(written, rule, &problem.language.notation),
            _ => false,
        };
        let wrong_premises =
            attempt.faults.iter().filter(|fault| fault.kind == FaultKind::WrongPremise).count();
        let weight = |fault: &Fault| match fault.kind {
            FaultKind::FalseCondition | FaultKind::MissingPremise => WEIGHT_OF_MISFIT,
            _ => WEIGHT_OF_SLIP,
        };
        Rank {
            is_unsound: !attempt.is_sound(),
            lacks_the_courses_name: !has_the_courses_name,
            lacks_a_usual_name: !label.names_only(attempt.rule.as_slice(), problem),
            premises_that_fit: Reverse(attempt.needed.len() - wrong_premises),
            weight_of_faults: attempt.faults.iter().map(weight).sum(),
        }
    }
}

impl WrittenTree<'_, '_> {
    /// The attempt of a rule that fits the node `id`; or else of the one that is named; or else of the one that comes nearest.
    pub(super) fn best_attempt(self, id: usize, goal: &Goal) -> Result<Attempt, Limit> {
        let node = &self.nodes[id];
        let problem = self.reader.problem;
        // A rule may keep a changed copy of the state.
        self.reader.spend(goal.start.state.len())?;

        if node.is_assumed {
            let returned = written_phrase(&node.right.term).map(Phrase::as_result);
            let state = node.right.state.known().unwrap_or(&goal.start.state).clone();
            return Ok(Attempt { answer: Some(Answer { returned, state }), ..Attempt::default() });
        }
        let Some(phrase) = &goal.term.phrase else { return Ok(Attempt::default()) };
        let rules = match phrase.rules(&goal.start) {
            Ok(rules) => rules,
            Err(Unmet::Limit(limit)) => return Err(limit),
            Err(Unmet::Condition(why)) => {
                let message = format!("this has no derivation: {why}");
                let fault = Fault::new(FaultKind::NoRule, node.left.term_span, message);
                return Ok(Attempt { faults: vec![fault], ..Attempt::default() });
            }
            Err(_) => return Ok(Attempt::default()),
        };

        let mut groupings = vec![phrase.clone()];
        if let Some(regrouped) = self.grouped_as_its_premises(node, phrase) {
            groupings.push(regrouped);
        }
        let mut attempts = Vec::new();
        for phrase in &groupings {
            for &rule in &rules {
                attempts.push(self.attempt(node, phrase, rule, &goal.start)?);
            }
        }

        let best = attempts.into_iter().min_by_key(|attempt| Rank::of(attempt, &node.label, problem));
        let mut best = best.unwrap_or_default();
        if let Some(rule) = best.rule
            && let Some(wrong_name) = node.label.fault(rule, problem)
        {
            best.faults.push(wrong_name);
        }
        Ok(best)
    }

    /// A row of statements may be split anywhere: `a; b; c` may have the premises `a; b` and `c`, in either order.
    fn grouped_as_its_premises(self, node: &Node<'_>, phrase: &Phrase) -> Option<Phrase> {
        let [one, other] = node.premises[..] else { return None };
        let one = written_phrase(&self.nodes[one].left.term)?;
        let other = written_phrase(&self.nodes[other].left.term)?;
        phrase.regrouped(one, other).or_else(|| phrase.regrouped(other, one))
    }
}
