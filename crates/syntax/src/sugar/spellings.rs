//! Other ways to write a program's ends, its operators and its declarations.

use whilst_core::{BinaryOp, Span};

use crate::layout::indent::line_break_between;
use crate::token::{Kind, Token};

/// Drops Pascal's `program p;` and final `.`, and the `<{ … }>` of Software Foundations. Gives the place of `p`.
pub(super) fn unwrap(tokens: &mut Vec<Token>, source: &str) -> Option<Span> {
    tokens.pop_if(|last| last.span.text(source) == ".");
    let is_unassigned = |index: usize| {
        let kind = |at: usize| tokens.get(at).map(|token| token.kind);
        kind(index) == Some(Kind::Name) && kind(index + 1).is_some_and(|next| !next.is_operator())
    };
    let mut title = None;
    if is_unassigned(0) && tokens[0].span.text(source).eq_ignore_ascii_case("program") {
        let has_name = is_unassigned(1);
        if has_name {
            title = Some(tokens[1].span);
        }
        let name = 1 + usize::from(has_name);
        let marks =
            tokens[name..].iter().take_while(|token| matches!(token.span.text(source), ";" | ":")).count();
        tokens.drain(..name + marks);
        if has_name && marks == 0 {
            join_parameters(tokens, source);
        }
    }
    if let [first, second, .., last_but_one, last] = tokens[..]
        && [first, second, last_but_one, last].map(|token| token.span.text(source)) == ["<", "{", "}", ">"]
    {
        tokens.truncate(tokens.len() - 2);
        tokens.drain(..2);
    }
    title
}

/// Makes one token of the `(a, b)` that follows a program's name, for the error to be about.
fn join_parameters(tokens: &mut Vec<Token>, source: &str) {
    let Some(close) = tokens.iter().position(|token| token.kind == Kind::CloseParen) else { return };
    let is_list = match &tokens[..close] {
        [open, ..] if open.kind != Kind::OpenParen => false,
        [_] => true,
        // In `program p (skip)` and `program p (x := 1)`, the parentheses hold the program itself.
        [_, only] => !matches!(only.kind, Kind::Skip | Kind::Abort) && !only.kind.stands_alone(),
        [_, _, second, ..] => matches!(second.span.text(source), "," | ":"),
        [] => false,
    };
    if is_list {
        let list = Token::new(Kind::ProgramParameters, tokens[0].span.to(tokens[close].span));
        tokens.splice(..=close, [list]);
    }
}

/// `::=`, `x++`, `x--`, and a `+` that is only a sign.
pub(super) fn operators(tokens: &mut [Token], source: &str) {
    for index in 1..tokens.len() {
        let (previous, token, next) = (tokens[index - 1], tokens[index], tokens.get(index + 1).copied());
        let touches =
            |kind: Kind| next.is_some_and(|next| next.kind == kind && next.span.start == token.span.end);
        let text = token.span.text(source);
        // A statement may follow `or` and `||`, though they are operators too.
        let wants_operand =
            |kind: Kind| kind.is_operator() && !matches!(kind, Kind::OrWord | Kind::DoubleBar);
        let is_target = previous.kind == Kind::Name && (index < 2 || !wants_operand(tokens[index - 2].kind));
        // In `x--1` and `x ++ y` an operand follows, so they are no statements.
        let ends_at = |last: usize| {
            let follows = |after: &Token| after.kind.only_starts() && !after.kind.starts_statement();
            !tokens
                .get(last + 1)
                .is_some_and(|after| follows(after) && !line_break_between(source, token.span, after.span))
        };
        match token.kind {
            Kind::Unknown if text == ":" && touches(Kind::Assign) => join(tokens, index, Kind::Assign),
            Kind::Unknown if is_target && text == "++" && ends_at(index) => {
                tokens[index].kind = Kind::Step(BinaryOp::Add);
            }
            Kind::Minus if is_target && touches(Kind::Minus) && ends_at(index + 1) => {
                join(tokens, index, Kind::Step(BinaryOp::Subtract));
            }
            Kind::Plus
                if !previous.kind.can_end()
                    && next.is_some_and(|next| {
                        matches!(next.kind, Kind::Name | Kind::Number | Kind::OpenParen)
                    }) =>
            {
                tokens[index].kind = Kind::Dropped;
            }
            _ => {}
        }
    }
}

/// Makes one token of that at `index` and the next.
fn join(tokens: &mut [Token], index: usize, kind: Kind) {
    tokens[index + 1] = Token::new(kind, tokens[index].span.to(tokens[index + 1].span));
    tokens[index].kind = Kind::Dropped;
}

/// `var x, y : int` becomes `int x, y`; `int x = a` becomes `var x = a`; `let var` becomes `let`.
pub(super) fn declarations(tokens: &mut [Token], source: &str) {
    for index in 0..tokens.len() {
        let kind = |at: usize| tokens.get(at).map(|token| token.kind);
        if !matches!(kind(index), Some(Kind::Var | Kind::Int | Kind::Let)) {
            continue;
        }
        let mut after = index + 2;
        while (kind(after), kind(after + 1)) == (Some(Kind::Comma), Some(Kind::Name)) {
            after += 2;
        }
        let text =
            |at: usize| tokens.get(at).map_or(String::new(), |token| token.span.text(source).to_lowercase());
        let is_typed = text(after) == ":" && matches!(text(after + 1).as_str(), "int" | "integer");
        let is_given =
            matches!(kind(after + 2 * usize::from(is_typed)), Some(Kind::Assign | Kind::EqualSign));
        tokens[index].kind = match tokens[index].kind {
            Kind::Var if index > 0 && tokens[index - 1].kind == Kind::Let => Kind::Dropped,
            Kind::Var if after > index + 2 => Kind::Int,
            Kind::Int if after == index + 2 && is_given => Kind::Var,
            kind => kind,
        };
        if is_typed {
            (tokens[after].kind, tokens[after + 1].kind) = (Kind::Dropped, Kind::Dropped);
        }
    }
}
