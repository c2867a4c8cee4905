//! The tokens of a term.

use std::iter::Peekable;
use std::str::Chars;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Digits(String),
    Text(String),
    Letter(String),
    /// A name, perhaps with its module.
    Word(String),
    /// An infix constructor, or the `:` of a store, or the `=` of a record.
    Symbol(String),
    /// A bracket, `,` or `;`.
    Mark(char),
}

const SYMBOLS: &str = ":!#$%&*+./<=>?@\\^|-~";

pub(super) fn tokens(text: &str) -> Result<Vec<Token>, String> {
    let mut tokens = Vec::new();
    let mut chars = text.chars().peekable();
    while let Some(first) = chars.next() {
        let is_sign = first == '-' && chars.peek().is_some_and(char::is_ascii_digit);
        let token = match first {
            _ if first.is_whitespace() => continue,
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' => Token::Mark(first),
            '"' => Token::Text(quoted(first, &mut chars)?),
            '\'' => Token::Letter(quoted(first, &mut chars)?),
            _ if is_sign || first.is_ascii_digit() => {
                Token::Digits(run_of(first, &mut chars, |c| c.is_ascii_digit()))
            }
            _ if first.is_alphabetic() || first == '_' || first == '`' => {
                Token::Word(run_of(first, &mut chars, |c| c.is_alphanumeric() || "_'.".contains(c)))
            }
            // In `{"x":-1}` the sign belongs to the number.
            ':' if starts_negative_number(chars.clone()) => Token::Symbol(":".to_owned()),
            _ if SYMBOLS.contains(first) => Token::Symbol(run_of(first, &mut chars, |c| SYMBOLS.contains(c))),
            _ => return Err(format!("`{first}` has no place in a term")),
        };
        tokens.push(token);
    }
    Ok(tokens)
}

fn starts_negative_number(mut chars: Peekable<Chars<'_>>) -> bool {
    chars.next() == Some('-') && chars.next().is_some_and(|c| c.is_ascii_digit())
}

fn run_of(first: char, chars: &mut Peekable<Chars<'_>>, belongs: fn(char) -> bool) -> String {
    let mut run = first.to_string();
    while let Some(next) = chars.next_if(|&c| belongs(c)) {
        run.push(next);
    }
    run
}

/// The text up to the closing `quote`. An escape that is not known stays as it is written.
fn quoted(quote: char, chars: &mut Peekable<Chars<'_>>) -> Result<String, String> {
    let mut text = String::new();
    loop {
        match chars.next() {
            None => return Err(format!("a {quote} is never closed")),
            Some(c) if c == quote => return Ok(text),
            Some('\\') => match chars.next() {
                Some('n') => text.push('\n'),
                Some('t') => text.push('\t'),
                Some('r') => text.push('\r'),
                Some(c @ ('"' | '\'' | '\\')) => text.push(c),
                Some(other) => text.extend(['\\', other]),
                None => {}
            },
            Some(c) => text.push(c),
        }
    }
}
