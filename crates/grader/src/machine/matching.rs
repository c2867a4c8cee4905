//! Searching a log with a regular expression.

use regex_lite::Regex;

/// For each match of `pattern` in `text`, the groups that took part; no list twice.
pub(super) fn findings(pattern: &str, text: &str) -> Vec<Vec<String>> {
    let mut found: Vec<Vec<String>> = Vec::new();
    for groups in Regex::new(pattern).iter().flat_map(|regex| regex.captures_iter(text)) {
        let groups: Vec<String> =
            groups.iter().skip(1).flatten().map(|group| group.as_str().to_owned()).collect();
        found.extend((!found.contains(&groups)).then_some(groups));
    }
    found
}

/// The one group of each match.
pub(crate) fn names(pattern: &str, text: &str) -> Vec<String> {
    findings(pattern, text).concat()
}

pub(crate) fn shows(pattern: &str, text: &str) -> bool {
    Regex::new(pattern).is_ok_and(|regex| regex.is_match(text))
}
