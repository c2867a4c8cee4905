//! One view of source phrases and running ones, for the printer.

use whilst_core::{BinaryOp, Connective, Name, Scoping, Slot, Value};

use crate::ast::{Expr, ExprId, Stmt, StmtId};
use crate::program::Context;
use crate::scope::Scope;
use crate::small_step::Running;

/// Something to print.
#[derive(Clone)]
pub(crate) enum Part<'a> {
    Stmt(StmtId, Scope),
    Expr(ExprId, Scope),
    Value(&'a Value),
    Skip,
    Running(Running<'a>),
}

/// A declaration, with its right side until the block has been entered.
pub(crate) enum Declaration<'a> {
    Var(Slot, Option<Part<'a>>),
    Proc(Name, Option<Part<'a>>),
}

/// The outermost layer of a [`Part`].
pub(crate) enum Shape<'a> {
    Keyword(&'static str),
    Assign(Slot, Part<'a>),
    Seq(Part<'a>, Part<'a>),
    If(Part<'a>, Part<'a>, Part<'a>),
    While(Part<'a>, Part<'a>),
    Repeat(Part<'a>, Part<'a>),
    Choice(Part<'a>, Part<'a>),
    Par(Part<'a>, Part<'a>),
    /// The flag says that the rest starts with a further declaration of this block.
    Block(Declaration<'a>, Part<'a>, bool),
    Call(Name),
    Value(&'a Value),
    Variable(Slot),
    Negate(Part<'a>),
    Binary(BinaryOp, Part<'a>, Part<'a>),
    ResultIs(Part<'a>, Part<'a>),
    Not(Part<'a>),
    Logic(Connective, Part<'a>, Part<'a>),
}

impl<'a> Part<'a> {
    /// Equal for parts that print alike.
    pub(super) fn key(&self) -> Option<u64> {
        match *self {
            Part::Stmt(id, scope) => Some(u64::from(scope.variables) << 33 | u64::from(id.0)),
            Part::Expr(id, scope) => Some(u64::from(scope.variables) << 33 | 1 << 32 | u64::from(id.0)),
            _ => None,
        }
    }

    pub(super) fn is_redex(&self) -> bool {
        matches!(self, Part::Running(running) if running.is_redex())
    }

    pub(crate) fn shape(&self, context: &'a Context<'_>) -> Shape<'a> {
        match *self {
            Part::Stmt(id, scope) => statement(context.ast.stmt(id), scope, context),
            Part::Expr(id, scope) => expression(context.ast.expr(id), scope, context),
            Part::Value(value) => Shape::Value(value),
            Part::Skip => Shape::Keyword("skip"),
            Part::Running(ref running) => running.shape(context),
        }
    }
}

fn statement<'a>(stmt: Stmt, scope: Scope, context: &Context<'_>) -> Shape<'a> {
    let (s, e) = (|id: StmtId| Part::Stmt(id, scope), |id: ExprId| Part::Expr(id, scope));
    match stmt {
        Stmt::Skip => Shape::Keyword("skip"),
        Stmt::Abort => Shape::Keyword("abort"),
        Stmt::Assign(x, a) => Shape::Assign(context.scopes.slot(scope, x), e(a)),
        Stmt::Seq(s1, s2) => Shape::Seq(s(s1), s(s2)),
        Stmt::If(b, s1, s2) => Shape::If(e(b), s(s1), s(s2)),
        Stmt::While(b, body) => Shape::While(e(b), s(body)),
        Stmt::Repeat(body, b) => Shape::Repeat(s(body), e(b)),
        Stmt::Choice(s1, s2) => Shape::Choice(s(s1), s(s2)),
        Stmt::Par(s1, s2) => Shape::Par(s(s1), s(s2)),
        Stmt::Call(p) => Shape::Call(p),
        Stmt::Var { name, initial, rest, continues } => {
            let rest = Part::Stmt(rest, context.hiding(scope, name));
            Shape::Block(Declaration::Var(Slot::global(name), Some(e(initial))), rest, continues)
        }
        Stmt::Proc { name, body, rest, continues } => {
            // Unless scope is static, the call decides which variables the body means.
            let seen = if context.scopes.scoping == Scoping::Static { scope } else { Scope::default() };
            Shape::Block(Declaration::Proc(name, Some(Part::Stmt(body, seen))), s(rest), continues)
        }
    }
}

fn expression<'a>(expr: Expr, scope: Scope, context: &'a Context<'_>) -> Shape<'a> {
    let e = |id: ExprId| Part::Expr(id, scope);
    match expr {
        Expr::Number(n) => Shape::Value(context.ast.numeral(n)),
        Expr::Bool(true) => Shape::Value(&Value::Bool(true)),
        Expr::Bool(false) => Shape::Value(&Value::Bool(false)),
        Expr::Variable(x) => Shape::Variable(context.scopes.slot(scope, x)),
        Expr::Negate(a) => Shape::Negate(e(a)),
        Expr::Binary(op, a1, a2) => Shape::Binary(op, e(a1), e(a2)),
        Expr::ResultIs(body, a) => Shape::ResultIs(Part::Stmt(body, scope), e(a)),
        Expr::Not(b) => Shape::Not(e(b)),
        Expr::Logic(connective, b1, b2) => Shape::Logic(connective, e(b1), e(b2)),
    }
}

impl Context<'_> {
    /// The scope under a declaration of `x` that has not run: there `x` has no location yet.
    pub(crate) fn hiding(&self, scope: Scope, x: Name) -> Scope {
        match self.scopes.slot(scope, x).location {
            Some(_) => self.scopes.with_variable(scope, Slot::global(x)),
            None => scope,
        }
    }
}
