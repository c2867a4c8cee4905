//! An expression that is a whole text. It becomes a statement that stores its value, so every evaluator can run it.

use whilst_core::{Int, Name, Span};
use whilst_syntax::Form;

use super::builder::Builder;
use crate::tree::{ExprId, Stmt, StmtId};

/// The variable that receives the value of an expression. No source can name it.
pub(crate) const RESULT: &str = "(value)";

impl Builder<'_> {
    /// A number `a` becomes `result := a`. A condition `b` becomes `if b then result := 1 else result := 0`.
    pub(super) fn lone_expression(&mut self, e: ExprId) -> StmtId {
        let result = self.ast.names.intern(RESULT);
        let span = self.ast.expr_span(e);

        if self.form == Form::Condition {
            self.expect_condition(e);
        } else if !self.ast[e].is_boolean() {
            return self.ast.add_stmt(Stmt::Assign(result, e), span);
        }

        let if_true = self.assign_constant(result, Int::from(1), span.after());
        let if_false = self.assign_constant(result, Int::ZERO, span.after());
        self.ast.add_stmt(Stmt::If(e, if_true, if_false), span)
    }

    fn assign_constant(&mut self, x: Name, number: Int, span: Span) -> StmtId {
        let n = self.constant(number, span);
        self.ast.add_stmt(Stmt::Assign(x, n), span)
    }
}
