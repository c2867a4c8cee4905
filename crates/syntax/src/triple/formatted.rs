//! An annotation as `fmt` writes it: its own tokens and brackets, with the symbols and blanks that a program has.
//!
//! It is written from its tokens and not from a tree, so the author's parentheses and line breaks stay.

use whilst_core::BinaryOp;

use super::annotation::{Annotation, Role};
use super::symbols::{BRACKETS, ends_operand};
use crate::token::{Kind, Token};

pub(crate) struct Formatted {
    /// Its keyword and its opening bracket, as far as it has those.
    pub(crate) opener: String,
    pub(crate) words: Vec<Word>,
    pub(crate) closer: String,
}

pub(crate) struct Word {
    /// Where it is in the source.
    pub(crate) position: u32,
    pub(crate) text: String,
    pub(crate) follows_blank: bool,
}

impl Annotation {
    pub(crate) fn formatted(&self, source: &str, ascii: bool) -> Formatted {
        let keyword = match self.role {
            Role::Function => "function ",
            Role::Invariant => "invariant ",
            Role::Variant => "variant ",
            Role::Assertion => "",
        };
        let tokens: Vec<Token> = self.placed_tokens().collect();
        let words = words(&tokens, source, ascii);

        let ending = tokens.last().map_or("", |last| last.span.text(source));
        match BRACKETS.iter().find(|brackets| ending.ends_with(brackets.closer)) {
            Some(brackets) => Formatted {
                opener: format!("{keyword}{} ", brackets.opener),
                words,
                closer: format!(" {}", brackets.closer),
            },
            None => Formatted { opener: keyword.to_owned(), words, closer: String::new() },
        }
    }
}

/// What the token before is, as far as the blank after it goes.
#[derive(Clone, Copy)]
enum Previous {
    Opener,
    Quantifier,
    /// The variable of a quantifier, which is no operand.
    BoundName,
    /// The `-` of `-a`, and not that of `a - b`.
    Sign,
    Other(Kind),
}

/// The words for all `tokens` but the first and the last, which stand for the brackets.
fn words(tokens: &[Token], source: &str, ascii: bool) -> Vec<Word> {
    let [_, inside @ .., _] = tokens else { return Vec::new() };

    let mut words = Vec::new();
    let mut previous = Previous::Opener;
    for token in inside {
        let mut text = spelt(token.kind, token.span.text(source), ascii).to_owned();
        if let Previous::Quantifier = previous {
            text.push('.');
        }
        let follows_blank = match previous {
            Previous::Opener => false,
            // `∀x.`, but `forall x.`
            Previous::Quantifier => ascii,
            Previous::BoundName => true,
            // `--` may start a comment.
            Previous::Sign => token.kind == Kind::Minus,
            Previous::Other(kind) => are_apart(kind, token.kind),
        };
        words.push(Word { position: token.span.start, text, follows_blank });

        previous = match (previous, token.kind) {
            (Previous::Quantifier, _) => Previous::BoundName,
            (_, Kind::Forall | Kind::Exists) => Previous::Quantifier,
            (Previous::Other(kind), Kind::Minus) if ends_operand(kind) => Previous::Other(Kind::Minus),
            (_, Kind::Minus) => Previous::Sign,
            (_, kind) => Previous::Other(kind),
        };
    }
    words
}

/// Whether a blank stands between two tokens.
fn are_apart(first: Kind, second: Kind) -> bool {
    use Kind::*;
    match (first, second) {
        // Together they would be `||`, `(|` or `|)`.
        (OpenBar | OpenParen, OpenBar) | (CloseBar, CloseBar | CloseParen) => true,
        (OpenParen | OpenSquare | OpenBar | Not | Power | For, _) => false,
        (_, CloseParen | CloseSquare | CloseBar | OpenSquare | Comma | Factorial | Raised | Power | For) => {
            false
        }
        (Name, OpenParen) => false,
        _ => true,
    }
}

/// The canonical spelling of a token that was `written` in some way.
fn spelt(kind: Kind, written: &str, ascii: bool) -> &str {
    let symbol = match kind {
        // `{x == 1}` is surely no assignment, and `%` may start a comment where `mod` does not.
        Kind::Comparison(BinaryOp::Equal) | Kind::Multiplicative(BinaryOp::Remainder) => return written,
        Kind::Comparison(op) | Kind::Multiplicative(op) => op.symbol(),
        Kind::Minus => "-",
        Kind::Not => "¬",
        Kind::And => "∧",
        Kind::Or => "∨",
        Kind::Implies => "→",
        Kind::Iff if ascii => "<->",
        Kind::Iff => "↔",
        Kind::Forall => "∀",
        Kind::Exists => "∃",
        _ => return written,
    };
    if ascii { whilst_core::ascii(symbol).trim_end() } else { symbol }
}
