//! One case of the suite, before any assignment poses it.

use serde::Deserialize;
use whilst_core::{Bindings, Dialect, Value};
use whilst_languages::{Language, Selection};

use crate::grammar::Grammar;

/// An outcome that is neither a result nor stuck.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Special {
    SyntaxError,
    /// The type checker refuses it, by the rules that the case lists.
    IllTyped,
    /// A configuration repeats.
    Diverges,
    /// It runs for ever without a repeat.
    Endless,
}

/// The outcome that a case states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Result {
        value: Option<Value>,
        store: Bindings,
    },
    /// Every final store of a program that has a choice.
    Finals(Vec<Bindings>),
    /// With the name of the reason.
    Stuck(String),
    Special(Special),
}

/// A program, and what the rules make of it.
#[derive(Clone)]
pub struct Case {
    pub(crate) dialect: &'static dyn Dialect,
    pub(crate) topic: String,
    /// `topic/name`
    pub(crate) name: String,
    pub(crate) program: String,
    /// The settings that it is about, as keys and values.
    pub(crate) settings: Vec<(String, String)>,
    /// The names of rules that it exercises.
    pub(crate) rules: Vec<String>,
    pub(crate) tags: Vec<String>,
    pub(crate) expected: Expected,
    /// Its steps, if the case says.
    pub(crate) trace: Option<Vec<String>>,
    /// What it prints, if the case says.
    pub(crate) output: Option<String>,
    /// Whether its program has what other courses add to the dialect.
    pub(crate) has_additions: bool,
    /// Whether it is an instructor's, and not built in.
    pub(crate) is_own: bool,
}

impl Case {
    /// `topic/name`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of its file.
    pub fn topic(&self) -> &str {
        &self.topic
    }

    /// The case with the settings of `language` wherever it names none. None if it is of another dialect.
    pub fn in_language(mut self, language: &Language) -> Option<Case> {
        if self.dialect.name() != language.dialect.name() {
            return None;
        }
        // The language may have rules of its own, which the case's file cannot name.
        self.dialect = language.dialect;
        // Later settings win, so the language's go first.
        let pairs = language.settings.pairs().into_iter();
        self.settings.splice(0..0, pairs.map(|(key, value)| (key.to_owned(), value.to_owned())));
        Some(self)
    }

    /// What its program may use. An instructor may write whatever whilst reads, but what is to be refused is
    /// held to the plain grammar.
    pub(crate) fn grammar(&self) -> Grammar {
        if self.is_own && self.expected != Expected::Special(Special::SyntaxError) {
            return Grammar::FULL;
        }
        Grammar { additions: self.has_additions, imp_operators: false }
    }

    pub(crate) fn has_tag(&self, wanted: &str) -> bool {
        self.tags.iter().any(|tag| tag == wanted)
    }

    /// `base`, with the settings that the case asks for.
    pub(crate) fn language_from(&self, mut base: Language) -> Language {
        for (key, value) in &self.settings {
            // Each pair was checked when the case was read.
            let _ = base.settings.set(key, value);
        }
        base
    }

    /// The language in which its stated outcome holds.
    pub(crate) fn language(&self) -> Language {
        let mut selection = Selection::default();
        selection.set_dialect(self.dialect);
        self.language_from(selection.language())
    }
}
