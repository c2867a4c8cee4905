//! What is known of a course before its solution is run.

use std::collections::BTreeMap;

use whilst_host::Signature;
use whilst_languages::Selection;

use crate::case::OwnCase;
use crate::term::Notation;

/// What is known of a course before its solution is run.
pub struct Course<'a> {
    /// The types of its syntax tree.
    pub signature: &'a Signature,
    /// How its students write terms.
    pub notation: Notation,
    /// The strings in the solution's source, among which are its operators and its messages.
    pub literals: &'a [String],
    /// Whether the solution's source draws random numbers.
    pub draws_at_random: bool,
    /// The instructor's own cases.
    pub own_cases: &'a [OwnCase],
    /// The instructor's rules, if there are any.
    pub rules: &'a Selection,
    /// For a constructor, the form that it has in those rules, such as `loop a times S`.
    pub forms: &'a BTreeMap<String, String>,
    /// Another seed gives other cases.
    pub seed: u64,
}
