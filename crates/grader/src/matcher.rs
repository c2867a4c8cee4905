//! A regular expression for searching logs, which is compiled once, when it is first used.

use std::borrow::Cow;
use std::sync::OnceLock;

use regex_lite::Regex;

/// A pattern that is not valid matches nothing.
#[derive(Default)]
pub(crate) struct Matcher {
    pattern: Cow<'static, str>,
    regex: OnceLock<Option<Regex>>,
}

impl Matcher {
    pub(crate) const fn new(pattern: &'static str) -> Matcher {
        Matcher { pattern: Cow::Borrowed(pattern), regex: OnceLock::new() }
    }

    pub(crate) fn is_match(&self, text: &str) -> bool {
        self.regex().is_some_and(|regex| regex.is_match(text))
    }

    /// For each match, the groups that took part in it. A log often repeats itself, so repeats are dropped.
    pub(crate) fn groups(&self, text: &str) -> Vec<Vec<String>> {
        let Some(regex) = self.regex() else { return Vec::new() };
        let mut found: Vec<Vec<String>> = Vec::new();
        for captures in regex.captures_iter(text) {
            let groups = captures.iter().skip(1).flatten().map(|group| group.as_str().to_owned()).collect();
            if !found.contains(&groups) {
                found.push(groups);
            }
        }
        found
    }

    /// As [`Matcher::groups`], for a pattern that captures one name.
    pub(crate) fn names(&self, text: &str) -> Vec<String> {
        self.groups(text).concat()
    }

    fn regex(&self) -> Option<&Regex> {
        self.regex.get_or_init(|| Regex::new(&self.pattern).ok()).as_ref()
    }
}

impl From<String> for Matcher {
    fn from(pattern: String) -> Matcher {
        Matcher { pattern: Cow::Owned(pattern), regex: OnceLock::new() }
    }
}
