//! The syntax of a term apart from how it is written, so that terms which were parsed separately can be compared.

/// The nodes of a term, each before its parts.
///
/// `x := y + 1` is `assign x`, `add`, `variable y`, `number 1`. A construct and its label must settle how many
/// parts follow. Then two terms have equal structures just if they are the same term.
///
/// A dialect leaves out what should make no difference, such as the names of bound variables.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Structure {
    nodes: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Node {
    construct: &'static str,
    label: String,
}

impl Structure {
    /// Adds a node that is only a construct, such as `while`.
    pub fn push(&mut self, construct: &'static str) {
        self.push_labelled(construct, String::new());
    }

    /// Adds a node that has a name or a numeral of its own.
    pub fn push_labelled(&mut self, construct: &'static str, label: impl ToString) {
        self.nodes.push(Node { construct, label: label.to_string() });
    }
}
