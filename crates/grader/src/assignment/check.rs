//! Refusing an assignment that is well formed, but would silently give wrong marks.

use super::{Assignment, Listing, Work};

impl Assignment {
    pub(super) fn check(&self) -> Result<(), String> {
        let cases = self.cases();
        self.check_points_can_be_earned(&cases)?;
        self.check_hiding_hides_something(&cases)?;
        if let Some(policy) = &self.late {
            policy.check()?;
        }
        // With a driver, the core is named by the course's own constructors.
        let own_core = if matches!(self.work, Work::Adopted(_)) { &self.marks.core[..] } else { &[] };
        self.marks.check(self.language.dialect, own_core)
    }

    /// This part is checked before a solution is run, too.
    pub(super) fn check_recipe(&self) -> Result<(), String> {
        self.recipe.check()
    }

    fn check_points_can_be_earned(&self, cases: &[Listing]) -> Result<(), String> {
        if !cases.iter().any(|case| case.scored) {
            return Err("it has no scored case: give some topic points under `[topics]`".to_owned());
        }

        let which = match self.empty_topics(cases).as_slice() {
            [] => return Ok(()),
            [topic] => format!("the topic `{topic}` has"),
            topics => format!("each of the topics `{}` has", topics.join("`, `")),
        };
        Err(format!(
            "{which} points but no case that this syntax and protocol can score; make it \"advice\" or \"off\""
        ))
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
