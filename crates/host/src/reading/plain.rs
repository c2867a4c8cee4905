//! Tokens of languages that whilst does not parse: those that look like C, and those that look like Python.

use super::token::{self, Kind, Lexeme, Token};

const OPERATOR_CHARACTERS: &str = "!%&*+-/<=>^|";
const WITH_HASH_COMMENTS: &[&str] = &["py", "rb", "sh", "pl", "jl", "r", "ex", "exs"];

pub(crate) fn tokens<'a>(text: &'a str, extension: &str) -> Vec<Token<'a>> {
    let has_hash_comments = WITH_HASH_COMMENTS.contains(&extension);
    token::scan(text, |rest| next(rest, has_hash_comments))
}

fn next(text: &str, has_hash_comments: bool) -> Lexeme {
    let through =
        |closing: &str| text[closing.len()..].find(closing).map_or(text.len(), |at| at + 2 * closing.len());
    if text.starts_with(if has_hash_comments { "#" } else { "//" }) {
        (None, token::run_of(text, |next| next != '\n'))
    } else if !has_hash_comments && text.starts_with("/*") {
        (None, through("*/"))
    } else if text.starts_with("\"\"\"") || text.starts_with("'''") {
        (Some(Kind::Text), through(&text[..3]))
    } else if text.starts_with('"') || (has_hash_comments && text.starts_with('\'')) {
        (Some(Kind::Text), token::quoted(text))
    } else if let Some(length) = token::letter(text) {
        (Some(Kind::Letter), length)
    } else if text.starts_with(token::starts_name) {
        let kind = if text.starts_with(char::is_uppercase) { Kind::Upper } else { Kind::Lower };
        (Some(kind), token::run_of(text, |next| next.is_alphanumeric() || next == '_'))
    } else if text.starts_with(|first: char| first.is_ascii_digit()) {
        token::number(text)
    } else {
        (Some(Kind::Symbol), token::run_of(text, |next| OPERATOR_CHARACTERS.contains(next)))
    }
}
