//! Refusing an assignment that is well formed, but would silently give wrong marks.

use super::{Assignment, Listing};
use crate::pattern::topic_of;

impl Assignment {
    pub(super) fn check(&self) -> Result<(), String> {
        let cases = self.cases();
        self.check_points_can_be_earned(&cases)?;
        self.check_hiding_hides_something(&cases)?;
        self.recipe.check()?;
        if let Some(policy) = &self.late {
            policy.check()?;
        }
        self.marks.check(self.language.dialect)
    }

    fn check_points_can_be_earned(&self, cases: &[Listing]) -> Result<(), String> {
        if !cases.iter().any(|case| case.scored) {
            return Err("it has no scored case: give some topic points under `[topics]`".to_owned());
        }

        for (topic, points) in &self.topics {
            let has_points = *points > 0.0 || self.extra.contains_key(topic);
            let has_a_case =
                cases.iter().any(|case| (case.scored || case.extra) && topic_of(&case.name) == topic);
            if has_points && !has_a_case {
                return Err(format!(
                    "the topic `{topic}` has points but no case that this syntax and protocol can score; make it \"advice\" or \"off\""
                ));
            }
        }
        Ok(())
    }

    /// A misspelt pattern would show students the very cases that it was meant to hide.
    fn check_hiding_hides_something(&self, cases: &[Listing]) -> Result<(), String> {
        for pattern in &self.hidden {
            if !cases.iter().any(|case| case.is_picked_by(pattern)) {
                let pattern = pattern.text();
                return Err(format!(
                    "`hidden` has `{pattern}`, which matches no case; `whilst conform --list` shows them"
                ));
            }
        }
        Ok(())
    }
}
