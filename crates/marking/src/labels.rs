//! Whether the name that is written beside an inference is that of its rule.

use whilst_core::Rule;

use crate::fault::clipped;
use crate::read::{Label, Part};
use crate::rule_names::{cited, is_a_rule_name, names, usually_names};
use crate::{Fault, FaultKind, Problem};

impl Label<'_> {
    /// Whether it names nothing but some of `rules`. Commas separate several names.
    pub(crate) fn names_only(&self, rules: &[&'static Rule], problem: &Problem<'_>) -> bool {
        let is_used = |name: &str| {
            rules.iter().any(|rule| names(name.trim(), rule, &problem.language.notation))
                || rules.iter().any(|rule| usually_names(name.trim(), rule, problem))
        };
        matches!(self.name, Part::Known(written) if is_used(written) || written.split(',').all(is_used))
    }

    /// What is wrong with it as the name of an inference by `rule`.
    pub(crate) fn fault(&self, rule: &'static Rule, problem: &Problem<'_>) -> Option<Fault> {
        let used = cited(rule, problem);
        let message = match self.name {
            Part::Absent if problem.rule_names => "the rule is not named".to_owned(),
            Part::Known(written) if !self.names_only(&[rule], problem) => {
                // Unless names are asked for, a word that names no rule is taken for a remark.
                if !problem.rule_names && !is_a_rule_name(written, problem.language) {
                    return None;
                }
                format!("wrong rule: this is an instance of {used}, not of [{}]", clipped(written))
            }
            _ => return None,
        };
        Some(Fault::new(FaultKind::WrongRule, self.span, message).against(rule).expecting(&used))
    }
}
