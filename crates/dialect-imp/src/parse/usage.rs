//! Noting where variables are read and assigned, so that a warning can name one that never gets a value.

use whilst_core::{Name, Scoping, Span};

use super::builder::Builder;
use crate::tree::{ParameterList, Phrase, Stmt, StmtId};

impl Builder<'_> {
    pub(super) fn note_read(&mut self, x: Name, span: Span) {
        self.usage.note(x, span, false);
    }

    pub(super) fn note_assignment(&mut self, x: Name, span: Span) {
        self.usage.note(x, span, true);
    }

    /// Notes the uses of global variables again, now that the blocks are known.
    ///
    /// In `begin var x := 1; skip end; y := x`, the declaration was noted as giving `x` a value. But the `x` that is
    /// read is another variable, which has none.
    pub(super) fn tell_globals_from_locals(&mut self, root: StmtId) {
        // Without static scope, a variable that looks global may be some caller's.
        if self.options.settings.scope != Scoping::Static || !self.has_local_variables() {
            return;
        }

        let root = Phrase::Stmt(root);
        for x in self.ast.free_variables(root) {
            self.usage.forget(x);
        }

        let ast = &self.ast;
        ast.free_occurrences(root, |x, occurrence| {
            let is_assignment = matches!(occurrence, Phrase::Stmt(_));
            let mut span = ast.span(occurrence);
            if is_assignment {
                // Only the `x` of `x := a`.
                span.end = span.start + ast.names.text(x).len() as u32;
            }
            self.usage.note(x, span, is_assignment);
        });
    }

    fn has_local_variables(&self) -> bool {
        self.ast.statements().any(|id| match self.ast[id] {
            Stmt::Var { .. } => true,
            Stmt::Proc { parameters, .. } => parameters != ParameterList::default(),
            _ => false,
        })
    }
}
