//! What all graphs for Graphviz have in common.

/// The look of nodes and edges.
pub(crate) const STYLE: &str = concat!(
    "  node [shape=box, style=rounded, fontname=\"monospace\", fontsize=11];\n",
    "  edge [fontname=\"monospace\", fontsize=10];",
);

/// Graphviz refuses a very long string, so a label is joined from pieces of this many characters.
const LONGEST_PIECE: usize = 2000;

/// A label in quotes, in which nothing has a special meaning. A line feed starts a new line.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for (index, c) in text.chars().enumerate() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            // Graphviz reads `&…;` as an entity even in a plain label.
            '&' => quoted.push_str("&amp;"),
            '\n' => quoted.push_str("\\n"),
            _ => quoted.push(c),
        }
        if (index + 1).is_multiple_of(LONGEST_PIECE) {
            quoted.push_str("\" + \"");
        }
    }
    quoted + "\""
}
