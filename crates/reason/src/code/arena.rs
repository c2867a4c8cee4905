//! The arena that keeps each phrase once.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use whilst_core::{BinaryOp, Int, Settings, Unset, deep};

use super::phrases::{Annotation, Expr, ExprId, Function, Loop, Owner, Stmt, StmtId, Var, Variable};

/// Sorting more threads than this, at each `par` of a chain, would take quadratic time.
const MOST_THREADS: usize = 32;

/// What evaluating an expression can do besides giving a value. Each kind includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    None,
    MayGetStuck,
    RunsStatement,
}

#[derive(Clone)]
pub(crate) struct Code {
    pub(crate) settings: Settings,
    pub(crate) variables: IndexSet<Variable, FxBuildHasher>,
    stmts: IndexSet<Stmt, FxBuildHasher>,
    loops: Vec<bool>,
    exprs: IndexSet<Expr, FxBuildHasher>,
    effects: Vec<Effect>,
    pub(crate) functions: Vec<Function>,
    /// Where variables can hold truth values: each with the one that says whether it does.
    pub(crate) sorts: Vec<(Var, Var)>,
    /// The syntax of each opaque statement and each placeholder.
    pub(crate) opaque: IndexSet<Vec<(&'static str, String)>, FxBuildHasher>,
}

impl Code {
    /// In a comparison, the variable for all that opaque statements do besides changing the others.
    pub(crate) const HISTORY: &str = "@history";

    pub(crate) fn new(settings: Settings) -> Code {
        let (variables, stmts, loops, exprs, effects, functions, sorts, opaque) = Default::default();
        Code { settings, variables, stmts, loops, exprs, effects, functions, sorts, opaque }
    }

    pub(crate) fn stmt(&self, id: StmtId) -> Stmt {
        self.stmts[id.0]
    }

    pub(crate) fn expr(&self, id: ExprId) -> Expr {
        self.exprs[id.0].clone()
    }

    pub(crate) fn effect(&self, id: ExprId) -> Effect {
        self.effects[id.0]
    }

    /// Whether a statement may have a loop outside its expressions.
    pub(crate) fn has_loop(&self, id: StmtId) -> bool {
        self.loops[id.0]
    }

    /// Every statement in the arena.
    pub(crate) fn statements(&self) -> impl Iterator<Item = Stmt> {
        self.stmts.iter().copied()
    }

    /// The variables that no block declares.
    pub(crate) fn globals(&self) -> impl Iterator<Item = (Var, &String)> {
        let all = self.variables.iter().enumerate();
        all.filter(|(_, variable)| variable.owner == Owner::Store)
            .map(|(index, variable)| (Var(index), &variable.name))
    }

    pub(crate) fn variable(&mut self, name: &str, owner: Owner) -> Var {
        Var(self.variables.insert_full(Variable { name: name.to_owned(), owner }).0)
    }

    /// A new variable for a proof, named after `x`: `x_1`.
    pub(crate) fn fresh(&mut self, x: Var) -> Var {
        let mut names = (1..10)
            .chain(self.variables.len()..)
            .map(|number| format!("{}_{number}", self.variables[x.0].name));
        let name =
            names.find(|name| self.find(name, Owner::Store).or(self.find(name, Owner::Proof)).is_none());
        self.variable(&name.unwrap_or_default(), Owner::Proof)
    }

    pub(crate) fn find(&self, name: &str, owner: Owner) -> Option<Var> {
        self.variables.get_index_of(&Variable { name: name.to_owned(), owner }).map(Var)
    }

    /// The variables that make up a state of the program, apart from its input and output.
    pub(crate) fn state_variables(&self) -> Vec<Var> {
        let is_state = |&x: &Var| {
            let variable = &self.variables[x.0];
            (variable.owner != Owner::Proof && !variable.is_hidden())
                || self.sorts.iter().any(|&(value, sort)| x == value || x == sort)
        };
        (0..self.variables.len()).map(Var).filter(is_state).collect()
    }

    /// The loops in a statement, in the order of the text.
    pub(crate) fn loops(&self, root: StmtId) -> Vec<(StmtId, Loop)> {
        let as_loop = |id: StmtId| if let Stmt::Loop(own) = self.stmt(id) { Some((id, own)) } else { None };
        self.within(root).into_iter().filter_map(as_loop).collect()
    }

    /// A statement and those inside it, once each and in the order of the text.
    pub(crate) fn within(&self, root: StmtId) -> IndexSet<StmtId, FxBuildHasher> {
        let (mut found, mut pending) = (IndexSet::default(), vec![root]);
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(self.stmt(id).parts().into_iter().rev());
            }
        }
        found
    }

    /// The statements of a sequence, however it is grouped.
    pub(crate) fn sequence(&self, root: StmtId) -> Vec<StmtId> {
        let (mut found, mut pending) = (Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            match self.stmt(id) {
                Stmt::Seq(s1, s2) => pending.extend([s2, s1]),
                _ => found.push(id),
            }
        }
        found
    }

    pub(crate) fn add_sequence(&mut self, statements: impl IntoIterator<Item = StmtId>) -> StmtId {
        let all = statements.into_iter().reduce(|first, second| self.add_stmt(Stmt::Seq(first, second)));
        all.unwrap_or_else(|| self.add_stmt(Stmt::Skip))
    }

    /// A statement without its assertions, invariants and variants, and with each sequence grouped in one way.
    pub(crate) fn unannotated(&mut self, root: StmtId) -> StmtId {
        let mut plain = Vec::new();
        for id in self.sequence(root) {
            let stmt = self.stmt(id);
            let mut part = |id: StmtId| deep(|| self.unannotated(id));
            let stmt = match stmt {
                Stmt::Decoration(..) => continue,
                Stmt::If(b, s1, s2) => Stmt::If(b, part(s1), part(s2)),
                Stmt::Choice(s1, s2) => Stmt::Choice(part(s1), part(s2)),
                Stmt::Loop(own) => {
                    Stmt::Loop(Loop { body: part(own.body), annotation: Annotation::default(), ..own })
                }
                other => other,
            };
            plain.push(self.add_stmt(stmt));
        }
        self.add_sequence(plain)
    }

    /// A statement with each one in it, threads aside, replaced from the inside out. `change` gets the old handle, and
    /// the statement with its new parts.
    pub(crate) fn rewritten(
        &mut self,
        id: StmtId,
        change: &dyn Fn(&mut Code, StmtId, Stmt) -> Stmt,
    ) -> StmtId {
        let stmt = self.stmt(id);
        let mut part = |id: StmtId| deep(|| self.rewritten(id, change));
        let stmt = match stmt {
            Stmt::Seq(s1, s2) => Stmt::Seq(part(s1), part(s2)),
            Stmt::If(b, s1, s2) => Stmt::If(b, part(s1), part(s2)),
            Stmt::Choice(s1, s2) => Stmt::Choice(part(s1), part(s2)),
            Stmt::Loop(own) => Stmt::Loop(Loop { body: part(own.body), ..own }),
            other => other,
        };
        let stmt = change(self, id, stmt);
        self.add_stmt(stmt)
    }

    /// The variables that a statement without `resultis` may change.
    pub(crate) fn assigned(&self, root: StmtId) -> BTreeSet<Var> {
        let target = |id: StmtId| match self.stmt(id) {
            Stmt::Assign(x, _) | Stmt::Havoc(x) | Stmt::Read(x) => Some(x),
            _ => None,
        };
        self.within(root).into_iter().filter_map(target).collect()
    }

    /// The order and grouping of threads mean nothing, and nor does one that is `skip`. So all those get one handle.
    pub(crate) fn add_threads(&mut self, mut pending: Vec<StmtId>) -> StmtId {
        let mut threads = Vec::new();
        while let Some(id) = pending.pop() {
            match self.stmt(id) {
                Stmt::Par(s1, s2) if threads.len() + pending.len() < MOST_THREADS => pending.extend([s1, s2]),
                Stmt::Skip => {}
                _ => threads.push(id),
            }
        }
        threads.sort();
        let all = threads.into_iter().reduce(|s1, s2| self.add_stmt(Stmt::Par(s1, s2)));
        all.unwrap_or_else(|| self.add_stmt(Stmt::Skip))
    }

    pub(crate) fn add_stmt(&mut self, stmt: Stmt) -> StmtId {
        let has_loop = matches!(stmt, Stmt::Loop(_) | Stmt::Opaque(_))
            || stmt.parts().into_iter().any(|part| self.has_loop(part));
        let (index, is_new) = self.stmts.insert_full(stmt);
        self.loops.extend(is_new.then_some(has_loop));
        StmtId(index)
    }

    pub(crate) fn add_expr(&mut self, expr: Expr) -> ExprId {
        let effect = expr
            .operands()
            .into_iter()
            .map(|operand| self.effect(operand))
            .fold(self.own_effect(&expr), Effect::max);
        let (index, is_new) = self.exprs.insert_full(expr);
        self.effects.extend(is_new.then_some(effect));
        ExprId(index)
    }

    fn own_effect(&self, expr: &Expr) -> Effect {
        match *expr {
            Expr::ResultIs(..) | Expr::NextInput => Effect::RunsStatement,
            Expr::Variable(x) if self.may_be_unset(x) => Effect::MayGetStuck,
            Expr::Binary(BinaryOp::Divide | BinaryOp::Remainder, _, divisor) if self.may_be_zero(divisor) => {
                Effect::MayGetStuck
            }
            _ => Effect::None,
        }
    }

    pub(crate) fn may_be_unset(&self, x: Var) -> bool {
        self.settings.unset == Unset::Stuck
            && self.variables[x.0].owner == Owner::Store
            && !self.variables[x.0].is_hidden()
    }

    pub(crate) fn may_be_zero(&self, a: ExprId) -> bool {
        !matches!(self.expr(a), Expr::Number(n) if n != Int::ZERO)
    }
}
