//! What the tokens around a word tell about it: whether it gets a value there, or stands where an operand must.

use crate::style::Style;
use crate::token::Kind::{self, *};
use crate::token::{Token, UPDATES};

/// One word among the tokens of a program.
#[derive(Clone, Copy)]
pub(super) struct Occurrence<'t> {
    tokens: &'t [Token],
    index: usize,
}

impl<'t> Occurrence<'t> {
    pub(super) fn new(tokens: &'t [Token], index: usize) -> Self {
        Occurrence { tokens, index }
    }

    /// The keyword that the word has been taken for.
    pub(super) fn kind(self) -> Kind {
        self.tokens[self.index].kind
    }

    /// The token that is `distance` places to the left.
    pub(super) fn before(self, distance: usize) -> Option<Kind> {
        Some(self.tokens[self.index.checked_sub(distance)?].kind)
    }

    /// The token that is `distance` places to the right.
    pub(super) fn after(self, distance: usize) -> Option<Kind> {
        Some(self.tokens.get(self.index + distance)?.kind)
    }

    /// Whether the token before it calls for an operand, as in `1 + end` and `while end`.
    pub(super) fn is_where_operand_is_due(self) -> bool {
        match self.before(1) {
            // A statement may follow these too, as in `(repeat x := 1 until b)`.
            Some(OpenParen | OrWord | DoubleBar) => !self.looks_like_statement(),
            Some(If | While | Until | ResultIs | Call | For | Let) => true,
            Some(before) => before.is_operator(),
            None => false,
        }
    }

    fn looks_like_statement(self) -> bool {
        let is_keyword_of_statement = self.kind().starts_statement() || self.kind() == Begin;
        is_keyword_of_statement && self.after(1).is_some_and(|next| next.only_starts() || next == Semicolon)
    }

    /// Whether the word is assigned to, read into or declared.
    pub(super) fn is_bound(self, style: Style) -> bool {
        self.after(1) == Some(Assign)
            || self.is_read_into()
            || self.is_declared()
            || (style == Style::Statements && self.is_variable_before_equal_sign())
    }

    /// As in `read end;` and `havoc(end)`.
    fn is_read_into(self) -> bool {
        match self.before(1) {
            Some(Read | Havoc) => matches!(self.after(1), None | Some(Semicolon | Comma)),
            Some(OpenParen) => matches!(self.before(2), Some(Read | Havoc)),
            _ => false,
        }
    }

    /// As in `var end;` and `int x, end;`.
    fn is_declared(self) -> bool {
        // In `print x, input;` the list is one of operands.
        if self.kind() == Read && self.before(1) == Some(Comma) {
            return false;
        }
        matches!(self.before(1), Some(Var | Proc | Int | Comma))
            && matches!(self.after(1), None | Some(Semicolon | Comma | Is | EqualSign))
    }

    /// Whether `=` assigns or compares, a word before it is a variable. The exceptions are the keywords that
    /// can end an operand, as in `if tt = b`.
    fn is_variable_before_equal_sign(self) -> bool {
        if self.after(1) != Some(EqualSign) {
            return false;
        }
        let can_end_operand = matches!(self.kind(), True | False | End);
        !(can_end_operand && self.is_in_expression())
    }

    /// Whether the nearest token before it, parentheses aside, calls for an expression.
    fn is_in_expression(self) -> bool {
        let before = self.tokens[..self.index].iter().rfind(|token| token.kind != OpenParen);
        before.is_some_and(|token| token.kind.is_operator() || matches!(token.kind, If | While | Until))
    }

    /// Whether `+=`, `++` or the like follows it.
    pub(super) fn is_updated(self, source: &str) -> bool {
        let Some(next) = self.tokens.get(self.index + 1) else { return false };
        let text = &source[next.span.start as usize..];
        let Some(rest) = UPDATES.iter().find_map(|(symbol, _)| text.strip_prefix(symbol)) else {
            return false;
        };

        // In `a mod --1` an operand follows, so these are two signs.
        let are_signs = next.kind == Minus && rest.starts_with(|c: char| c.is_alphanumeric() || c == '(');
        !are_signs
    }
}
