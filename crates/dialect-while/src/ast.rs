//! Abstract syntax, with free variables and substitution.
//!
//! An expression refers to its parts by handles into an arena. So it is cheap to copy, and a tree of any depth is
//! dropped without recursion.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Connective, Name, Names, Span, Value};
use whilst_syntax::Literals;

/// An expression of an [`Ast`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprId(u32);

/// An integer constant of an [`Ast`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numeral(pub(crate) u32);

/// `e`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// `i`
    Number(Numeral),
    /// `true`, `false`
    Bool(bool),
    /// `x`
    Variable(Name),
    /// `x := e`
    Assign(Name, ExprId),
    /// `e₁; e₂`
    Seq(ExprId, ExprId),
    /// `e₁ op e₂`
    Op(BinaryOp, ExprId, ExprId),
    /// `if e₁ then e₂ else e₃`
    If(ExprId, ExprId, ExprId),
    /// `while (e₁) e₂`
    While(ExprId, ExprId),
    /// `and e₁ e₂`, `or e₁ e₂`
    Logic(Connective, ExprId, ExprId),
    /// `not e`
    Not(ExprId),
}

impl Expr {
    /// The direct parts, from left to right.
    pub(crate) fn children(self) -> impl DoubleEndedIterator<Item = ExprId> {
        let children = match self {
            Expr::Number(_) | Expr::Bool(_) | Expr::Variable(_) => [None; 3],
            Expr::Assign(_, e) | Expr::Not(e) => [Some(e), None, None],
            Expr::Seq(e1, e2) | Expr::Op(_, e1, e2) | Expr::While(e1, e2) | Expr::Logic(_, e1, e2) => {
                [Some(e1), Some(e2), None]
            }
            Expr::If(e1, e2, e3) => [Some(e1), Some(e2), Some(e3)],
        };
        children.into_iter().flatten()
    }

    /// The same expression, with `part` applied to each of its direct parts.
    fn map(self, part: impl Fn(ExprId) -> ExprId) -> Expr {
        match self {
            Expr::Number(_) | Expr::Bool(_) | Expr::Variable(_) => self,
            Expr::Assign(x, e) => Expr::Assign(x, part(e)),
            Expr::Seq(e1, e2) => Expr::Seq(part(e1), part(e2)),
            Expr::Op(op, e1, e2) => Expr::Op(op, part(e1), part(e2)),
            Expr::If(e1, e2, e3) => Expr::If(part(e1), part(e2), part(e3)),
            Expr::While(e1, e2) => Expr::While(part(e1), part(e2)),
            Expr::Logic(connective, e1, e2) => Expr::Logic(connective, part(e1), part(e2)),
            Expr::Not(e) => Expr::Not(part(e)),
        }
    }
}

/// The nodes of one program. Handles mean nothing in another `Ast`.
#[derive(Clone, Debug, Default)]
pub struct Ast {
    exprs: Vec<(Expr, Span)>,
    pub(crate) names: Names,
    pub(crate) literals: Literals,
}

impl ExprId {
    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }

    /// A number that no other expression of the arena has.
    pub(crate) fn key(self) -> u64 {
        u64::from(self.0)
    }
}

impl Ast {
    /// The expression behind a handle.
    #[inline]
    pub fn expr(&self, id: ExprId) -> Expr {
        let (expr, _) = self.exprs[id.index()];
        expr
    }

    /// Where an expression is in the source.
    #[inline]
    pub(crate) fn span(&self, id: ExprId) -> Span {
        let (_, span) = self.exprs[id.index()];
        span
    }

    /// The value of a constant.
    #[inline]
    pub fn numeral(&self, numeral: Numeral) -> &Value {
        self.literals.get(numeral.0)
    }

    /// The names of the variables.
    pub fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        let id = ExprId(self.exprs.len() as u32);
        self.exprs.push((expr, span));
        id
    }

    /// Every expression in the arena.
    pub(crate) fn all(&self) -> impl Iterator<Item = ExprId> + use<> {
        (0..self.exprs.len() as u32).map(ExprId)
    }

    /// An expression and all its parts, each before its own parts.
    pub(crate) fn walk(&self, root: ExprId) -> impl Iterator<Item = ExprId> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let id = pending.pop()?;
            pending.extend(self.expr(id).children().rev());
            Some(id)
        })
    }

    /// `FV`: the variables that are read or assigned. Nothing in the language binds one.
    pub(crate) fn free_variables(&self, root: ExprId) -> BTreeSet<Name> {
        let variable = |id: ExprId| match self.expr(id) {
            Expr::Variable(x) | Expr::Assign(x, _) => Some(x),
            _ => None,
        };
        self.walk(root).filter_map(variable).collect()
    }

    /// `e[y ↦ e₀]`: the expression with `e0` in place of each `y`. None if it assigns to `y`.
    pub fn substitute(&mut self, expression: ExprId, y: Name, e0: ExprId) -> Option<ExprId> {
        let parts: Vec<ExprId> = self.walk(expression).collect();
        let mut replaced: FxHashMap<ExprId, ExprId> = FxHashMap::default();

        // Going backwards replaces the parts of an expression before the expression itself.
        for id in parts.into_iter().rev() {
            let replacement = match self.expr(id) {
                Expr::Variable(x) if x == y => e0,
                Expr::Assign(x, _) if x == y => return None,
                expr => self.add(expr.map(|part| replaced[&part]), self.span(id)),
            };
            replaced.insert(id, replacement);
        }

        replaced.get(&expression).copied()
    }
}
