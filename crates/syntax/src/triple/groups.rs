//! Telling the brackets of an assertion from those of a program.
//!
//! `{x = 1}` may be an assertion or a block, and `[x > 0]` an assertion, a labelled test or a substitution. This
//! goes by what is inside the brackets, and by what stands around them.

use std::ops::Range;

use whilst_core::Diagnostic;

use super::annotation::Role;
use super::symbols::{self, ARROWS, BRACKETS, MAPS_TO};
use crate::brackets::Pairs;
use crate::token::{Kind, Token, UPDATES};

/// Tokens in brackets that could be an assertion's.
pub(super) struct Group {
    /// The indices of the tokens between the brackets.
    pub(super) inside: Range<usize>,
    /// The index after its closer.
    pub(super) end: usize,
    pub(super) is_square: bool,
}

/// The tokens of a triple, to look for groups in.
pub(super) struct Groups<'a> {
    pub(super) tokens: &'a [Token],
    pub(super) source: &'a str,
    squares: Pairs,
    /// Whether the program has no `:=`.
    assigns_with_equal_sign: bool,
}

impl<'a> Groups<'a> {
    pub(super) fn new(tokens: &'a [Token], source: &'a str) -> Self {
        Groups {
            tokens,
            source,
            squares: Pairs::of_square_brackets(tokens, source),
            assigns_with_equal_sign: !tokens.iter().any(|token| token.kind == Kind::Assign),
        }
    }

    pub(super) fn kind(&self, index: usize) -> Option<Kind> {
        Some(self.tokens.get(index)?.kind)
    }

    pub(super) fn kind_before(&self, index: usize) -> Option<Kind> {
        self.kind(index.checked_sub(1)?)
    }

    /// The text of the token at `index`, which is empty past the last one.
    pub(super) fn text(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.span.text(self.source))
    }

    /// How many tokens from `index` on spell one of the `symbols`.
    pub(super) fn length_of_any(&self, index: usize, symbols: &[&str]) -> Option<usize> {
        symbols::length_of_any(symbols, self.tokens.get(index..)?, self.source)
    }

    /// The group that opens at `start`, if it has no braces in it.
    pub(super) fn at(&self, start: usize) -> Option<Group> {
        let (brackets, opener_length) = BRACKETS
            .iter()
            .find_map(|brackets| Some((brackets, self.length_of_any(start, &[brackets.opener])?)))?;
        let first = start + opener_length;

        // Only square brackets nest, since a formula has substitutions. Otherwise the next bracket must be the closer.
        let is_square = brackets.opener == "[";
        let is_bracket = |&index: &usize| {
            matches!(self.kind(index), Some(Kind::OpenBrace | Kind::CloseBrace))
                || self.length_of_any(index, &[brackets.closer, brackets.opener]).is_some()
        };
        let close = if is_square {
            self.squares.close_of(start)?
        } else {
            (first..self.tokens.len()).find(is_bracket)?
        };

        let closer_length = self.length_of_any(close, &[brackets.closer])?;
        Some(Group { inside: first..close, end: close + closer_length, is_square })
    }

    /// The index after a formula that starts at `start` and has no brackets, as in `while b invariant x > 0 do S`.
    pub(super) fn end_of_bare_formula(&self, start: usize) -> Option<usize> {
        // In `inv := 1`, the word before is a variable.
        if matches!(self.kind(start)?, Kind::Assign | Kind::EqualSign) {
            return None;
        }

        let mut end = start;
        let mut open_parentheses: usize = 0;
        let mut open_conditionals: usize = 0;
        while let Some(kind) = self.kind(end) {
            match self.at(end) {
                Some(group) if self.is_substitution(&group) => {
                    end = group.end;
                    continue;
                }
                // Any other group is the next annotation, or the body.
                Some(_) => break,
                None => {}
            }
            let starts_next_clause = end > start && Role::of_keyword(self.text(end)).is_some();
            match kind {
                Kind::Do | Kind::Semicolon | Kind::OpenBrace => break,
                Kind::OpenParen => open_parentheses += 1,
                Kind::CloseParen if open_parentheses > 0 => open_parentheses -= 1,
                Kind::If => open_conditionals += 1,
                Kind::Else if open_conditionals > 0 => open_conditionals -= 1,
                _ if kind.ends_sequence() || starts_next_clause => break,
                _ => {}
            }
            end += 1;
        }
        Some(end)
    }

    /// Whether a group is `[a/x]` or `[x ↦ a]`.
    fn is_substitution(&self, group: &Group) -> bool {
        if !group.is_square {
            return false;
        }
        if self.length_of_any(group.inside.start + 1, MAPS_TO).is_some() {
            return true;
        }
        // `[y = a/x]` is a postcondition.
        let inside = self.inside(group);
        let is_comparison = |token: &Token| matches!(token.kind, Kind::EqualSign | Kind::Comparison(_));
        matches!(inside, [_, .., slash, _] if slash.span.text(self.source) == "/")
            && !inside.iter().any(is_comparison)
    }

    /// Whether a group within the program is an assertion. `previous` is the program's token directly before it.
    pub(super) fn is_assertion(
        &self,
        group: &Group,
        previous: Option<Kind>,
    ) -> Result<bool, Box<Diagnostic>> {
        let is_labelled = group.is_square && self.precedes_label(group);
        if group.inside.is_empty() || is_labelled || self.has_statement(group) {
            return Ok(false);
        }

        if self.could_be_assignment(group) {
            // Read in the wrong way, another triple would be checked than the one that was meant.
            let span = self.tokens[group.inside.start - 1].span.to(self.tokens[group.end - 1].span);
            let error = Diagnostic::error("this could be an assertion or an assignment", span)
                .help("write `:=` for each assignment, or `{{ … }}` for an assertion");
            return Err(Box::new(error));
        }

        // If it starts a body, and no statement or further assertion follows, then it is that body itself.
        let starts_body = matches!(previous, Some(Kind::Then | Kind::Else | Kind::Do | Kind::Is));
        let more_follows = || {
            self.kind(group.end).is_some_and(Kind::only_starts)
                || self.length_of_any(group.end, ARROWS).is_some()
                || self.at(group.end).is_some()
        };
        Ok(!starts_body || more_follows())
    }

    /// Whether a group is `{x = a}` in a program that has no `:=`.
    fn could_be_assignment(&self, group: &Group) -> bool {
        let has_single_braces = self.text(group.inside.start - 1) == "{" && group.end == group.inside.end + 1;
        let inside = self.inside(group);
        let starts_as_one =
            matches!(inside, [x, equals, ..] if x.kind == Kind::Name && equals.kind == Kind::EqualSign);
        let has_connective = inside.iter().any(|token| matches!(token.kind, Kind::And | Kind::Or));
        self.assigns_with_equal_sign && has_single_braces && starts_as_one && !has_connective
    }

    /// Whether a group holds neither a statement nor a remark in words.
    pub(super) fn may_be_formula(&self, group: &Group) -> bool {
        !group.inside.is_empty()
            && !self.precedes_label(group)
            && !self.is_prose(group)
            && !self.has_statement(group)
    }

    /// Whether the formula in a group is true or false, by the look of it.
    pub(super) fn is_claim(&self, group: &Group) -> bool {
        use Kind::*;
        match self.inside(group) {
            [only] if matches!(only.span.text(self.source), "T" | "F") => true,
            // A predicate, such as `even(x)`.
            [name, open, ..]
                if name.kind == Name && open.kind == OpenParen && name.span.end == open.span.start =>
            {
                true
            }
            inside => {
                inside.iter().any(|token| matches!(token.kind, EqualSign | Comparison(_) | True | False))
            }
        }
    }

    fn inside(&self, group: &Group) -> &'a [Token] {
        &self.tokens[group.inside.clone()]
    }

    fn precedes_label(&self, group: &Group) -> bool {
        self.text(group.end) == "^" || self.kind(group.end) == Some(Kind::Number)
    }

    /// Whether two names stand side by side in a group. In a formula they do that only after a quantifier.
    fn is_prose(&self, group: &Group) -> bool {
        let inside = self.inside(group);
        if inside.iter().any(|token| symbols::is_quantifier(token.span.text(self.source))) {
            return false;
        }
        let is_name = |token: &Token| {
            token.kind == Kind::Name && symbols::infix_word(token.span.text(self.source)).is_none()
        };
        inside.windows(2).any(|pair| pair.iter().all(is_name))
    }

    /// Whether a group has a token that only a statement has.
    fn has_statement(&self, group: &Group) -> bool {
        let mut index = group.inside.start;
        while index < group.inside.end {
            if matches!(self.kind(index), Some(Kind::Assign | Kind::Semicolon))
                || self.is_keyword_of_statement(index)
                || self.is_update(index, group)
            {
                return true;
            }
            // A substitution may have `:=`, so square brackets are passed over.
            index = self.squares.after(index);
        }
        false
    }

    fn is_keyword_of_statement(&self, index: usize) -> bool {
        let Some(kind) = self.kind(index) else { return false };
        // A formula may have an `if`, and in `repeat + 1` the word is a variable.
        let is_operand = self.kind(index + 1).is_some_and(|next| next.is_operator() && next != Kind::Not);
        (kind.starts_statement() || kind.is_declaration()) && kind != Kind::If && !is_operand
    }

    /// Whether `+=` or the like is at `index`. `++` and `--` count only at the end of the group: `a--1` is a difference.
    fn is_update(&self, index: usize, group: &Group) -> bool {
        UPDATES.iter().any(|&(symbol, kind)| match self.length_of_any(index, &[symbol]) {
            Some(length) => matches!(kind, Kind::Update(_)) || index + length == group.inside.end,
            None => false,
        })
    }
}
