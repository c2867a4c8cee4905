//! What is said beside a result.

use std::fmt;

use whilst_core::{Diagnostic, Dialect, Limit};
use whilst_render::outcome;

/// A warning, an explanation or a note. It displays as the command writes it to standard error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// Its parts, if it is about a place in a source.
    pub diagnostic: Option<Diagnostic>,
    pub(crate) shown: String,
}

impl Message {
    pub(crate) fn line(text: impl fmt::Display) -> Message {
        Message { diagnostic: None, shown: format!("{text}\n") }
    }

    pub(crate) fn note(text: impl fmt::Display) -> Message {
        Message::line(format_args!("note: {text}"))
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.shown)
    }
}

/// The start of the note that names a dialect which the user did not choose.
pub(crate) fn read_as(dialect: &dyn Dialect) -> String {
    format!("read as {} (`--dialect {}`)", dialect.summary(), dialect.name())
}

/// A note about a limit that was reached, with the way to raise it.
pub(crate) fn with_help(note: &str, limit: Limit) -> Message {
    let help = outcome::limit_help(limit).map(|help| format!("; {help}"));
    Message::note(format!("{note}{}", help.unwrap_or_default()))
}
