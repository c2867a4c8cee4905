//! `[x := 1]^3`: the labels of program analysis. They mean nothing to a run, and `fmt` puts them back.

use whilst_core::Span;

use crate::token::{Kind, Token};

/// Where a labelled phrase is in the source.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    /// From the opening bracket to the end of the label.
    pub(crate) whole: Span,
    /// The closing bracket and the label.
    pub(crate) closer: Span,
}

pub(crate) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Drops each label. Its brackets become parentheses, or go too if they hold a single simple statement.
pub(super) fn take_out(tokens: &mut [Token], source: &str) -> Vec<Label> {
    let mut labels = Vec::new();
    let mut opened: Option<usize> = None;
    for index in 0..tokens.len() {
        match tokens[index].span.text(source) {
            "[" => opened = Some(index),
            "]" => {
                if let Some(open) = opened.take()
                    && let Some(label) = take_one(tokens, open, index, source)
                {
                    labels.push(label);
                }
            }
            _ => {}
        }
    }
    labels
}

/// Takes out the label that follows the brackets at `open` and `close`, if they have one.
fn take_one(tokens: &mut [Token], open: usize, close: usize, source: &str) -> Option<Label> {
    let length = label_length(tokens[close], &tokens[close + 1..], source);
    if length == 0 {
        return None;
    }
    let last = close + length;

    if is_simple_statement(&tokens[open..close]) {
        tokens[open].kind = Kind::Dropped;
        tokens[close].kind = Kind::Dropped;
    } else {
        tokens[open].kind = Kind::OpenParen;
        tokens[close].kind = Kind::CloseParen;
    }
    for token in &mut tokens[close + 1..=last] {
        token.kind = Kind::Dropped;
    }

    let end = tokens[last].span;
    Some(Label { whole: tokens[open].span.to(end), closer: tokens[close].span.to(end) })
}

fn is_simple_statement(tokens: &[Token]) -> bool {
    let marks_statement = |token: &Token| {
        matches!(token.kind, Kind::Assign | Kind::Skip | Kind::Call | Kind::Print | Kind::Read)
    };
    tokens.iter().any(marks_statement) && !tokens.iter().any(|token| token.kind == Kind::Semicolon)
}

/// How many of the tokens `after` a closing `bracket` are its label.
fn label_length(bracket: Token, after: &[Token], source: &str) -> usize {
    match after {
        [caret, label, rest @ ..] if caret.span.text(source) == "^" => {
            if !matches!(label.kind, Kind::Number | Kind::Name) {
                return 0;
            }
            // A call has a second label, lowered: `^4_5`.
            let is_lowered =
                |next: &Token| next.span.start == label.span.end && next.span.text(source).starts_with('_');
            if rest.first().is_some_and(is_lowered) { 3 } else { 2 }
        }
        // A raised number loses its height when it is copied from a slide.
        [label, ..] if label.kind == Kind::Number && label.span.start == bracket.span.end => 1,
        _ => {
            let is_raised =
                |token: &&Token| token.span.text(source).chars().all(|c| SUPERSCRIPTS.contains(c));
            after.iter().take_while(is_raised).count()
        }
    }
}
