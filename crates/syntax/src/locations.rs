//! Names with a location, such as `x@1`. No source has them, but the terms of a derivation do.

use whilst_core::Span;

use crate::token::{Kind, Token};

/// Makes one name of each word that has an `@` in it. The lexer has left `x@1` as three tokens.
pub(crate) fn join(tokens: &mut Vec<Token>, source: &str) {
    for token in tokens.iter_mut() {
        if token.span.text(source) == "@" {
            token.kind = Kind::Name;
        }
    }

    // Otherwise a name never touches the name or the number after it: the lexer would have made them one.
    tokens.dedup_by(|next, name| {
        let continues = name.kind == Kind::Name
            && matches!(next.kind, Kind::Name | Kind::Number)
            && name.span.end == next.span.start;
        if continues {
            name.span = Span::new(name.span.start, next.span.end);
        }
        continues
    });
}
