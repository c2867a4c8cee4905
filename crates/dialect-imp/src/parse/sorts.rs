//! Checking that numbers stand where numbers belong, and conditions where conditions do.
//!
//! The grammar has one kind of expression for both. So `while x do S` parses, and gets a message about `x` here
//! that is more helpful than a list of expected tokens.

use whilst_core::{Diagnostic, Span};
use whilst_syntax::print::Item;

use super::builder::Builder;
use crate::tree::{Expr, ExprId, Stmt};

/// Longer source text is not repeated in a message.
const LONGEST_QUOTE: usize = 60;

impl Builder<'_> {
    /// Checks the expression that is directly in a statement.
    pub(super) fn check_statement(&mut self, stmt: Stmt) {
        let Some(operand) = stmt.operand() else { return };
        match stmt {
            _ if stmt.written().template.items.contains(&Item::Condition) => self.expect_condition(operand),
            Stmt::Print(_) | Stmt::Write(_) => {
                for item in self.ast.items(operand) {
                    if !self.ast.is_string(item) {
                        self.expect_number(item, "only integers and strings are printed");
                    }
                }
            }
            Stmt::CallWith(..) => {
                for argument in self.ast.items(operand) {
                    self.expect_number(argument, "parameters hold integers");
                }
            }
            _ => self.expect_number(operand, "variables hold integers"),
        }
    }

    /// Checks the operands of the expression at `span`.
    pub(super) fn check_expression(&mut self, expr: Expr, span: Span) {
        match expr {
            Expr::Binary(op, left, _)
                if op.is_comparison()
                    && let Expr::Binary(left_op, _, middle) = self.ast[left]
                    && left_op.is_comparison() =>
            {
                self.errors.push(self.chained_comparison(left, middle, span));
            }
            Expr::Binary(_, a1, a2) => {
                self.expect_number(a1, "operators take integers");
                self.expect_number(a2, "operators take integers");
            }
            Expr::Negate(a) => self.expect_number(a, "`-` takes an integer"),
            Expr::ResultIs(_, a) => self.expect_number(a, "`resultis` gives an integer"),
            Expr::Logic(_, b1, b2) => {
                self.expect_condition(b1);
                self.expect_condition(b2);
            }
            Expr::Not(b) => self.expect_condition(b),
            Expr::Number(_) | Expr::Variable(_) | Expr::Bool(_) | Expr::List(..) | Expr::NextInput => {}
        }
    }

    /// The error for `1 < x < 3`, whose `left` operand is `1 < x`. Its fix repeats the `middle`: `1 < x && x < 3`.
    fn chained_comparison(&self, left: ExprId, middle: ExprId, span: Span) -> Diagnostic {
        let error = Diagnostic::error("comparisons cannot be chained", span)
            .label("the first comparison gives a truth value, not a number")
            .help("join two comparisons with `&&`");

        let left = self.ast.expr_span(left);
        let middle = self.ast.expr_span(middle).text(self.source);
        let left_has_brackets = left.start != span.start;
        if left_has_brackets || middle.len() > LONGEST_QUOTE {
            return error;
        }
        error.fix(left.after(), format!(" && {middle}"))
    }

    /// Reports `a` unless it is a number. `why` says why one belongs there.
    fn expect_number(&mut self, a: ExprId, why: &str) {
        let span = self.ast.expr_span(a);
        if self.ast[a].is_boolean() {
            let error = Diagnostic::error("expected a number, found a truth value", span)
                .label(why)
                .help("to keep a truth value, store 1 or 0: `if … then x := 1 else x := 0`");
            self.errors.push(error);
        } else if self.ast.is_string(a) {
            let error = Diagnostic::error("imp has no strings, except in what it prints", span).label(why);
            self.errors.push(error);
        }
    }

    /// Reports `b` unless it is a condition. In a law, a name there is a placeholder for any condition.
    pub(super) fn expect_condition(&mut self, b: ExprId) {
        if self.options.placeholders && matches!(self.ast[b], Expr::Variable(_)) {
            self.conditions.push(b);
        } else if !self.ast[b].is_boolean() && !self.holes.contains(&b) {
            let span = self.ast.expr_span(b);
            let error = Diagnostic::error("expected a condition, found a number", span)
                .label("this is an integer")
                .help("no number is true or false: compare it with something")
                .fix(span.after(), " != 0");
            self.errors.push(error);
        }
    }
}
