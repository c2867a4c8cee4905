//! Searching a log with a regular expression.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use regex_lite::Regex;

thread_local! {
    /// The same few patterns are tried on each line of each log.
    static COMPILED: RefCell<BTreeMap<String, Option<Rc<Regex>>>> = RefCell::default();
}

fn compiled(pattern: &str) -> Option<Rc<Regex>> {
    let compile = || Regex::new(pattern).ok().map(Rc::new);
    COMPILED.with_borrow_mut(|all| all.entry(pattern.to_owned()).or_insert_with(compile).clone())
}

/// For each match of `pattern` in `text`, the groups that took part; no list twice.
pub(super) fn findings(pattern: &str, text: &str) -> Vec<Vec<String>> {
    let mut found: Vec<Vec<String>> = Vec::new();
    for groups in compiled(pattern).iter().flat_map(|regex| regex.captures_iter(text)) {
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
    compiled(pattern).is_some_and(|regex| regex.is_match(text))
}
