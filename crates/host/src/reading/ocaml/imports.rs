//! The modules that an OCaml file mentions.

use std::collections::BTreeSet;

use super::lexer;
use crate::reading::token::{Kind, Token};

/// The names that may be other files: `Ast` in `open Ast`, `Ast.Skip`, `Ast.(…)` or `module A = Ast`.
pub(crate) fn imports(text: &str) -> BTreeSet<String> {
    let tokens = lexer::tokens(text);
    let mut mentioned = BTreeSet::new();
    let mut defined = BTreeSet::new();
    // Whether all tokens since the last `module`, `open` or `include` could be part of a module expression.
    let mut among_modules = false;
    for (at, token) in tokens.iter().enumerate() {
        let is_name = matches!(token.kind, Kind::Lower | Kind::Upper);
        let first_name = token.text.split('.').next().unwrap_or_default();
        let opens_locally = tokens.get(at + 1).is_some_and(|next| next.text == ".");
        if token.kind == Kind::Upper && at > 0 && tokens[at - 1].is_any(&["module", "rec"]) {
            if !is_defined_by_namesake(&tokens[at..]) {
                defined.insert(token.text);
            }
        } else if is_name
            && (token.text.contains('.') || (token.kind == Kind::Upper && (among_modules || opens_locally)))
            && !defined.contains(first_name)
        {
            mentioned.insert(first_name.to_owned());
        }
        if token.is_any(&["module", "open", "include"]) {
            among_modules = true;
        } else if token.kind != Kind::Upper && !token.is_any(&["=", ":", "(", ")", "!"]) {
            among_modules = false;
        }
    }
    mentioned
}

/// As in `module Store = Store.Make (Int)`.
fn is_defined_by_namesake(tokens: &[Token]) -> bool {
    matches!(tokens, [name, _, body, ..] if body.text.split('.').next() == Some(name.text))
}
