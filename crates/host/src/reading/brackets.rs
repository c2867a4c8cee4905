//! Taking a run of tokens apart without looking inside its brackets.

use super::token::{Kind, Token};

/// How deeply types and modules may nest. This bounds the recursion of the parsers.
pub(crate) const DEEPEST: usize = 24;
/// How many tokens one type may have. This bounds the recursion of all that walks over types.
pub(crate) const LONGEST_TYPE: usize = 200;

/// The brackets of a language.
pub(crate) struct Brackets {
    opening: &'static [&'static str],
    closing: &'static [&'static str],
}

pub(crate) const PLAIN: Brackets = Brackets { opening: &["(", "[", "{"], closing: &[")", "]", "}"] };
pub(crate) const OCAML: Brackets = Brackets {
    opening: &["(", "[", "{", "struct", "sig", "begin", "object"],
    closing: &[")", "]", "}", "end"],
};

impl Brackets {
    /// Each token that stands alone, and each pair of brackets with all that is between them. None is empty.
    pub(crate) fn groups<'t, 'a>(&self, tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
        let mut groups = Vec::new();
        let mut rest = tokens;
        while !rest.is_empty() {
            let (group, after) = rest.split_at(self.first_group(rest));
            groups.push(group);
            rest = after;
        }
        groups
    }

    /// The number of tokens in the first group. A bracket that is never closed takes all.
    pub(crate) fn first_group(&self, tokens: &[Token]) -> usize {
        let mut depth = 0_usize;
        for (at, token) in tokens.iter().enumerate() {
            if token.is_any(self.opening) {
                depth += 1;
            } else if token.is_any(self.closing) {
                depth = depth.saturating_sub(1);
            }
            if depth == 0 {
                return at + 1;
            }
        }
        tokens.len()
    }

    /// The indices at which groups start.
    pub(crate) fn outermost(&self, tokens: &[Token]) -> impl Iterator<Item = usize> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let at = next;
            next += self.first_group(&tokens[at..]);
            if at < tokens.len() { Some(at) } else { None }
        })
    }

    /// What stands before and after the first `separator`.
    pub(crate) fn split_once<'t, 'a>(
        &self,
        tokens: &'t [Token<'a>],
        separator: &str,
    ) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
        let at = self.outermost(tokens).find(|&at| tokens[at].text == separator)?;
        Some((&tokens[..at], &tokens[at + 1..]))
    }

    /// What stands before the first `separator`, or all if there is none.
    pub(crate) fn before<'t, 'a>(&self, tokens: &'t [Token<'a>], separator: &str) -> &'t [Token<'a>] {
        self.split_once(tokens, separator).map_or(tokens, |(before, _)| before)
    }

    /// The pieces between separators, without empty ones.
    pub(crate) fn split<'t, 'a>(&self, tokens: &'t [Token<'a>], separator: &str) -> Vec<&'t [Token<'a>]> {
        let mut pieces = Vec::new();
        let mut rest = tokens;
        while let Some((piece, after)) = self.split_once(rest, separator) {
            pieces.push(piece);
            rest = after;
        }
        pieces.push(rest);
        pieces.retain(|piece| !piece.is_empty());
        pieces
    }

    /// What is between the brackets, if `tokens` are one group that starts with `opening`.
    pub(crate) fn inside<'t, 'a>(&self, tokens: &'t [Token<'a>], opening: &str) -> Option<&'t [Token<'a>]> {
        match tokens {
            [first, inside @ .., last]
                if first.text == opening
                    && last.is_any(self.closing)
                    && self.first_group(tokens) == tokens.len() =>
            {
                Some(inside)
            }
            _ => None,
        }
    }
}

/// `tokens` without those of `words` that they start with.
pub(crate) fn skip<'t, 'a>(tokens: &'t [Token<'a>], words: &[&str]) -> &'t [Token<'a>] {
    &tokens[tokens.iter().take_while(|token| token.is_any(words)).count()..]
}

/// The texts of the tokens of one kind.
pub(crate) fn texts_of(tokens: &[Token], kind: Kind) -> Vec<String> {
    tokens.iter().filter(|token| token.kind == kind).map(|token| token.text.to_owned()).collect()
}
