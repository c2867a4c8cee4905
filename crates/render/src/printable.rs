//! Making a user's text safe to show in a terminal.

use std::borrow::Cow;

/// The text without the characters that could steer a terminal or reorder what it shows.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(steers_terminal) {
        Cow::Owned(text.replace(steers_terminal, "\u{FFFD}"))
    } else {
        Cow::Borrowed(text)
    }
}

fn steers_terminal(c: char) -> bool {
    let is_command = c.is_control() && c != '\n' && c != '\t';
    let changes_direction = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    is_command || changes_direction
}
