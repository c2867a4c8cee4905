//! The handles that stand for phrases. Each is an index into an arena, and means nothing in another.

use whilst_core::Name;

/// A statement of an [`Ast`](crate::ast::Ast).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StmtId(pub(crate) u32);

/// An expression of an [`Ast`](crate::ast::Ast).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprId(pub(crate) u32);

impl StmtId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl ExprId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// An integer constant of an [`Ast`](crate::ast::Ast).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numeral(pub(crate) u32);

/// The parameters of a procedure of an [`Ast`](crate::ast::Ast). The default is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ParameterList(pub(crate) u32);

/// `val x` or `res r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    /// What the body calls it.
    pub name: Name,
    /// Whether it is copied out at the end of a call, and not in at the start.
    pub is_result: bool,
}

/// A statement or an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Phrase {
    Stmt(StmtId),
    Expr(ExprId),
}

/// The most parts that a phrase has, which are those of `for (S₁; b; S₂) S`.
pub(crate) const MOST_PARTS: usize = 4;

/// The direct parts of a phrase, from left to right. An array lets a walk through the tree allocate nothing.
pub(crate) type Parts = [Option<Phrase>; MOST_PARTS];
