//! Rewriting the spellings of other courses into tokens that layout and the grammar know.
//!
//! Each file is one pass over the tokens. A pass changes the kinds of tokens, drops some and supplies others, and
//! keeps their places in the source. They run only on the second attempt at parsing.

mod declarations;
mod edits;
mod headers;
mod labels;
mod operators;
mod procedures;
#[cfg(test)]
mod tests;
mod wrapper;

use whilst_core::Span;

use crate::token::{Kind, Token};
use edits::remove_dropped;
pub(crate) use labels::{Label, SUPERSCRIPTS};

/// What means nothing to a run, and is kept only for `fmt` to put back.
#[derive(Default)]
pub(crate) struct Decorations {
    /// The `p` of `program p;`.
    pub(crate) title: Option<Span>,
    pub(crate) labels: Vec<Label>,
}

/// Runs all the passes.
pub(crate) fn rewrite(tokens: &mut Vec<Token>, source: &str) -> Decorations {
    let title = wrapper::remove(tokens, source);

    let labels = labels::take_out(tokens, source);
    remove_dropped(tokens);
    operators::rewrite(tokens, source);
    remove_dropped(tokens);
    procedures::rewrite(tokens, source);
    remove_dropped(tokens);
    declarations::rewrite(tokens, source);
    remove_dropped(tokens);
    headers::rewrite(tokens, source);
    remove_dropped(tokens);

    // Software Foundations writes `;;` for `;`.
    tokens.dedup_by(|second, first| first.kind == Kind::Semicolon && second.kind == Kind::Semicolon);
    Decorations { title, labels }
}
