//! The brackets that an expression gets besides those of its precedence: labels, as in `[x]^1 + [y]^2`, and guards.

use whilst_core::{Piece, Sink, Subterm};
use whilst_syntax::{Page, may_be_keyword};

use crate::print::phrase_of_key;
use crate::tree::{Ast, Expr, Phrase};

/// How a variable is written whose name may be a keyword. In `writeln end + 1` it is one, and in `writeln (end) + 1` not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DoubtfulNames {
    Bare,
    InParentheses,
}

/// Writes to a page, and gives each phrase the label that it has in the source.
pub(super) struct Bracketer<'a, 's> {
    ast: &'a Ast,
    names: DoubtfulNames,
    page: &'a mut Page<'s>,
    /// What is to close each phrase that has been entered.
    closers: Vec<&'s str>,
}

impl<'a, 's> Bracketer<'a, 's> {
    pub(super) fn new(ast: &'a Ast, names: DoubtfulNames, page: &'a mut Page<'s>) -> Self {
        Bracketer { ast, names, page, closers: Vec::new() }
    }

    fn guards(&self, phrase: Phrase) -> bool {
        let Phrase::Expr(id) = phrase else { return false };
        let Expr::Variable(x) = self.ast[id] else { return false };
        // The variables of `read x, y` have no place of their own, and take no parentheses.
        self.names == DoubtfulNames::InParentheses
            && !self.ast.expr_span(id).is_empty()
            && may_be_keyword(self.ast.names.text(x))
    }
}

impl Sink for Bracketer<'_, '_> {
    fn put(&mut self, piece: Piece<'_>) {
        self.page.out.put(piece);
    }

    fn enter(&mut self, subterm: Subterm) -> bool {
        let phrase = subterm.key.map(phrase_of_key);
        let span = phrase.map(|phrase| self.ast.span(phrase));
        // The brackets of a label group, as parentheses do.
        let (opener, closer) = match span.and_then(|span| self.page.take_label(span)) {
            Some(label) => ("[", label),
            None if subterm.bracketed || phrase.is_some_and(|phrase| self.guards(phrase)) => ("(", ")"),
            None => ("", ""),
        };
        self.page.write(opener);
        self.closers.push(closer);
        true
    }

    fn leave(&mut self, _bracketed: bool) {
        self.page.write(self.closers.pop().unwrap_or(""));
    }
}
