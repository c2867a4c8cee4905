//! Patterns that pick cases and files.

use regex_lite::Regex;
use serde::Deserialize;

/// The topic of the case `loops/nested` is `loops`.
pub(crate) fn topic_of(case: &str) -> &str {
    case.split('/').next().unwrap_or_default()
}

/// A name in which `*` stands for anything, matched without regard to case.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "String")]
pub struct Pattern {
    text: String,
    /// None if the text is too long to compile. Such a pattern matches nothing.
    regex: Option<Regex>,
}

impl From<String> for Pattern {
    fn from(text: String) -> Pattern {
        let parts: Vec<String> = text.split('*').map(regex_lite::escape).collect();
        let regex = Regex::new(&format!("(?i)^{}$", parts.join(".*"))).ok();
        Pattern { text, regex }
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

#[cfg(test)]
mod tests {
    use super::Pattern;

    #[test]
    fn a_case_is_picked_whole_or_by_its_topic_its_name_or_a_tag() {
        let picks = |text: &str| Pattern::from(text.to_owned()).picks("loops/nested", &["long".to_owned()]);
        for text in ["loops/nested", "LOOPS", "nested", "l*/n*", "*", "tag:long"] {
            assert!(picks(text), "{text}");
        }
        for text in ["loop", "long", "tag:loops", "loops.nested", ""] {
            assert!(!picks(text), "{text}");
        }
    }
}
