//! Refusing an assignment that is well formed, but would silently give wrong marks.

mod driver;

use super::{Assignment, Listing, Work};

impl Assignment {
    pub(super) fn check(&mut self) -> Result<(), String> {
        let cases = self.cases();
        self.check_points_can_be_earned(&cases)?;
        self.check_hiding_hides_something(&cases)?;
        if let Some(exam) = self.exam() {
            let mut warnings = driver::warnings(&self.recipe, exam);
            if let Err(fault) = driver::check(&self.recipe, exam)
                && !warnings.contains(&fault)
            {
                warnings.push(fault);
            }
            self.warnings.extend(warnings);
        }
        if let Some(policy) = &self.late {
            policy.check()?;
        }
        self.marks.check(self.language.dialect, &self.constructs_beyond_the_dialect())
    }

    /// What else the core may name: a driver's own constructors, or the operators that an exam adds to WHILE.
    fn constructs_beyond_the_dialect(&self) -> Vec<String> {
        match &self.work {
            Work::Adopted(_) => self.marks.core.clone(),
            Work::Interpreter(exam) => exam.constructs_asked().into_keys().map(str::to_owned).collect(),
            _ => Vec::new(),
        }
    }

    /// This part is checked before a solution is run, since a driver that does not fit would spoil its answers.
    pub(super) fn check_recipe(&self) -> Result<(), String> {
        self.recipe.check()?;
        if let Some(exam) = self.exam()
            && !self.recipe.trust_driver
        {
            driver::check(&self.recipe, exam)?;
        }
        Ok(())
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
