//! The expressions and the variables of a Haskell file.

use std::ops::Range;

use super::roles::{Binder, Roles};
use crate::reading::brackets::PLAIN;
use crate::reading::haskell::{header, layout};
use crate::reading::token::{Kind, Token};

const DECLARATIONS: &[&str] =
    &["import", "type", "data", "newtype", "class", "deriving", "infix", "infixl", "infixr"];
/// A pattern starts after one of these, if not at the start of its line.
const BEFORE_PATTERN: &[&str] = &["let", "where", "of", "do", "\\", ";", "=", "->", "<-"];

pub(super) fn roles<'a>(tokens: &[Token<'a>]) -> Roles<'a> {
    let mut roles = Roles::default();
    for item in layout::items(header::split(tokens).1) {
        let is_signature = PLAIN.split_once(PLAIN.before(item, "="), "::").is_some();
        if !item[0].is_any(DECLARATIONS) && !is_signature {
            equation(item, &mut roles);
        }
    }
    roles
}

fn equation<'a>(tokens: &[Token<'a>], roles: &mut Roles<'a>) {
    let mut is_expression = vec![true; tokens.len()];
    for (at, token) in tokens.iter().enumerate() {
        if !is_expression[at] {
            continue;
        }
        if token.text == "::" {
            let on_line = tokens[at..].iter().take_while(|next| next.line == token.line).count();
            is_expression[pattern_start(tokens, at)..at + on_line].fill(false);
        } else if token.is_any(&["=", "->", "<-"]) {
            let start = pattern_start(tokens, at);
            let pattern = PLAIN.before(&tokens[start..at], "|");
            is_expression[start..start + pattern.len()].fill(false);
            bind(tokens, start..start + pattern.len(), token.text, roles);
        } else if token.text == "|" && at > 0 && starts_line(tokens, at) {
            // A first guard on a line of its own follows a line of patterns.
            let start = pattern_start(tokens, at - 1);
            if starts_line(tokens, start) && tokens[start].column < token.column {
                is_expression[start..at].fill(false);
                bind(tokens, start..at, "=", roles);
            }
        }
    }
    let expressions = tokens.iter().zip(is_expression).filter(|(_, is_expression)| *is_expression);
    roles.in_expression.extend(expressions.map(|(token, _)| token.start));
}

fn starts_line(tokens: &[Token], at: usize) -> bool {
    at == 0 || tokens[at - 1].line < tokens[at].line
}

/// Where the pattern starts that ends just before `end`.
fn pattern_start(tokens: &[Token], end: usize) -> usize {
    let mut depth = 0;
    let mut start = end;
    while !starts_line(tokens, start) {
        let before = &tokens[start - 1];
        depth += i32::from(before.is_any(&[")", "]", "}"])) - i32::from(before.is_any(&["(", "[", "{"]));
        if depth < 0 || (depth == 0 && before.is_any(BEFORE_PATTERN)) {
            break;
        }
        start -= 1;
    }
    start
}

/// `sign` is what follows the pattern: `=`, `->` or `<-`.
fn bind<'a>(tokens: &[Token<'a>], pattern: Range<usize>, sign: &str, roles: &mut Roles<'a>) {
    let (before, after) = (&tokens[..pattern.start], &tokens[pattern.end..]);
    let pattern = &tokens[pattern];
    let Some(first) = pattern.first() else {
        return;
    };
    let margin = match before.last() {
        Some(opener) if opener.is_any(&["\\", "let"]) => opener.column.min(line_margin(before)),
        _ => first.column,
    };
    let end_left_of = |column: usize| {
        let next = after.iter().find(|token| token.line > first.line && token.column < column);
        next.map_or(tokens[tokens.len() - 1].end(), |next| next.start)
    };
    let own = first.start..end_left_of(first.column.min(margin) + 1);
    let is_function = sign == "=" && first.kind == Kind::Lower && pattern.len() > 1;
    let (variables, scope) = if is_function || sign == "->" {
        (&pattern[usize::from(is_function)..], own)
    } else if sign == "=" && before.iter().any(|token| token.text == "where") {
        (pattern, tokens[0].start..first.start)
    } else {
        let keyword = after.iter().find(|token| token.text == "in" && token.start < own.end);
        (pattern, keyword.map_or(own.end, |keyword| keyword.start)..end_left_of(margin))
    };
    for variable in variables.iter().filter(|token| token.kind == Kind::Lower) {
        roles.binders.push(Binder { name: variable.text, pattern: first.start, scope: scope.clone() });
    }
}

/// The column at which the last line of `tokens` starts.
fn line_margin(tokens: &[Token]) -> usize {
    let last_line = tokens.chunk_by(|one, next| one.line == next.line).next_back();
    last_line.map_or(0, |line| line[0].column)
}
