//! Where one item of an OCaml module ends and the next begins.

use crate::reading::brackets::OCAML;
use crate::reading::token::{Kind, Token};

const ITEM_KEYWORDS: &[&str] =
    &["type", "module", "open", "include", "exception", "val", "external", "class"];
/// After one of these, an item's keyword is part of something larger, as in `let open` or `with type`.
const BEFORE_INNER_KEYWORD: &[&str] = &["let", "with", "and", "module", "class", "of", ":", "|"];
/// After one of these an expression must follow, so a `let` there is local.
const BEFORE_EXPRESSION: &[&str] =
    &["in", "then", "else", "do", "if", "match", "try", "when", "while", "to", "downto"];

/// The items of a module. Each is a run of tokens that is not empty.
pub(crate) fn items<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let mut items = Vec::new();
    for phrase in OCAML.split(tokens, ";;") {
        let mut start = 0;
        for at in OCAML.outermost(phrase).skip(1) {
            if starts_item(&phrase[at - 1], &phrase[at]) {
                items.push(&phrase[start..at]);
                start = at;
            }
        }
        items.push(&phrase[start..]);
    }
    items
}

fn starts_item(previous: &Token, token: &Token) -> bool {
    if token.text != "let" {
        return token.is_any(ITEM_KEYWORDS) && !previous.is_any(BEFORE_INNER_KEYWORD);
    }
    match previous.kind {
        Kind::Symbol => previous.is_any(&[")", "]", "}", ".."]),
        _ => !previous.is_any(BEFORE_EXPRESSION),
    }
}

/// The definitions that `and` joins, given what follows `let`. There are none in `let … in …`.
pub(crate) fn bindings<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let mut bindings = Vec::new();
    let mut start = 0;
    let mut local_lets = 0;
    for at in OCAML.outermost(tokens) {
        match tokens[at].text {
            "let" => local_lets += 1,
            "in" if local_lets == 0 => return Vec::new(),
            "in" => local_lets -= 1,
            "and" if local_lets == 0 => {
                bindings.push(&tokens[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    bindings.push(&tokens[start..]);
    bindings
}
