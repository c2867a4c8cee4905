//! Looking into statements, and making statements from others.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use whilst_core::deep;

use super::arena::Code;
use super::phrases::{Annotation, ExprId, Loop, Stmt, StmtId, Var};

/// Sorting more threads than this, at each `par` of a chain, would take quadratic time.
const MOST_THREADS: usize = 32;

impl Code {
    /// A statement and those inside it, once each and in the order of the text.
    pub(crate) fn substatements(&self, root: StmtId) -> IndexSet<StmtId, FxBuildHasher> {
        let mut found = IndexSet::default();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(self.stmt(id).children().into_iter().rev());
            }
        }
        found
    }

    /// The loops in a statement, in the order of the text.
    pub(crate) fn loops(&self, root: StmtId) -> Vec<(StmtId, Loop)> {
        let mut loops = Vec::new();
        for id in self.substatements(root) {
            if let Stmt::Loop(the_loop) = self.stmt(id) {
                loops.push((id, the_loop));
            }
        }
        loops
    }

    /// The expressions that a statement and those inside it evaluate, in the order of the text.
    pub(crate) fn evaluated_expressions(&self, root: StmtId) -> Vec<ExprId> {
        self.substatements(root).into_iter().filter_map(|id| self.stmt(id).operand()).collect()
    }

    /// The variables that a statement without `resultis` may change.
    pub(crate) fn assigned_variables(&self, root: StmtId) -> BTreeSet<Var> {
        let mut assigned = BTreeSet::new();
        for id in self.substatements(root) {
            if let Stmt::Assign(x, _) | Stmt::Havoc(x) | Stmt::Read(x) = self.stmt(id) {
                assigned.insert(x);
            }
        }
        assigned
    }

    /// The statements of a sequence, however it is grouped.
    pub(crate) fn sequence(&self, root: StmtId) -> Vec<StmtId> {
        let mut found = Vec::new();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            match self.stmt(id) {
                Stmt::Seq(s1, s2) => pending.extend([s2, s1]),
                _ => found.push(id),
            }
        }
        found
    }

    /// `(S₁; S₂); S₃`, or `skip` for no statements.
    pub(crate) fn add_sequence(&mut self, statements: impl IntoIterator<Item = StmtId>) -> StmtId {
        let sequence = statements.into_iter().reduce(|s1, s2| self.add_stmt(Stmt::Seq(s1, s2)));
        sequence.unwrap_or_else(|| self.add_stmt(Stmt::Skip))
    }

    /// `S₁ par S₂` in a normal form. The order and the grouping of threads mean nothing, and nor does a thread that is
    /// `skip`. So `(S par skip) par T` gets the same handle as `T par S`.
    pub(crate) fn add_parallel(&mut self, s1: StmtId, s2: StmtId) -> StmtId {
        let mut threads = Vec::new();
        let mut pending = vec![s1, s2];
        while let Some(id) = pending.pop() {
            match self.stmt(id) {
                Stmt::Par(s1, s2) if threads.len() + pending.len() < MOST_THREADS => pending.extend([s1, s2]),
                Stmt::Skip => {}
                _ => threads.push(id),
            }
        }
        threads.sort();

        let parallel = threads.into_iter().reduce(|s1, s2| self.add_stmt(Stmt::Par(s1, s2)));
        parallel.unwrap_or_else(|| self.add_stmt(Stmt::Skip))
    }

    /// A statement without its assertions, invariants and variants, and with each sequence grouped in one way.
    pub(crate) fn without_annotations(&mut self, root: StmtId) -> StmtId {
        let mut statements = Vec::new();
        for id in self.sequence(root) {
            let mut stmt = self.stmt(id).map_children(|child| deep(|| self.without_annotations(child)));
            match &mut stmt {
                Stmt::Decoration(..) => continue,
                Stmt::Loop(the_loop) => the_loop.annotation = Annotation::default(),
                _ => {}
            }
            statements.push(self.add_stmt(stmt));
        }
        self.add_sequence(statements)
    }

    /// Replaces each statement in `id`, from the inside out and leaving threads alone. `rewrite` gets the handle of
    /// the old statement, and that statement with its children already replaced.
    pub(crate) fn rewritten(
        &mut self,
        id: StmtId,
        rewrite: &dyn Fn(&mut Code, StmtId, Stmt) -> Stmt,
    ) -> StmtId {
        let with_new_children = self.stmt(id).map_children(|child| deep(|| self.rewritten(child, rewrite)));
        let stmt = rewrite(self, id, with_new_children);
        self.add_stmt(stmt)
    }
}
