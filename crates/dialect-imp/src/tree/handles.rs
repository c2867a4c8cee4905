//! What stands for a phrase in an arena.

/// A statement of an [`Ast`](crate::ast::Ast).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StmtId(pub(crate) u32);

/// An expression of an [`Ast`](crate::ast::Ast).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprId(pub(crate) u32);

/// An integer constant of an [`Ast`](crate::ast::Ast).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numeral(pub(crate) u32);

/// A statement or an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Phrase {
    Stmt(StmtId),
    Expr(ExprId),
}
