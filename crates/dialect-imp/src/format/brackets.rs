//! The brackets of an expression in a formatted source.
//!
//! Besides those that precedence calls for, it keeps its labels, as in `[x]^1 + [y]^2`. A variable that might be read
//! as a keyword can also get parentheses.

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

    /// Whether a phrase is a variable that needs parentheses to be read as one.
    fn is_doubtful_name(&self, phrase: Phrase) -> bool {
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
        let label = phrase.and_then(|phrase| self.page.take_label(self.ast.span(phrase)));
        let needs_parentheses =
            subterm.bracketed || phrase.is_some_and(|phrase| self.is_doubtful_name(phrase));

        // The brackets of a label group as parentheses do, so a phrase never needs both.
        let (opener, closer) = match label {
            Some(closer) => ("[", closer),
            None if needs_parentheses => ("(", ")"),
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
