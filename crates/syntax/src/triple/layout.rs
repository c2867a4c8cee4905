//! An annotation as `fmt` writes it: its own tokens and brackets, with the symbols and blanks that a program has.

use whilst_core::{BinaryOp, Span};

use super::groups::BRACKETS;
use super::words::{Role, ends_operand};
use crate::token::Kind;

pub(crate) struct Layout {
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

/// The first and the last of the `tokens` stand for the brackets.
pub(super) fn of(role: Role, tokens: &[(u32, Kind, u32)], source: &str, ascii: bool) -> Layout {
    let keyword = match role {
        Role::Function => "function ",
        Role::Invariant => "invariant ",
        Role::Variant => "variant ",
        Role::Assertion => "",
    };
    let mut layout =
        Layout { opener: keyword.to_owned(), words: words(tokens, source, ascii), closer: String::new() };
    let ending = tokens.last().map_or("", |&(start, _, end)| Span::new(start, end).text(source));
    if let Some([opener, closer]) = BRACKETS.iter().find(|[_, closer]| ending.ends_with(closer)) {
        layout.opener = format!("{keyword}{opener} ");
        layout.closer = format!(" {closer}");
    }
    layout
}

fn words(tokens: &[(u32, Kind, u32)], source: &str, ascii: bool) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    // Whether the token before is the `-` of `-a`, and not that of `a - b`.
    let mut follows_sign = false;
    // Whether it is the variable of a quantifier, and so no operand.
    let mut follows_binder = false;
    for window in tokens.windows(3) {
        let (previous, (start, kind, end)) = (window[0].1, window[1]);
        let is_binder = matches!(previous, Kind::Forall | Kind::Exists);
        let mut text = spelt(kind, Span::new(start, end).text(source), ascii).to_owned();
        if is_binder {
            text.push('.');
        }
        let follows_blank = match (previous, kind) {
            _ if words.is_empty() => false,
            _ if follows_binder => true,
            // `--` may start a comment.
            _ if follows_sign => kind == Kind::Minus,
            _ if is_binder => ascii,
            pair => are_apart(pair),
        };
        words.push(Word { position: start, text, follows_blank });
        follows_sign = kind == Kind::Minus && (follows_binder || !ends_operand(previous));
        follows_binder = is_binder;
    }
    words
}

/// Whether a blank stands between two tokens.
fn are_apart(pair: (Kind, Kind)) -> bool {
    use Kind::*;
    match pair {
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
