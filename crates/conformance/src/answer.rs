//! An interpreter's answer, in a form in which equal meanings are equal.

use std::fmt;

use serde::{Deserialize, Serialize};

/// One right term is too easily come by to count as half of a trace.
const FEWEST_TELLING_TERMS: usize = 2;

/// How an interpreter's run ended.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ending {
    /// With a result.
    Result,
    /// By saying that the program is stuck, perhaps with the reason.
    Stuck(Option<String>),
    /// By saying that the text is no program.
    Rejected,
    /// With nothing that the protocol can read.
    Crash,
    /// With an object that departs from the protocol in this way.
    Misshapen(String),
    /// Not at all: it ran out of time, memory or room for output, or said that it gave up.
    Endless,
}

/// What an interpreter says about one program.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// How it ended.
    pub ending: Ending,
    /// Its steps, if the protocol asks for them, and then its result.
    pub lines: Vec<String>,
}

impl Answer {
    /// An answer that is only an ending.
    pub fn bare(ending: Ending) -> Answer {
        Answer { ending, lines: Vec::new() }
    }

    /// Whether `actual` means the same. It need not say why it is stuck.
    pub(crate) fn accepts(&self, actual: &Answer) -> bool {
        let endings_agree = match (&self.ending, &actual.ending) {
            (Ending::Stuck(_), Ending::Stuck(None)) => true,
            (expected, actual) => expected == actual,
        };
        endings_agree && self.lines == actual.lines
    }

    /// Whether an interpreter that does nothing, or only fails, could give this answer.
    pub fn is_silent(&self) -> bool {
        self.lines.is_empty()
    }

    /// Whether a model's answer foretells `actual`. How a failure shows depends on the host language.
    pub(crate) fn foretells(&self, actual: &Answer) -> bool {
        match self.ending {
            Ending::Crash | Ending::Rejected => match actual.ending {
                Ending::Crash | Ending::Rejected | Ending::Stuck(_) => true,
                // In a protocol of plain text, printing nothing reads as a result with no lines.
                Ending::Result => actual.is_silent(),
                Ending::Endless | Ending::Misshapen(_) => false,
            },
            // With lines, it is the start of a trace that may go on to a step limit.
            Ending::Endless => {
                matches!(actual.ending, Ending::Endless | Ending::Crash)
                    || (!self.is_silent() && actual.lines.starts_with(&self.lines))
            }
            Ending::Stuck(_) if actual.ending == Ending::Crash => true,
            Ending::Stuck(_) | Ending::Result | Ending::Misshapen(_) => self.accepts(actual),
        }
    }

    /// Whether the trace `actual` gets one half of this one right: the terms but for a last step, or the stores.
    #[doc(hidden)]
    pub fn is_half_of(&self, actual: &Answer) -> bool {
        let right_terms = self.terms();
        let actual_terms = actual.terms();
        let shared =
            right_terms.iter().zip(&actual_terms).take_while(|(right, actual)| right == actual).count();
        let has_terms =
            shared >= FEWEST_TELLING_TERMS && shared + 1 >= right_terms.len().max(actual_terms.len());

        let right_stores = self.changed_stores();
        let has_stores = !right_stores.is_empty() && right_stores == actual.changed_stores();
        self.ending == actual.ending && (has_terms || has_stores)
    }

    /// Whether the trace `actual` has these stores at every step, and this end. Then it only prints a term wrongly.
    #[doc(hidden)]
    pub fn differs_only_in_terms(&self, actual: &Answer) -> bool {
        self.stores().eq(actual.stores()) && self.lines.last() == actual.lines.last()
    }

    /// The term of each step that has one.
    fn terms(&self) -> Vec<&str> {
        self.lines.iter().map(|line| &line[..start_of_store(line)]).filter(|term| !term.is_empty()).collect()
    }

    /// The store of each step.
    pub(crate) fn stores(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().map(|line| &line[start_of_store(line)..])
    }

    /// Each store that is not empty and differs from the one before.
    fn changed_stores(&self) -> Vec<&str> {
        let mut stores: Vec<&str> = self.stores().filter(|store| !store.starts_with("{}")).collect();
        stores.dedup();
        stores
    }

    /// The first line at which the two differ, counting from 0.
    pub fn first_difference(&self, other: &Answer) -> usize {
        self.lines.iter().zip(&other.lines).take_while(|(mine, theirs)| mine == theirs).count()
    }

    /// Its line `index` or, past its last, how it ends.
    pub fn line(&self, index: usize) -> String {
        self.lines.get(index).cloned().unwrap_or_else(|| self.ending.to_string())
    }
}

/// Where the term of a step ends. A term may have braces too, but the store comes last.
fn start_of_store(step: &str) -> usize {
    step.rfind('{').unwrap_or(0)
}

impl fmt::Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ending::Result => write!(out, "no more output"),
            Ending::Stuck(Some(reason)) => write!(out, "stuck ({reason})"),
            Ending::Stuck(None) => write!(out, "stuck"),
            Ending::Rejected => write!(out, "a syntax error"),
            Ending::Crash => write!(out, "no answer"),
            Ending::Misshapen(how) => write!(out, "{how}"),
            Ending::Endless => write!(out, "no end"),
        }
    }
}
