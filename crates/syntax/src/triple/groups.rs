//! Telling the brackets of an assertion from those of a program.

use std::ops::Range;

use rustc_hash::FxHashMap;
use whilst_core::Diagnostic;

use super::words;
use crate::token::{Kind, Token, UPDATES};

/// The longer of two openers that start alike comes first.
pub(super) const BRACKETS: &[[&str; 2]] =
    &[["{{", "}}"], ["{", "}"], ["[", "]"], ["(|", "|)"], ["⦇", "⦈"], ["⦃", "⦄"]];

/// Tokens in brackets that could be an assertion's.
pub(super) struct Group {
    pub(super) inside: Range<usize>,
    /// The index after its closer.
    pub(super) end: usize,
    pub(super) is_square: bool,
}

pub(super) struct Groups<'a> {
    pub(super) tokens: &'a [Token],
    pub(super) source: &'a str,
    /// For each `[`, the index of its `]`.
    squares: FxHashMap<usize, usize>,
    /// Whether the program has no `:=`.
    assigns_with_equal_sign: bool,
}

impl<'a> Groups<'a> {
    pub(super) fn new(tokens: &'a [Token], source: &'a str) -> Self {
        let (mut squares, mut open) = (FxHashMap::default(), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            match token.span.text(source) {
                "[" => open.push(index),
                "]" => squares.extend(open.pop().map(|start| (start, index))),
                _ => {}
            }
        }
        let assigns_with_equal_sign = !tokens.iter().any(|token| token.kind == Kind::Assign);
        Groups { tokens, source, squares, assigns_with_equal_sign }
    }

    pub(super) fn kind(&self, index: usize) -> Option<Kind> {
        Some(self.tokens.get(index)?.kind)
    }

    pub(super) fn text(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.span.text(self.source))
    }

    /// How many tokens from `index` on spell one of the `symbols`.
    pub(super) fn spelt(&self, index: usize, symbols: &[&str]) -> Option<usize> {
        symbols.iter().find_map(|symbol| words::length_of(symbol, self.tokens.get(index..)?, self.source))
    }

    /// The group that opens at `start`, if it has no braces in it.
    pub(super) fn at(&self, start: usize) -> Option<Group> {
        let ([opener, closer], length) =
            BRACKETS.iter().find_map(|pair| Some((*pair, self.spelt(start, &pair[..1])?)))?;
        let is_square = opener == "[";
        let close = match is_square {
            true => *self.squares.get(&start)?,
            false => (start + length..self.tokens.len()).find(|&index| {
                matches!(self.kind(index), Some(Kind::OpenBrace | Kind::CloseBrace))
                    || self.spelt(index, &[closer, opener]).is_some()
            })?,
        };
        Some(Group { inside: start + length..close, end: close + self.spelt(close, &[closer])?, is_square })
    }

    /// What follows a word such as `invariant`, and the index after that. Only `in_header` may it lack brackets.
    pub(super) fn clause(&self, start: usize, in_header: bool) -> Option<(Range<usize>, usize)> {
        let start = start + usize::from(self.text(start) == ":");
        if let Some(group) = self.at(start) {
            return Some((group.inside, group.end));
        }
        let is_operand = !matches!(self.kind(start)?, Kind::Assign | Kind::EqualSign);
        if !in_header || !is_operand {
            return None;
        }
        let (mut end, mut depth, mut conditionals) = (start, 0usize, 0usize);
        while let Some(kind) = self.kind(end) {
            // After an operand, `[` starts a substitution or the postcondition.
            let is_substitution =
                |group: &Group| group.is_square && is_substitution(self, group.inside.clone());
            match (kind, self.at(end)) {
                (_, Some(group)) if is_substitution(&group) => end = group.end - 1,
                (_, Some(_)) | (Kind::Do | Kind::Semicolon | Kind::OpenBrace, _) => break,
                (Kind::OpenParen, _) => depth += 1,
                (Kind::CloseParen, _) if depth > 0 => depth -= 1,
                (Kind::If, _) => conditionals += 1,
                (Kind::Else, _) if conditionals > 0 => conditionals -= 1,
                _ if kind.ends_sequence() || (end > start && words::role(self.text(end)).is_some()) => break,
                _ => {}
            }
            end += 1;
        }
        Some((start..end, end))
    }

    /// Whether a group within the program is an assertion. `previous` is the program's token directly before it.
    pub(super) fn is_assertion(
        &self,
        group: &Group,
        previous: Option<Kind>,
    ) -> Result<bool, Box<Diagnostic>> {
        use Kind::*;
        let is_label =
            group.is_square && (self.text(group.end) == "^" || self.kind(group.end) == Some(Number));
        let is_whole_body = matches!(previous, Some(Then | Else | Do | Is))
            && !self.kind(group.end).is_some_and(Kind::only_starts)
            && self.spelt(group.end, words::ARROWS).or(self.at(group.end).map(|next| next.end)).is_none();
        if group.inside.is_empty() || is_label || self.has_statement(group.inside.clone()) {
            return Ok(false);
        }
        let inside = &self.tokens[group.inside.clone()];
        let could_assign = self.assigns_with_equal_sign
            && self.text(group.inside.start - 1) == "{"
            && group.end == group.inside.end + 1
            && matches!(inside, [x, equals, ..] if (x.kind, equals.kind) == (Name, EqualSign))
            && !inside.iter().any(|token| matches!(token.kind, And | Or));
        if could_assign {
            // Read in the wrong way, another triple would be checked than the one that was meant.
            let span = self.tokens[group.inside.start - 1].span.to(self.tokens[group.end - 1].span);
            let error = Diagnostic::error("this could be an assertion or an assignment", span);
            return Err(Box::new(
                error.help("write `:=` for each assignment, or `{{ … }}` for an assertion"),
            ));
        }
        Ok(!is_whole_body)
    }

    /// Whether a group holds neither a statement nor a remark in words.
    pub(super) fn may_be_formula(&self, group: &Group) -> bool {
        let is_label = self.text(group.end) == "^" || self.kind(group.end) == Some(Kind::Number);
        let inside = &self.tokens[group.inside.clone()];
        !inside.is_empty()
            && !is_label
            && !self.is_in_words(inside)
            && !self.has_statement(group.inside.clone())
    }

    /// Whether such a formula is true or false, by the look of it.
    pub(super) fn is_claim(&self, group: &Group) -> bool {
        use Kind::*;
        match &self.tokens[group.inside.clone()] {
            [only] if matches!(only.span.text(self.source), "T" | "F") => true,
            [f, open, ..] if (f.kind, open.kind) == (Name, OpenParen) && f.span.end == open.span.start => {
                true
            }
            inside => {
                inside.iter().any(|token| matches!(token.kind, EqualSign | Comparison(_) | True | False))
            }
        }
    }

    /// Whether two names stand side by side, as in an assertion they do only after a quantifier.
    fn is_in_words(&self, tokens: &[Token]) -> bool {
        let has_binder = tokens.iter().any(|token| words::is_quantifier(token.span.text(self.source)));
        let is_name =
            |token: &Token| token.kind == Kind::Name && !words::is_infix(token.span.text(self.source));
        !has_binder && tokens.windows(2).any(|pair| pair.iter().all(is_name))
    }

    fn has_statement(&self, inside: Range<usize>) -> bool {
        let mut index = inside.start;
        while let Some(kind) = self.kind(index).filter(|_| index < inside.end) {
            let is_update = |&(symbol, update): &(&str, Kind)| {
                let length = self.spelt(index, &[symbol]);
                length.is_some_and(|length| matches!(update, Kind::Update(_)) || index + length == inside.end)
            };
            let is_keyword = kind != Kind::If
                && (kind.starts_statement() || kind.is_declaration())
                && !self.kind(index + 1).is_some_and(|next| next.is_operator() && next != Kind::Not);
            if is_keyword || matches!(kind, Kind::Assign | Kind::Semicolon) || UPDATES.iter().any(is_update) {
                return true;
            }
            // A substitution may have `:=`.
            index = self.squares.get(&index).unwrap_or(&index) + 1;
        }
        false
    }
}

/// Whether the contents of square brackets are `a/x` or `x ↦ a`.
fn is_substitution(groups: &Groups<'_>, inside: Range<usize>) -> bool {
    let is_comparison =
        |index: usize| matches!(groups.kind(index), Some(Kind::EqualSign | Kind::Comparison(_)));
    groups.spelt(inside.start + 1, &["|->", "↦", ":="]).is_some()
        || (inside.len() > 2 && groups.text(inside.end - 2) == "/" && !inside.clone().any(is_comparison))
}
