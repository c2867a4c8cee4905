//! What posing a question must take care of when a course has rules of its own.

use whilst_core::signature::Item;
use whilst_core::{Halt, Tree};

use crate::Exam;
use crate::rule_oracle::job_within;

impl Exam {
    /// Whether a text ends within `fuel`, with a result or stuck. None unless a course's own rules say what it does.
    pub(crate) fn ends_by_own_rules(&self, text: &str, fuel: u64) -> Option<bool> {
        let language = &self.specification.language;
        if !language.dialect.has_own_rules() {
            return None;
        }
        let program = self.parse(language, text)?;
        if !program.is_run_by_rules() {
            return None;
        }
        let Ok(run) = program.run(None, &job_within(fuel)) else { return Some(false) };
        Some(!matches!(run.outcome, Err(Halt::Diverges | Halt::Limit(_))))
    }

    pub(crate) fn has_custom_construct(&self, tree: &Tree) -> bool {
        tree.nodes().any(|node| self.is_custom(node.head()))
    }

    /// Whether a variable is called `times`, say, where that is a word of a new construct. whilst reads such a program,
    /// but a student's lexer need not.
    pub(crate) fn names_a_new_keyword(&self, tree: &Tree) -> bool {
        let templates = self.custom_constructs().filter_map(|construct| construct.template.as_ref());
        for item in templates.flat_map(|template| &template.items) {
            if let Item::Token(word) = item
                && tree.nodes().any(|node| self.signature.names_variable(node) && node.text() == word)
            {
                return true;
            }
        }
        false
    }
}
