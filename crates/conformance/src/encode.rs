//! Writing a tree as data, for interpreters that have no parser.

use serde_json::{Value as Json, json};
use whilst_core::signature::{Label, Signature};
use whilst_core::{Tree, deep};

/// What a program's input is called beside its tree.
pub(crate) const INPUT: &str = "input";

/// A whole program. If it has `input`, its outermost node also has `"input": ["7", "2"]`.
pub(crate) fn program_as_json(tree: &Tree, signature: &Signature, input: Option<&str>) -> String {
    let mut root = json(tree, signature);
    if let Some(input) = input {
        root[INPUT] = input.split_whitespace().collect();
    }
    root.to_string()
}

/// A whole program. If it has `input`, it starts with that and its length: `input 2 7 2 read x`.
pub(crate) fn program_as_prefix(tree: &Tree, input: Option<&str>) -> String {
    let Some(input) = input else { return prefix(tree) };
    let mut text = format!("{INPUT} {} ", input.split_whitespace().count());
    for word in input.split_whitespace() {
        text += &format!("{word} ");
    }
    text + &prefix(tree)
}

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
