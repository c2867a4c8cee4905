//! Declarations as Pascal, C and ML write them.
//!
//! | written | becomes |
//! |---|---|
//! | `var x, y : integer` | `int x, y` |
//! | `int x = a` | `var x = a` |
//! | `let var x := a` | `let x := a` |

use crate::token::{Kind, Token};

pub(super) fn rewrite(tokens: &mut [Token], source: &str) {
    for index in 0..tokens.len() {
        if matches!(tokens[index].kind, Kind::Var | Kind::Int | Kind::Let) {
            rewrite_declaration(tokens, index, source);
        }
    }
}

/// Rewrites the declaration whose keyword has the index `keyword`.
fn rewrite_declaration(tokens: &mut [Token], keyword: usize, source: &str) {
    let kind = |index: usize| tokens.get(index).map(|token| token.kind);

    let after_first_name = keyword + 2;
    let mut after_names = after_first_name;
    while kind(after_names) == Some(Kind::Comma) && kind(after_names + 1) == Some(Kind::Name) {
        after_names += 2;
    }
    let has_several_names = after_names > after_first_name;

    let after_type = after_names + type_length(tokens, after_names, source);
    let has_value = matches!(kind(after_type), Some(Kind::Assign | Kind::EqualSign));
    let follows_let = keyword > 0 && kind(keyword - 1) == Some(Kind::Let);

    tokens[keyword].kind = match tokens[keyword].kind {
        Kind::Var if follows_let => Kind::Dropped,
        Kind::Var if has_several_names => Kind::Int,
        Kind::Int if has_value && !has_several_names => Kind::Var,
        kind => kind,
    };
    if after_type > after_names {
        for token in &mut tokens[after_names..after_type] {
            token.kind = Kind::Dropped;
        }
    }
}

/// How many tokens from `index` on are `: int` or `: integer`. Every variable has that type, so it can go.
pub(super) fn type_length(tokens: &[Token], index: usize, source: &str) -> usize {
    let Some([colon, name, ..]) = tokens.get(index..) else { return 0 };
    let is_type = colon.span.text(source) == ":"
        && matches!(name.span.text(source).to_lowercase().as_str(), "int" | "integer");
    if is_type { 2 } else { 0 }
}
