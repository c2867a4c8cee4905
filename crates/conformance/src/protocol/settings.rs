//! The `[protocol]` of an assignment, as its file gives it.

use regex_lite::Regex;
use serde::Deserialize;
use whilst_core::Tree;

use crate::Ending;

/// What an interpreter gets on standard input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Input {
    /// The program's text.
    #[default]
    Text,
    /// Its tree, as JSON.
    Json,
    /// Its tree, as words in prefix order.
    Prefix,
}

/// What an interpreter prints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Output {
    /// The JSON of `whilst run` or `whilst trace`.
    #[default]
    Json,
    /// The text of `whilst run`, or of a bare trace.
    Text,
    /// A store in any form, which the protocol's patterns describe.
    Pattern,
}

/// A regular expression that is checked when its file is read.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Pattern(pub(super) Regex);

impl TryFrom<String> for Pattern {
    type Error = regex_lite::Error;

    fn try_from(text: String) -> Result<Pattern, Self::Error> {
        Regex::new(&text).map(Pattern)
    }
}

/// The programs whose steps are not judged, since students choose the rules.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(untagged, expecting = "expected `true`, or a list of constructs")]
pub(crate) enum ResultsOnly {
    /// All programs, or none.
    Always(bool),
    /// Those that have one of these constructs.
    With(Vec<String>),
}

impl Default for ResultsOnly {
    fn default() -> ResultsOnly {
        ResultsOnly::Always(false)
    }
}

impl ResultsOnly {
    pub(crate) fn constructs(&self) -> &[String] {
        match self {
            ResultsOnly::Always(_) => &[],
            ResultsOnly::With(constructs) => constructs,
        }
    }

    pub(crate) fn covers(&self, program: &Tree) -> bool {
        let is_named = |node: &Tree| self.constructs().iter().any(|name| name == node.kind());
        *self == ResultsOnly::Always(true) || program.nodes().any(is_named)
    }
}

/// The `[protocol]` of an assignment.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Protocol {
    /// The form of the input.
    pub(crate) input: Input,
    /// The form of the output.
    pub output: Output,
    /// Whether every step is printed, and not only the result.
    pub small_step: bool,
    /// The number of steps at which an interpreter must stop, if it must.
    pub(crate) step_limit: Option<u64>,
    pub(crate) results_only: ResultsOnly,
    /// Whether a right answer counts even if the interpreter then exits with a failure.
    pub(crate) ignore_exit_status: bool,
    /// Whether exiting with a failure is how an interpreter says that a program is stuck.
    pub(crate) stuck_by_exit: bool,
    /// Whether a variable that holds 0 and one that has no value are the same.
    pub(crate) ignore_zeros: bool,
    /// Where only the store can be seen, the variable to which a program assigns its value.
    pub(crate) result_variable: Option<String>,
    /// What matches a whole printed store.
    pub(super) result_pattern: Option<Pattern>,
    /// What matches one entry of it, with the groups `name` and `value`.
    pub(super) entry_pattern: Option<Pattern>,
    /// What matches the report of a syntax error.
    pub(super) rejection_pattern: Option<Pattern>,
}

impl Pattern {
    fn has_group(&self, wanted: &str) -> bool {
        self.0.capture_names().any(|name| name == Some(wanted))
    }
}

impl Protocol {
    /// Whether programs come as trees, so that an interpreter needs no parser.
    #[doc(hidden)]
    pub fn gives_trees(&self) -> bool {
        self.input != Input::Text
    }

    /// Whether its output is read by patterns, and one that this needs is missing.
    pub(crate) fn lacks_patterns(&self) -> bool {
        let has_entry = self
            .entry_pattern
            .as_ref()
            .is_some_and(|entry| entry.has_group("name") && entry.has_group("value"));
        self.output == Output::Pattern && (self.result_pattern.is_none() || !has_entry)
    }

    /// Whether its exit spoils what an interpreter printed.
    pub(crate) fn has_failed(&self, printed: &str, succeeded: bool) -> bool {
        !succeeded && (!self.ignore_exit_status || printed.trim().is_empty())
    }

    /// Whether an interpreter has a way to give this ending.
    pub(crate) fn can_say(&self, ending: &Ending) -> bool {
        match ending {
            Ending::Stuck(_) => self.output != Output::Text || self.stuck_by_exit,
            Ending::Rejected => {
                self.input == Input::Text && (self.output == Output::Json || self.rejection_pattern.is_some())
            }
            Ending::Endless => self.small_step && self.step_limit.is_some(),
            _ => true,
        }
    }
}
