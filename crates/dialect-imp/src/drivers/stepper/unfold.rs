//! The statements that loops step to, built once so that running a loop allocates no syntax.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::interface::Unfolding;
use crate::small_step::unfold;
use crate::tree::{Ast, Stmt, StmtId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Unfoldings {
    /// What each loop steps to.
    pub(super) by_loop: FxHashMap<StmtId, Unfolding>,
    /// The statements that start with the body of a loop. A step to one of them pays the fuel for an iteration.
    pub(super) iterations: FxHashSet<StmtId>,
}

impl Unfoldings {
    /// Adds the unfoldings of all loops to the arena, where no other statement refers to them.
    pub(crate) fn add_to(ast: &mut Ast) -> Unfoldings {
        let mut unfoldings = Unfoldings::default();
        for id in ast.statements() {
            let span = ast.stmt_span(id);
            let stmt = ast[id];
            let mut add = |new: Stmt| ast.add_stmt(new, span);
            if let Some(unfolding) = unfold(id, stmt, &mut add) {
                unfoldings.by_loop.insert(id, unfolding);
                unfoldings.iterations.insert(unfolding.iteration);
            }
        }
        unfoldings
    }
}
