//! The rule at fault, where the evidence points to one.

use whilst_core::Rule;

use super::witness::Observation;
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

    /// The one rule of a wrong run that no right run needs. A refusal or a misprint breaks no rule.
    pub(super) fn rule_at_fault(&self, smallest: &Observation) -> Option<&'static str> {
        let is_a_wrong_run = smallest.manner() == Manner::Wrong && !smallest.is_long();
        let mut suspects = if is_a_wrong_run { self.rules_of(smallest) } else { Vec::new() };
        for success in self.cases.iter().flatten().filter(|case| case.passed() && !case.is_long()) {
            let used = if suspects.is_empty() { break } else { self.rules_of(success) };
            suspects.retain(|rule| !used.contains(rule));
        }
        // With few cases, most rules are in no right run.
        if let ([only], false) = (suspects.as_slice(), self.exam.is_partial) { Some(only.name) } else { None }
    }
}
