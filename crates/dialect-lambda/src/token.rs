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
    /// `null` as a value.
    Null,
    /// `null` as a type.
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
    /// What it does to the depth of the tree.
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

/// A token, and where it is in the source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexed {
    pub(crate) token: Token,
    pub(crate) span: Span,
}

/// Skips the rest of a comment. Fails, having taken the rest of the text, if its `closer` never comes.
fn skip_past(lexer: &mut logos::Lexer<'_, Token>, closer: &str) -> Result<(), ()> {
    let rest = lexer.remainder();
    match rest.find(closer) {
        Some(offset) => {
            lexer.bump(offset + closer.len());
            Ok(())
        }
        None => {
            lexer.bump(rest.len());
            Err(())
        }
    }
}

/// The tokens of `source`, with its comments among them.
pub(crate) fn tokens_and_comments(source: &str) -> impl Iterator<Item = Lexed> {
    Token::lexer(source).spanned().map(|(token, range)| Lexed {
        token: token.unwrap_or(Token::Unknown),
        span: Span::new(range.start as u32, range.end as u32),
    })
}

/// The tokens of `source`, without its comments.
pub(crate) fn tokens(source: &str) -> impl Iterator<Item = Lexed> {
    tokens_and_comments(source).filter(|lexed| lexed.token != Token::Comment)
}
