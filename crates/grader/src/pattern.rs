//! Patterns that pick cases and files.

use regex_lite::Regex;
use serde::Deserialize;

/// A name in which `*` stands for anything, matched without regard to case.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "String")]
pub struct Pattern {
    text: String,
    regex: Option<Regex>,
}

impl From<String> for Pattern {
    fn from(text: String) -> Pattern {
        let parts: Vec<String> = text.split('*').map(regex_lite::escape).collect();
        Pattern { regex: Regex::new(&format!("(?i)^{}$", parts.join(".*"))).ok(), text }
    }
}

impl Pattern {
    /// The pattern as it was written.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Whether a file that it matches could be anything.
    pub(crate) fn is_vague(&self) -> bool {
        matches!(self.text(), "*" | "*.txt")
    }

    /// Whether it matches all of `name`.
    pub(crate) fn matches(&self, name: &str) -> bool {
        self.regex.as_ref().is_some_and(|regex| regex.is_match(name))
    }

    /// Whether it matches a case called `topic/name` as a whole, by its topic, by its name, or as `tag:…`.
    pub(crate) fn picks(&self, case: &str, tags: &[String]) -> bool {
        self.matches(case)
            || case.split('/').any(|part| self.matches(part))
            || tags.iter().any(|tag| self.matches(&format!("tag:{tag}")))
    }
}
