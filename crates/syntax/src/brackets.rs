//! Finding the `)` of each `(`, for the passes that must look past a pair of parentheses.

use rustc_hash::FxHashMap;

use crate::token::{Kind, Token};

/// The parentheses that are open, as one goes through the tokens from left to right.
#[derive(Default)]
pub(crate) struct OpenParentheses(Vec<usize>);

impl OpenParentheses {
    /// Goes past the token at `index`. If that closes a `(`, gives the index of the `(`.
    pub(crate) fn pass(&mut self, index: usize, kind: Kind) -> Option<usize> {
        match kind {
            Kind::OpenParen => {
                self.0.push(index);
                None
            }
            Kind::CloseParen => self.0.pop(),
            _ => None,
        }
    }

    pub(crate) fn depth(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn innermost(&self) -> Option<usize> {
        self.0.last().copied()
    }
}

/// For the index of each opening bracket that is closed, the index of its closing bracket.
pub(crate) struct Pairs(FxHashMap<usize, usize>);

impl Pairs {
    pub(crate) fn of_parentheses(tokens: &[Token]) -> Pairs {
        Pairs::of(tokens.iter().map(|token| token.kind))
    }

    /// Square brackets are no tokens of a program, so they are known by their text.
    pub(crate) fn of_square_brackets(tokens: &[Token], source: &str) -> Pairs {
        let as_parenthesis = |token: &Token| match token.span.text(source) {
            "[" => Kind::OpenParen,
            "]" => Kind::CloseParen,
            _ => Kind::Unknown,
        };
        Pairs::of(tokens.iter().map(as_parenthesis))
    }

    fn of(kinds: impl Iterator<Item = Kind>) -> Pairs {
        let mut pairs = FxHashMap::default();
        let mut open = OpenParentheses::default();
        for (index, kind) in kinds.enumerate() {
            if let Some(start) = open.pass(index, kind) {
                pairs.insert(start, index);
            }
        }
        Pairs(pairs)
    }

    /// The index of the bracket that closes the one at `open`.
    pub(crate) fn close_of(&self, open: usize) -> Option<usize> {
        self.0.get(&open).copied()
    }

    /// The index after the token at `index` or, if that opens a pair, after the whole pair.
    pub(crate) fn after(&self, index: usize) -> usize {
        self.close_of(index).unwrap_or(index) + 1
    }
}
