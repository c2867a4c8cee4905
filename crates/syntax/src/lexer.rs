//! Splitting a source into tokens and comments.

use logos::Logos;
use whilst_core::Span;

use crate::token::{Kind, Token};

fn scan(source: &str) -> impl Iterator<Item = Token> {
    Kind::lexer(source).spanned().map(|(kind, range)| {
        Token::new(kind.unwrap_or(Kind::Unknown), Span::new(range.start as u32, range.end as u32))
    })
}

/// The tokens, in which every word is still a name, and the comments.
pub(crate) fn lex(source: &str) -> (Vec<Token>, Vec<Span>) {
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    for token in scan(source) {
        match token.kind {
            Kind::Comment => comments.push(token.span),
            _ => tokens.push(token),
        }
    }
    (tokens, comments)
}

/// The comments at the top of `source`.
pub fn comments_before_code(source: &str) -> impl Iterator<Item = Span> {
    scan(source).take_while(|token| token.kind == Kind::Comment).map(|token| token.span)
}

/// Whether `text` is one word that a variable could be called.
pub fn is_name(text: &str) -> bool {
    scan(text).next().is_some_and(|token| token.kind == Kind::Name && token.span.range() == (0..text.len()))
        && !crate::words::is_core_keyword(text)
}
