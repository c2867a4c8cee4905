//! A program's syntax, for other programs to read.
//!
//! [`Stmt`] and [`Expr`] list the constructs of the first release, and can never gain another.
//! [`Program::tree`](whilst_core::Program::tree) has every construct.

#![allow(deprecated)]

use whilst_core::{BinaryOp, Connective, Name};

use crate::tree;
pub use crate::tree::{Ast, ExprId, Numeral, Phrase, StmtId};

/// `S`.
#[deprecated = "use `Program::tree`"]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Stmt {
    Assign(Name, ExprId),
    Skip,
    Seq(StmtId, StmtId),
    If(ExprId, StmtId, StmtId),
    While(ExprId, StmtId),
    Repeat(StmtId, ExprId),
    Abort,
    Choice(StmtId, StmtId),
    Par(StmtId, StmtId),
    Var { name: Name, initial: ExprId, rest: StmtId, continues: bool },
    Proc { name: Name, body: StmtId, rest: StmtId, continues: bool },
    Call(Name),
}

/// `a` and `b`.
#[deprecated = "use `Program::tree`"]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Expr {
    Number(Numeral),
    Variable(Name),
    Negate(ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    ResultIs(StmtId, ExprId),
    Bool(bool),
    Not(ExprId),
    Logic(Connective, ExprId, ExprId),
}

impl Expr {
    /// Whether this is a `b` and not an `a`.
    pub fn is_boolean(self) -> bool {
        matches!(self, Expr::Bool(_) | Expr::Not(_) | Expr::Logic(..))
            || matches!(self, Expr::Binary(op, ..) if op.is_comparison())
    }
}

impl Ast {
    /// The statement behind a handle.
    #[deprecated = "use `Program::tree`"]
    pub fn stmt(&self, id: StmtId) -> Stmt {
        match self[id] {
            tree::Stmt::Assign(x, a) => Stmt::Assign(x, a),
            tree::Stmt::Skip => Stmt::Skip,
            tree::Stmt::Seq(s1, s2) => Stmt::Seq(s1, s2),
            tree::Stmt::If(b, s1, s2) => Stmt::If(b, s1, s2),
            tree::Stmt::While(b, body) => Stmt::While(b, body),
            tree::Stmt::Repeat(body, b) => Stmt::Repeat(body, b),
            tree::Stmt::Choice(s1, s2) => Stmt::Choice(s1, s2),
            tree::Stmt::Par(s1, s2) => Stmt::Par(s1, s2),
            tree::Stmt::Var { name, initial, rest, continues } => {
                Stmt::Var { name, initial, rest, continues }
            }
            tree::Stmt::Proc { name, body, rest, continues, .. } => {
                Stmt::Proc { name, body, rest, continues }
            }
            tree::Stmt::Call(p) => Stmt::Call(p),
            // The released enum lacks the other statements. To its readers they have no rule, as `abort` has none.
            _ => Stmt::Abort,
        }
    }

    /// The expression behind a handle.
    #[deprecated = "use `Program::tree`"]
    pub fn expr(&self, id: ExprId) -> Expr {
        match self[id] {
            tree::Expr::Number(n) => Expr::Number(n),
            tree::Expr::Variable(x) => Expr::Variable(x),
            tree::Expr::Negate(a) => Expr::Negate(a),
            tree::Expr::Binary(op, a1, a2) => Expr::Binary(op, a1, a2),
            tree::Expr::ResultIs(body, a) => Expr::ResultIs(body, a),
            tree::Expr::Bool(t) => Expr::Bool(t),
            tree::Expr::Not(b) => Expr::Not(b),
            tree::Expr::Logic(connective, b1, b2) => Expr::Logic(connective, b1, b2),
            // The released enum lacks these. A truth value where a number belongs is at least seen to be wrong.
            tree::Expr::List(..) | tree::Expr::NextInput => Expr::Bool(false),
        }
    }
}
