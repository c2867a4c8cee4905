//! The tokens of OCaml.

use crate::reading::brackets::PLAIN;
use crate::reading::token::{self, Kind, Lexeme, Token};

const OPERATOR_CHARACTERS: &str = "!$%&*+-./:<=>?@^|~#";

/// All tokens but those of attributes, such as `[@@deriving show]`.
pub(crate) fn tokens(text: &str) -> Vec<Token<'_>> {
    let all = token::scan(text, next);
    let mut kept = Vec::new();
    let mut rest = all.as_slice();
    while let [first, after @ ..] = rest {
        if first.text == "[" && after.first().is_some_and(|next| next.text.starts_with('@')) {
            rest = &rest[PLAIN.first_group(rest)..];
        } else {
            kept.push(*first);
            rest = after;
        }
    }
    kept
}

fn next(text: &str) -> Lexeme {
    if text.starts_with("(*") {
        (None, comment(text))
    } else if let Some(literal) = literal(text) {
        literal
    } else if text.starts_with(token::starts_name) {
        token::qualified_name(text)
    } else if text.starts_with(|first: char| first.is_ascii_digit()) {
        token::number(text)
    } else if let Some(name) = text.strip_prefix('\'') {
        (Some(Kind::TypeVariable), 1 + token::run_of(name, |next| next.is_alphanumeric() || next == '_'))
    } else if [";;", "::", ":=", ":>"].iter().any(|symbol| text.starts_with(symbol)) {
        (Some(Kind::Symbol), 2)
    } else if text.starts_with(':') {
        (Some(Kind::Symbol), 1)
    } else {
        (Some(Kind::Symbol), token::run_of(text, |next| OPERATOR_CHARACTERS.contains(next)))
    }
}

fn literal(text: &str) -> Option<Lexeme> {
    if text.starts_with('"') {
        return Some((Some(Kind::Text), token::quoted(text)));
    }
    if let Some(length) = token::letter(text) {
        return Some((Some(Kind::Letter), length));
    }
    let rest = text.strip_prefix('{')?;
    let (tag, rest) = rest.split_at(token::run_of(rest, |next| next.is_ascii_lowercase() || next == '_'));
    let closing = format!("|{tag}}}");
    let length = rest.strip_prefix('|')?.find(&closing).map_or(text.len(), |at| at + 2 * closing.len());
    Some((Some(Kind::Text), length))
}

/// Comments nest, and a literal inside one may hold `*)`.
fn comment(text: &str) -> usize {
    let mut depth = 0;
    let mut at = 0;
    while at < text.len() {
        let rest = &text[at..];
        if rest.starts_with("(*") {
            depth += 1;
            at += 2;
        } else if rest.starts_with("*)") {
            depth -= 1;
            at += 2;
            if depth == 0 {
                break;
            }
        } else {
            at += rest.ceil_char_boundary(literal(rest).map_or(1, |(_, length)| length));
        }
    }
    at
}
