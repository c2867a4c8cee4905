//! Graphviz.

/// A label in quotes, in which nothing has a special meaning. A line feed starts a new line.
pub(crate) fn quote(text: &str) -> String {
    // Graphviz reads `&…;` as an entity even in a plain label, and refuses a very long run of text.
    let mut quoted = String::from('"');
    for (index, c) in text.chars().enumerate() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '&' => quoted.push_str("&amp;"),
            '\n' => quoted.push_str("\\n"),
            _ => quoted.push(c),
        }
        if index % 2000 == 1999 {
            quoted.push_str("\" + \"");
        }
    }
    quoted + "\""
}

pub(crate) const STYLE: &str = "  node [shape=box, style=rounded, fontname=\"monospace\", fontsize=11];\n  edge [fontname=\"monospace\", fontsize=10];";
