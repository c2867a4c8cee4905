//! Operators that the lexer cannot know without their neighbours: `::=`, `x++`, `x--`, and a `+` that is only a sign.

use whilst_core::BinaryOp;

use crate::indent::line_break_between;
use crate::token::{Kind, Token};

const INCREMENT: Kind = Kind::Step(BinaryOp::Add);
const DECREMENT: Kind = Kind::Step(BinaryOp::Subtract);

pub(super) fn rewrite(tokens: &mut [Token], source: &str) {
    for index in 1..tokens.len() {
        let text = tokens[index].span.text(source);
        match tokens[index].kind {
            Kind::Unknown if text == ":" && touches_next(tokens, index, Kind::Assign) => {
                join_with_next(tokens, index, Kind::Assign);
            }
            Kind::Unknown
                if Kind::of_update(text) == Some(INCREMENT) && is_statement(tokens, index, index, source) =>
            {
                tokens[index].kind = INCREMENT;
            }
            Kind::Minus
                if touches_next(tokens, index, Kind::Minus)
                    && is_statement(tokens, index, index + 1, source) =>
            {
                join_with_next(tokens, index, DECREMENT);
            }
            Kind::Plus if is_sign(tokens, index) => tokens[index].kind = Kind::Dropped,
            _ => {}
        }
    }
}

/// Whether the token at `index` has one of this `kind` after it, with no blank between.
fn touches_next(tokens: &[Token], index: usize, kind: Kind) -> bool {
    tokens.get(index + 1).is_some_and(|next| next.kind == kind && next.span.start == tokens[index].span.end)
}

/// Makes one token of that at `index` and the next.
fn join_with_next(tokens: &mut [Token], index: usize, kind: Kind) {
    tokens[index + 1] = Token::new(kind, tokens[index].span.to(tokens[index + 1].span));
    tokens[index].kind = Kind::Dropped;
}

/// Whether the `++` or `--` from index `first` to `last` makes a whole statement with the name before it.
fn is_statement(tokens: &[Token], first: usize, last: usize, source: &str) -> bool {
    // In `y := x--`, the name is an operand. But a statement may follow `or` and `||`.
    let wants_operand = |before: &Token| before.kind.is_operator() && !before.kind.joins_statements();
    let follows_target = match &tokens[..first] {
        [.., before, _] if wants_operand(before) => false,
        [.., name] => name.kind == Kind::Name,
        [] => false,
    };

    // In `x--1` and `x ++ y`, an operand follows on the same line.
    let has_operand = tokens.get(last + 1).is_some_and(|after| {
        let starts_operand = after.kind.only_starts() && !after.kind.starts_statement();
        starts_operand && !line_break_between(source, tokens[first].span, after.span)
    });
    follows_target && !has_operand
}

/// Whether the `+` at `index` has an operand after it and none before it.
fn is_sign(tokens: &[Token], index: usize) -> bool {
    let starts_operand = |next: &Token| matches!(next.kind, Kind::Name | Kind::Number | Kind::OpenParen);
    !tokens[index - 1].kind.can_end() && tokens.get(index + 1).is_some_and(starts_operand)
}
