//! The place where a grammar stopped, with all that an explanation may ask about it.

use whilst_core::{Diagnostic, Span};

use super::expected::Expected;
use crate::attempt::Attempt;
use crate::fault::Fault;
use crate::layout::Layout;
use crate::style::Style;
use crate::token::{Kind, Token};

pub(super) struct Site<'a, 's> {
    pub(super) layout: &'a Layout<'s>,
    pub(super) expected: Expected,
    /// The index of the token that does not fit.
    pub(super) at: usize,
    /// That token. None at the end of the program.
    pub(super) found: Option<Token>,
    pub(super) previous: Option<Token>,
}

impl<'a, 's> Site<'a, 's> {
    pub(super) fn new(layout: &'a Layout<'s>, refused: Option<Kind>, expected: Vec<String>) -> Self {
        let at = if is_about_held_semicolon(layout, refused) { layout.at - 1 } else { layout.at };
        Site {
            layout,
            expected: Expected::new(expected),
            at,
            found: layout.tokens.get(at).copied(),
            previous: at.checked_sub(1).map(|before| layout.tokens[before]),
        }
    }

    pub(super) fn text(&self, token: Token) -> &'s str {
        token.span.text(self.layout.source)
    }

    pub(super) fn found_kind(&self) -> Option<Kind> {
        Some(self.found?.kind)
    }

    pub(super) fn previous_kind(&self) -> Option<Kind> {
        Some(self.previous?.kind)
    }

    /// The kind of the token after the one that does not fit.
    pub(super) fn next_kind(&self) -> Option<Kind> {
        Some(self.layout.tokens.get(self.at + 1)?.kind)
    }

    /// The token that does not fit, if it is of this kind.
    pub(super) fn found_as(&self, kind: Kind) -> Option<Token> {
        self.found.filter(|found| found.kind == kind)
    }

    /// The token before, if that is a name.
    pub(super) fn previous_name(&self) -> Option<Token> {
        self.previous.filter(|previous| previous.kind == Kind::Name)
    }

    /// Whether the token that does not fit is a variable with `:=` or `=` after it.
    pub(super) fn starts_assignment(&self) -> bool {
        self.found_kind() == Some(Kind::Name)
            && matches!(self.next_kind(), Some(Kind::Assign | Kind::EqualSign))
    }

    /// Whether the token that does not fit is the first of its statement.
    pub(super) fn is_first_of_statement(&self) -> bool {
        self.layout.statement == self.at
    }

    /// Whether it is the second.
    pub(super) fn is_second_of_statement(&self) -> bool {
        self.layout.statement + 1 == self.at
    }

    /// Whether the language has statements apart from its expressions.
    pub(super) fn has_statements(&self) -> bool {
        self.layout.style == Style::Statements
    }

    pub(super) fn is_second_attempt(&self) -> bool {
        self.layout.attempt() == Attempt::Second
    }

    /// The empty span just after the last token that made sense.
    pub(super) fn gap(&self) -> Span {
        self.previous.map_or(Span::default(), |previous| previous.span.after())
    }

    /// Reports the error, and goes on reading after the statement that it is in.
    pub(super) fn skip_statement(&self, diagnostic: Diagnostic) -> Fault {
        Fault::new(diagnostic, self.layout.skip_statement())
    }
}

/// Whether the error is at the `;` before the token that layout read last. Layout holds each `;` back for one token.
fn is_about_held_semicolon(layout: &Layout<'_>, refused: Option<Kind>) -> bool {
    if layout.previous().is_none_or(|previous| previous.kind != Kind::Semicolon) {
        return false;
    }
    let last_read = layout.tokens.get(layout.at).map(|token| token.kind);
    if refused == Some(Kind::Semicolon) {
        last_read != Some(Kind::Semicolon)
    } else {
        // The `;` was trailing, so the grammar never saw it.
        last_read.is_none_or(Kind::ends_sequence)
    }
}
