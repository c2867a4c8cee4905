//! Derived forms: statements that are defined by translation. Only the formatter ever sees them again.

use whilst_core::{Int, Name, Span};
use whilst_syntax::print::Item::*;
use whilst_syntax::print::{Level, Template};

use super::builder::Builder;
use crate::tree::statements::{BARE_VAR, Written};
use crate::tree::{ExprId, Phrase, Stmt, StmtId};

impl Builder<'_> {
    /// Adds the `translation` of a form that was `written` at `span`.
    fn derived(&mut self, written: Written, translation: Stmt, span: Span) -> StmtId {
        let id = self.stmt(translation, span.start, span.end);
        self.ast.derived.insert(id, written);
        id
    }

    /// `if b then S` is `if b then S else skip`.
    pub(super) fn if_then(&mut self, b: ExprId, body: StmtId, span: Span) -> StmtId {
        static FORM: Template = Template::new(Level::Open, &[Before("if"), Condition, Between("then"), Body]);
        let skip = self.stmt(Stmt::Skip, span.end, span.end);
        self.derived(
            Written::new("if", &FORM, None, [Phrase::Expr(b), Phrase::Stmt(body)]),
            Stmt::If(b, body, skip),
            span,
        )
    }

    /// `begin var x; S end` is `begin var x := 0; S end`. The declaration itself is at `own`.
    pub(super) fn zeroed_variable(
        &mut self,
        (name, own): (Name, Span),
        rest: StmtId,
        continues: bool,
        span: Span,
    ) -> StmtId {
        let initial = self.constant(Int::ZERO, own.after());
        let written = Written::new("var", &BARE_VAR, Some(name), [Phrase::Stmt(rest)]);
        self.derived(written, Stmt::Var { name, initial, rest, continues }, span)
    }
}
