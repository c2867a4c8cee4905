//! Writing a tree as data, for interpreters that have no parser.

use serde_json::{Value as Json, json};
use whilst_core::signature::{Label, Signature};
use whilst_core::{Tree, deep};

/// `{"kind": "assign", "name": "x", "parts": [{"kind": "number", "value": "1", "parts": []}]}`
pub(crate) fn json(tree: &Tree, signature: &Signature) -> Json {
    let mut node = json!({"kind": tree.kind()});
    if !tree.text().is_empty() {
        let key = if signature.label(tree) == Label::Numeral { "value" } else { "name" };
        node[key] = tree.text().into();
    }
    node["parts"] = tree.parts().iter().map(|part| deep(|| json(part, signature))).collect();
    node
}

/// `assign x number 1`: each construct, its name or numeral if it has one, then its parts.
pub(crate) fn prefix(tree: &Tree) -> String {
    let mut words = Vec::new();
    for node in tree.nodes() {
        words.push(node.kind());
        if !node.text().is_empty() {
            words.push(node.text());
        }
    }
    words.join(" ")
}
