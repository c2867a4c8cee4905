//! The tokens of both calculi, with every spelling of each.
//!
//! The While lexer will not do: there `λ` is a letter, and `.` is no token.

use logos::Logos;
use whilst_core::{BinaryOp, Span};
use whilst_syntax::Nesting;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{200B}\u{200C}\u{200D}\u{2060}\u{FEFF}\u{AD}]+")]
pub(crate) enum Token {
    #[regex(r"[\p{L}_--λ𝜆][\p{L}\p{M}\p{Nd}_₀-₉'′’--λ𝜆]*")]
    Name,
    /// `x@1`, which only a derivation may have.
    #[regex(r"[\p{L}_--λ𝜆][\p{L}\p{M}\p{Nd}_₀-₉'′’--λ𝜆]*@[0-9]+")]
    Location,
    #[regex("[0-9]+")]
    Number,
    #[regex(r"λ|𝜆|\\")]
    Lambda,
    #[token(".")]
    Dot,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,

    #[regex("=|:=|≔|←")]
    Assign,
    #[token("+")]
    Plus,
    #[regex("-|−|–")]
    Minus,
    #[regex(r"\*|×|⋆|★|∗|·")]
    Times,
    #[token("==", |_| BinaryOp::Equal)]
    #[regex("≠|!=|<>", |_| BinaryOp::NotEqual)]
    Equality(BinaryOp),
    #[token("<", |_| BinaryOp::Less)]
    #[regex("≤|<=", |_| BinaryOp::LessOrEqual)]
    #[token(">", |_| BinaryOp::Greater)]
    #[regex("≥|>=", |_| BinaryOp::GreaterOrEqual)]
    Order(BinaryOp),
    #[regex(r"∨|\||\\/")]
    Or,
    #[regex("→|⟶|->")]
    Arrow,

    // The keywords of λ_W are lexed as names, which they are in the λ-calculus.
    Null,
    NullType,
    True,
    False,
    Void,
    Bool,
    Int,
    Return,
    With,
    In,

    #[regex(r"(//|#)[^\n]*", allow_greedy = true)]
    #[token("/*", |lexer| skip_past(lexer, "*/"))]
    #[token("(*", |lexer| skip_past(lexer, "*)"))]
    Comment,
    /// Text that is no token. Borrowings from other languages are kept in one piece.
    #[regex(r"/\\|&&|\|\||=>")]
    Unknown,
}

impl Token {
    pub(crate) fn nesting(self) -> Option<Nesting> {
        use Token::*;
        match self {
            OpenParen | OpenBrace => Some(Nesting::Open),
            CloseParen | CloseBrace => Some(Nesting::Close),
            Semicolon => Some(Nesting::Separator),
            Plus | Minus | Times | Equality(_) | Order(_) | Or | Arrow => Some(Nesting::Operator),
            _ => None,
        }
    }
}

/// Fails, having taken the rest of the text, if `closer` never comes.
fn skip_past(lexer: &mut logos::Lexer<'_, Token>, closer: &str) -> Result<(), ()> {
    let rest = lexer.remainder();
    lexer.bump(rest.find(closer).map_or(rest.len(), |offset| offset + closer.len()));
    if rest.contains(closer) { Ok(()) } else { Err(()) }
}

/// The tokens of `source`, without its comments.
pub(crate) fn tokens(source: &str) -> impl Iterator<Item = (Token, Span)> {
    let placed = Token::lexer(source).spanned().map(|(token, range)| {
        (token.unwrap_or(Token::Unknown), Span::new(range.start as u32, range.end as u32))
    });
    placed.filter(|(token, _)| *token != Token::Comment)
}
