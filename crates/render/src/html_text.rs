//! Text as HTML.

use crate::role::Role;

/// Any text, for an element or a quoted attribute.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Adds a run of text, in the element that its role has.
pub(crate) fn push(out: &mut String, role: Role, text: &str) {
    let (open, close) = match role {
        Role::Keyword => ("<b>", "</b>"),
        Role::Meta => ("<var>", "</var>"),
        Role::Fault => ("<strong>", "</strong>"),
        _ => ("", ""),
    };
    out.extend([open, &escape(text), close]);
}
