//! Variables that are easily taken for each other, and that probably have one type.

use super::roles::Binder;
use crate::reading::token::Token;

/// Names that are usually of one type wherever they are bound.
const PAIRS: &[[&str; 2]] = &[
    ["s", "t"],
    ["p", "q"],
    ["x", "y"],
    ["m", "n"],
    ["i", "j"],
    ["l", "r"],
    ["left", "right"],
    ["lhs", "rhs"],
    ["lo", "hi"],
    ["low", "high"],
    ["from", "to"],
    ["yes", "no"],
    ["first", "second"],
    ["thn", "els"],
];
/// Names that are usually of one type when one pattern binds both.
const NEIGHBOURS: &[[&str; 2]] =
    &[["a", "b"], ["b", "c"], ["c", "d"], ["t", "e"], ["t", "f"], ["u", "v"], ["v", "w"]];
/// A long arm has many states. The latest are those that a student would take by mistake.
const MOST_SIBLINGS: usize = 3;

/// The variables that could stand where `used` does.
pub(super) fn siblings<'a>(used: &Token, binders: &[Binder<'a>]) -> Vec<&'a str> {
    let visible: Vec<&Binder> =
        binders.iter().rev().filter(|binder| binder.scope.contains(&used.start)).collect();
    let Some(own) = visible.iter().find(|binder| binder.name == used.text) else {
        return Vec::new();
    };
    let mut siblings = Vec::new();
    for other in &visible {
        let is_among = |pairs: &[[&str; 2]]| {
            pairs.iter().any(|pair| pair.contains(&own.name) && pair.contains(&other.name))
        };
        let is_sibling = family(own.name) == family(other.name)
            || is_among(PAIRS)
            || (own.pattern == other.pattern && is_among(NEIGHBOURS));
        if is_sibling && other.name != own.name && !siblings.contains(&other.name) {
            siblings.push(other.name);
        }
    }
    siblings.truncate(MOST_SIBLINGS);
    siblings
}

/// `s`, `s'`, `s2` and `new_s` are of one family.
fn family(name: &str) -> &str {
    let name = name.trim_start_matches("new_").trim_start_matches("old_");
    name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '\'' || last == '_')
}
