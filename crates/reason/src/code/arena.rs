//! The phrases that proofs work on, and the arena that keeps each once.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use whilst_core::{BinaryOp, Connective, Int, Settings, Span, Unset};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StmtId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ExprId(usize);

/// The position of a [`Variable`] in [`Code::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub(crate) usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variable {
    pub(crate) name: String,
    /// For a block's variable, how many such variables there are while it is the newest.
    pub(crate) location: Option<u32>,
}

impl Variable {
    /// Its name in a store: `x`, or `x@1`.
    pub(crate) fn key(&self) -> String {
        self.location.map_or_else(|| self.name.clone(), |location| format!("{}@{location}", self.name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stmt {
    Skip,
    Abort,
    Assign(Var, ExprId),
    Seq(StmtId, StmtId),
    If(ExprId, StmtId, StmtId),
    Loop(Loop),
    Choice(StmtId, StmtId),
    Par(StmtId, StmtId),
    /// A statement that has no such form. Equal numbers stand for equal statements.
    Opaque(usize),
}

/// A test and a body that follow each other for as long as the test has the value `goes_on`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Loop {
    pub(crate) test: ExprId,
    pub(crate) goes_on: bool,
    pub(crate) body: StmtId,
    /// Whether it is entered at the body, and not at the test.
    pub(crate) body_first: bool,
    pub(crate) annotation: Annotation,
}

/// What a triple adds to a loop. Other loops all have the default, so that equal ones meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Annotation {
    pub(crate) invariant: Option<ExprId>,
    pub(crate) place: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Number(Int),
    Bool(bool),
    Variable(Var),
    Negate(ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    Not(ExprId),
    Logic(Connective, ExprId, ExprId),
    Implies(ExprId, ExprId),
    ResultIs(StmtId, ExprId),
}

impl Expr {
    /// The expressions directly inside this one.
    pub(crate) fn operands(&self) -> impl Iterator<Item = ExprId> + use<> {
        let operands = match *self {
            Expr::Number(_) | Expr::Bool(_) | Expr::Variable(_) => [None, None],
            Expr::Negate(e) | Expr::Not(e) | Expr::ResultIs(_, e) => [Some(e), None],
            Expr::Binary(_, e1, e2) | Expr::Logic(_, e1, e2) | Expr::Implies(e1, e2) => [Some(e1), Some(e2)],
        };
        operands.into_iter().flatten()
    }
}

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
    /// The syntax of each opaque statement.
    pub(super) opaque: IndexSet<Vec<(&'static str, String)>, FxBuildHasher>,
}

impl Code {
    pub(crate) fn new(settings: Settings) -> Code {
        let (variables, stmts, loops, exprs, effects, opaque) = Default::default();
        Code { settings, variables, stmts, loops, exprs, effects, opaque }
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
        all.filter(|(_, variable)| variable.location.is_none())
            .map(|(index, variable)| (Var(index), &variable.name))
    }

    pub(crate) fn add_stmt(&mut self, stmt: Stmt) -> StmtId {
        let has_loop = match stmt {
            Stmt::Skip | Stmt::Abort | Stmt::Assign(..) => false,
            Stmt::Loop(_) | Stmt::Opaque(_) => true,
            Stmt::Seq(s1, s2) | Stmt::If(_, s1, s2) | Stmt::Choice(s1, s2) | Stmt::Par(s1, s2) => {
                self.has_loop(s1) || self.has_loop(s2)
            }
        };
        let (index, is_new) = self.stmts.insert_full(stmt);
        self.loops.extend(is_new.then_some(has_loop));
        StmtId(index)
    }

    pub(crate) fn add_expr(&mut self, expr: Expr) -> ExprId {
        let effect =
            expr.operands().map(|operand| self.effect(operand)).fold(self.own_effect(&expr), Effect::max);
        let (index, is_new) = self.exprs.insert_full(expr);
        self.effects.extend(is_new.then_some(effect));
        ExprId(index)
    }

    fn own_effect(&self, expr: &Expr) -> Effect {
        match *expr {
            Expr::ResultIs(..) => Effect::RunsStatement,
            Expr::Variable(x) if self.may_be_unset(x) => Effect::MayGetStuck,
            Expr::Binary(BinaryOp::Divide | BinaryOp::Remainder, _, divisor) if self.may_be_zero(divisor) => {
                Effect::MayGetStuck
            }
            _ => Effect::None,
        }
    }

    pub(crate) fn may_be_unset(&self, x: Var) -> bool {
        self.settings.unset == Unset::Stuck && self.variables[x.0].location.is_none()
    }

    pub(crate) fn may_be_zero(&self, a: ExprId) -> bool {
        !matches!(self.expr(a), Expr::Number(n) if n != Int::ZERO)
    }
}
