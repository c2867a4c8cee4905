//! What is said beside a result.

use std::fmt;

use whilst_core::{Action, Advice, Diagnostic, Dialect, Limit, Wording};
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

    /// A note that is only advice. None if the front end has no way to follow it.
    pub(crate) fn advice(advice: &Advice, wording: Wording) -> Option<Message> {
        advice.worded(wording).map(Message::note)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.shown)
    }
}

/// A `fact`, and then the `advice` if the front end has a way to follow it.
pub(crate) fn advised(fact: &str, advice: &Advice, wording: Wording) -> String {
    format!("{fact}{}", advice.worded(wording).unwrap_or_default())
}

/// The start of the note that names a dialect which the user did not choose.
pub(crate) fn read_as(dialect: &dyn Dialect, wording: Wording) -> String {
    let choice = Advice::new(" (").action(Action::Dialect(dialect.name())).words(")");
    advised(&format!("read as {}", dialect.summary()), &choice, wording)
}

/// A note about a limit that was reached, with the way to raise it.
pub(crate) fn limit_note(note: &str, limit: Limit, wording: Wording) -> Message {
    match outcome::limit_advice(limit) {
        Some(advice) => Message::note(advised(note, &Advice::new("; ").then(advice), wording)),
        None => Message::note(note),
    }
}
