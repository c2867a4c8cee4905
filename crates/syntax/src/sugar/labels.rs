//! `[x := 1]^3`: the labels of program analysis. They mean nothing to a run, and `fmt` puts them back.

use whilst_core::Span;

use crate::token::{Kind, Token};

#[derive(Clone, Copy)]
pub(crate) struct Label {
    /// From the opening bracket to the end of the label.
    pub(crate) whole: Span,
    /// The closing bracket and the label.
    pub(crate) closer: Span,
}

pub(crate) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// The brackets become parentheses, or go where they hold a single simple statement.
pub(super) fn take_out(tokens: &mut [Token], source: &str) -> Vec<Label> {
    let (mut labels, mut opened): (Vec<Label>, Option<usize>) = Default::default();
    for index in 0..tokens.len() {
        match tokens[index].span.text(source) {
            "[" => opened = Some(index),
            "]" if let Some(open) = opened.take()
                && let Some(last) = last_of_label(tokens, index, source) =>
            {
                let has = |kind: Kind| tokens[open..index].iter().any(|token| token.kind == kind);
                let is_simple =
                    [Kind::Assign, Kind::Skip, Kind::Call, Kind::Print, Kind::Read].into_iter().any(has)
                        && !has(Kind::Semicolon);
                let closer = tokens[index].span.to(tokens[last].span);
                labels.push(Label { whole: Span::new(tokens[open].span.start, closer.end), closer });
                tokens[index + 1..=last].iter_mut().for_each(|token| token.kind = Kind::Dropped);
                (tokens[open].kind, tokens[index].kind) = if is_simple {
                    (Kind::Dropped, Kind::Dropped)
                } else {
                    (Kind::OpenParen, Kind::CloseParen)
                };
            }
            _ => {}
        }
    }
    labels
}

/// The index of the last token of the label that follows the bracket at `close`.
fn last_of_label(tokens: &[Token], close: usize, source: &str) -> Option<usize> {
    let is_raised = |token: &&Token| token.span.text(source).chars().all(|c| SUPERSCRIPTS.contains(c));
    match &tokens[close + 1..] {
        [caret, label, ..] if caret.span.text(source) == "^" => {
            // A call has a second label, lowered: `^4_5`.
            let is_lowered =
                |next: &&Token| next.span.start == label.span.end && next.span.text(source).starts_with('_');
            let last = close + 2 + tokens.get(close + 3).iter().take_while(|next| is_lowered(next)).count();
            matches!(label.kind, Kind::Number | Kind::Name).then_some(last)
        }
        // A raised number loses its height when it is copied from a slide.
        [label, ..] if label.kind == Kind::Number && label.span.start == tokens[close].span.end => {
            Some(close + 1)
        }
        after => Some(close + after.iter().take_while(is_raised).count()).filter(|&last| last > close),
    }
}
