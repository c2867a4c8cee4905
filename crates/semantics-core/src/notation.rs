//! How a course writes its judgements. Notation never changes a result.

use std::collections::BTreeMap;

use crate::Rule;

/// How many brackets a printed term has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bracketing {
    /// Those that the tree needs.
    #[default]
    Minimal,
    /// Around every binary expression and every body, while sequences print flat.
    Full,
}

/// The symbols and layout of traces, trees and rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation {
    /// Whether configurations have a store. Without one, a configuration is a term.
    pub stores: bool,
    /// What proves that a run is endless, if not that it comes back to a place with the same store.
    pub endless_because: Option<&'static str>,
    /// Whether a configuration is `⟨S, s⟩` or `S, s`.
    pub angle_brackets: bool,
    /// The big-step relation.
    pub big_arrow: String,
    /// The small-step relation.
    pub small_arrow: String,
    /// The letter that names states.
    pub state_letter: String,
    /// The letter that names statements or, in an expression language, expressions.
    pub term_letter: String,
    /// How terms are bracketed.
    pub bracketing: Bracketing,
    /// A trace is only its steps: no first configuration, rule names or verdict, and no stop at a repeat.
    pub bare_traces: bool,
    /// The course's names for rules, by their standard names.
    pub rule_names: BTreeMap<String, String>,
}

impl Default for Notation {
    fn default() -> Notation {
        Notation {
            stores: true,
            endless_because: None,
            angle_brackets: true,
            big_arrow: "→".to_owned(),
            small_arrow: "⇒".to_owned(),
            state_letter: "s".to_owned(),
            term_letter: "S".to_owned(),
            bracketing: Bracketing::Minimal,
            bare_traces: false,
            rule_names: BTreeMap::new(),
        }
    }
}

impl Notation {
    /// What this notation calls `rule`.
    pub fn rule_name<'n>(&'n self, rule: &Rule) -> &'n str {
        self.rule_names.get(rule.name).map_or(rule.name, String::as_str)
    }
}
