//! The statements that loops step to, built once so that running a loop allocates no syntax.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Ast, Stmt, StmtId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Unfoldings {
    /// For each loop, one iteration with all that follows it, and what the loop unfolds to.
    by_loop: FxHashMap<StmtId, (StmtId, StmtId)>,
    iterations: FxHashSet<StmtId>,
}

impl Unfoldings {
    /// Adds the unfoldings of all loops to the arena, where no other statement refers to them.
    pub(crate) fn add_to(ast: &mut Ast) -> Unfoldings {
        let mut unfoldings = Unfoldings::default();
        for id in ast.statements() {
            let (stmt, span) = (ast.stmt(id), ast.stmt_span(id));
            let mut add = |stmt: Stmt| ast.add_stmt(stmt, span);
            match stmt {
                // if b then (S; while b do S) else skip
                Stmt::While(b, body) => {
                    let (iteration, skip) = (add(Stmt::Seq(body, id)), add(Stmt::Skip));
                    unfoldings.by_loop.insert(id, (iteration, add(Stmt::If(b, iteration, skip))));
                    unfoldings.iterations.insert(iteration);
                }
                // S; if b then skip else repeat S until b
                Stmt::Repeat(body, b) => {
                    let skip = add(Stmt::Skip);
                    let test = add(Stmt::If(b, skip, id));
                    let iteration = add(Stmt::Seq(body, test));
                    unfoldings.by_loop.insert(id, (iteration, iteration));
                }
                _ => {}
            }
        }
        unfoldings
    }

    /// What a loop unfolds to.
    pub(super) fn of(&self, id: StmtId) -> StmtId {
        self.by_loop[&id].1
    }

    /// `S; while b do S`
    pub(super) fn iteration(&self, id: StmtId) -> StmtId {
        self.by_loop[&id].0
    }

    /// Whether going on with this branch starts an iteration of a `while`.
    pub(super) fn is_iteration(&self, branch: StmtId) -> bool {
        self.iterations.contains(&branch)
    }
}
