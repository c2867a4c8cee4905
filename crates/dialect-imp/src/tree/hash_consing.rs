//! Copying a program so that equal phrases have equal handles, which is known as hash-consing.
//!
//! In `x := 1 or x := 1` the two assignments are different nodes, so a search would take the two ways on for
//! different configurations. In the copy they are one node, and configurations that print alike are equal.

use super::arena::Ast;
use super::handles::{ExprId, Phrase, StmtId};

impl Ast {
    /// A copy of the program `root` in which equal phrases have equal handles, with the copy's root.
    pub(crate) fn hash_consed(&self, root: StmtId) -> (Ast, StmtId) {
        let mut copy = self.empty_hash_consing_arena();

        // For each old handle, the new one. An entry is filled in before anything reads it.
        let mut new_stmts: Vec<StmtId> = vec![StmtId(0); self.stmts.len()];
        let mut new_exprs: Vec<ExprId> = vec![ExprId(0); self.exprs.len()];

        // Going backwards copies the parts of a phrase before the phrase itself.
        let phrases: Vec<Phrase> = self.walk(Phrase::Stmt(root)).collect();
        for phrase in phrases.into_iter().rev() {
            let new_stmt = |id: StmtId| new_stmts[id.index()];
            let new_expr = |id: ExprId| new_exprs[id.index()];
            match phrase {
                Phrase::Stmt(id) => {
                    let stmt = self[id].map(new_stmt, new_expr);
                    new_stmts[id.index()] = copy.add_stmt(stmt, self.stmt_span(id));
                }
                Phrase::Expr(id) => {
                    let expr = self[id].map(new_stmt, new_expr);
                    new_exprs[id.index()] = copy.add_expr(expr, self.expr_span(id));
                }
            }
        }

        (copy, new_stmts[root.index()])
    }
}
