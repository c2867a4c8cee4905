//! Splitting a source into tokens and comments.

use logos::Logos;
use whilst_core::{BinaryOp, Comments, Span, Text};

use crate::attempt::Attempt;
use crate::token::{Kind, Token};

/// Each marker that starts a comment, with what ends that comment.
type Markers = Vec<(&'static str, &'static str)>;

/// `{-1}` is an expression in braces, so `{-` starts a comment only on the second attempt. So does the fence around a program in Markdown.
fn markers(comments: Comments, attempt: Attempt) -> Markers {
    let own = comments.markers().filter(|(marker, _)| attempt == Attempt::Second || *marker != "{-");
    own.chain((attempt == Attempt::Second).then_some(("```", "\n"))).collect()
}

fn scan(source: &str, comments: Comments, attempt: Attempt) -> impl Iterator<Item = Token> {
    let markers = markers(comments, attempt);
    let mut lexer = Kind::lexer(source);
    std::iter::from_fn(move || {
        let (mut kind, start) = (lexer.next()?.unwrap_or(Kind::Unknown), lexer.span().start);
        let rest = &source[start..];
        let comment = || markers.iter().find(|(marker, _)| rest.starts_with(marker));
        if let Some((marker, closer)) =
            Some(kind).filter(|kind| !matches!(kind, Kind::Name | Kind::Number)).and_then(|_| comment())
        {
            let length = match (rest[marker.len()..].find(closer), *closer) {
                (Some(offset), "\n") => Some(marker.len() + offset),
                (None, "\n") => Some(rest.len()),
                (offset, _) => offset.map(|offset| marker.len() + offset + closer.len()),
            };
            // A comment that is never closed takes the rest of the text, and is an error.
            kind = length.map_or(Kind::Unknown, |_| Kind::Comment);
            lexer.bump(length.unwrap_or(rest.len()).saturating_sub(lexer.slice().len()));
        } else if let Some((_, length)) =
            (attempt == Attempt::Second && kind == Kind::Unknown).then(|| Text::quoted(rest)).flatten()
        {
            kind = Kind::Text;
            lexer.bump(length.saturating_sub(lexer.slice().len()));
        } else if lexer.slice() == "#" {
            kind = Kind::Comparison(BinaryOp::NotEqual);
        }
        Some(Token::new(kind, Span::new(start as u32, lexer.span().end as u32)))
    })
}

/// The tokens, in which every word is still a name, and the comments.
pub(crate) fn lex(source: &str, comments: Comments, attempt: Attempt) -> (Vec<Token>, Vec<Span>) {
    let (mut tokens, mut found) = (Vec::new(), Vec::new());
    for token in scan(source, comments, attempt) {
        match token.kind {
            Kind::Comment => found.push(token.span),
            _ => tokens.push(token),
        }
    }
    (tokens, found)
}

/// Whether this comment goes on to the end of its line.
pub(crate) fn takes_its_line(comment: &str) -> bool {
    markers(Comments::EVERY, Attempt::Second)
        .iter()
        .any(|(marker, closer)| comment.starts_with(marker) && *closer == "\n")
}

/// The first `--` that has a blank after it, and so looks more like a comment than like two signs.
#[doc(hidden)]
pub fn double_dash(source: &str, comments: Comments, attempt: Attempt) -> Option<Span> {
    let is_dashes = |token: &Token| {
        let (before, rest) = source.split_at(token.span.start as usize);
        let is_decrement = attempt == Attempt::Second && before.ends_with(char::is_alphanumeric);
        token.kind == Kind::Minus && rest.starts_with("-- ") && !is_decrement
    };
    let first = source.contains("-- ").then(|| scan(source, comments, attempt).find(is_dashes))??;
    Some(Span::new(first.span.start, first.span.start + 2))
}

/// The comments at the top of `source`.
pub fn comments_before_code(source: &str) -> impl Iterator<Item = Span> {
    let tokens = scan(source, Comments::default(), Attempt::First);
    tokens.take_while(|token| token.kind == Kind::Comment).map(|token| token.span)
}

/// Where the first token of `source` is that is no comment.
pub(crate) fn start_of_code(source: &str, comments: Comments) -> Option<u32> {
    scan(source, comments, Attempt::Second)
        .find(|token| token.kind != Kind::Comment)
        .map(|token| token.span.start)
}

/// Whether `text` is one word that a variable could be called.
pub fn is_name(text: &str) -> bool {
    let first = scan(text, Comments::NONE, Attempt::First).next();
    first.is_some_and(|token| token.kind == Kind::Name && token.span.range() == (0..text.len()))
        && !crate::words::is_core_keyword(text)
}
