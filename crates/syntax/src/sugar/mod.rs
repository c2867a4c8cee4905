//! What other courses add to the syntax of statements, as passes over the tokens.
//!
//! These passes run only on a text that does not parse without them, so they can change the meaning of no other.

mod headers;
mod labels;
mod procedures;
mod spellings;

use whilst_core::Span;

use crate::token::{Kind, Token};
pub(crate) use labels::{Label, SUPERSCRIPTS};

/// What means nothing to a run, and is kept only for `fmt`.
#[derive(Default)]
pub(crate) struct TakenOut {
    /// The `p` of `program p;`.
    pub(crate) title: Option<Span>,
    pub(crate) labels: Vec<Label>,
}

/// Leaves tokens that layout and the grammar know.
pub(crate) fn rewrite(tokens: &mut Vec<Token>, source: &str) -> TakenOut {
    let title = spellings::unwrap(tokens, source);
    let labels = labels::take_out(tokens, source);
    spellings::operators(swept(tokens), source);
    procedures::settle(swept(tokens), source);
    spellings::declarations(swept(tokens), source);
    headers::settle(swept(tokens), source);
    swept(tokens).dedup_by(|second, first| (first.kind, second.kind) == (Kind::Semicolon, Kind::Semicolon));
    TakenOut { title, labels }
}

/// The tokens without those that the pass before has dropped.
fn swept(tokens: &mut Vec<Token>) -> &mut Vec<Token> {
    tokens.retain(|token| token.kind != Kind::Dropped);
    tokens
}
