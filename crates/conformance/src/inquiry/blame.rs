//! The rule at fault, where the evidence points to one.

use whilst_core::Rule;

use super::observation::Observation;
use super::{Inquiry, Manner};
use crate::behaviour::job;
use crate::citations::Citations;

impl Inquiry<'_> {
    fn rules_of(&self, observation: &Observation) -> Vec<&'static Rule> {
        let mut cited = Citations::default();
        if let Some(program) =
            self.exam.parse(&self.exam.specification.language, &observation.question.program)
        {
            match observation.is_a_trace {
                true => drop(program.trace(&job(), &mut cited)),
                false => program.derive(&job()).iter().for_each(|(_, tree)| cited.add(tree)),
            }
        }
        cited.0
    }

    /// Of the rules that no right run needs: that of the wrong step, or else the only one. A refusal or a misprint breaks no rule.
    pub(super) fn rule_at_fault(&self, smallest: &Observation) -> Option<&'static str> {
        let is_a_wrong_run = smallest.manner() == Manner::Wrong && !smallest.is_long();
        let mut suspects = if is_a_wrong_run { self.rules_of(smallest) } else { Vec::new() };
        for success in self.witness.successes().filter(|success| !success.is_long()) {
            let used = if suspects.is_empty() { break } else { self.rules_of(success) };
            suspects.retain(|rule| !used.contains(rule));
        }
        let wrong_step = smallest.question.expected.first()?.first_difference(&smallest.reply.answer);
        let of_that_step =
            suspects.iter().find(|rule| smallest.question.step_rules.get(wrong_step) == Some(&rule.name));
        // With few cases, most rules are in no right run.
        let only = suspects.first().filter(|_| suspects.len() == 1 && !self.exam.is_partial);
        of_that_step.or(only).map(|rule| rule.name)
    }
}
