//! The tokens of Haskell.

use crate::reading::token::{self, Kind, Lexeme, Token};

const OPERATOR_CHARACTERS: &str = "!#$%&*+./<=>?@\\^|-~:";

/// All tokens. Pragmas count as comments.
pub(crate) fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = token::scan(text, next);
    tokens.retain(|token| !token.text.starts_with("#!"));
    tokens
}

fn next(text: &str) -> Lexeme {
    let operator = &text[..token::run_of(text, |next| OPERATOR_CHARACTERS.contains(next))];
    let rest_of_line = || token::run_of(text, |next| next != '\n');
    if text.starts_with("{-") {
        (None, comment(text))
    } else if operator.starts_with("#!") || (operator.len() >= 2 && operator.bytes().all(|next| next == b'-'))
    {
        (None, rest_of_line())
    } else if text.starts_with('"') {
        (Some(Kind::Text), token::quoted(text))
    } else if let Some(length) = token::letter(text) {
        (Some(Kind::Letter), length)
    } else if text.starts_with(token::starts_name) {
        token::qualified_name(text)
    } else if text.starts_with(|first: char| first.is_ascii_digit()) {
        token::number(text)
    } else {
        (Some(Kind::Symbol), operator.len())
    }
}

fn comment(text: &str) -> usize {
    let mut depth = 0;
    let mut at = 0;
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        match pair {
            b"{-" => depth += 1,
            b"-}" if depth == 1 => return at + 2,
            b"-}" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    text.len()
}

/// Literate Haskell with its prose turned into blanks, so that all code stays where it is.
pub(crate) fn without_prose(text: &str) -> String {
    let mut code = String::new();
    let mut in_block = false;
    for line in text.split_inclusive('\n') {
        in_block &= !line.starts_with("\\end{code}");
        if in_block {
            code += line;
        } else if let Some(rest) = line.strip_prefix('>') {
            code.push(' ');
            code += rest;
        } else {
            code.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        }
        in_block |= line.starts_with("\\begin{code}");
    }
    code
}
