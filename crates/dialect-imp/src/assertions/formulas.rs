//! The syntax of assertions, and of what a triple adds to its program.

use std::ops::Index;

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Connective, Int, Span};
use whilst_syntax::triple::Annotations;

use crate::tree::StmtId;

/// A handle into [`Formulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FormulaId(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Quantifier {
    All,
    Some,
}

/// An assertion, or a number in one.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Formula {
    Number(Int),
    Bool(bool),
    Variable(String),
    Negate(FormulaId),
    Binary(BinaryOp, FormulaId, FormulaId),
    Not(FormulaId),
    Logic(Connective, FormulaId, FormulaId),
    Implies(FormulaId, FormulaId),
    If(FormulaId, FormulaId, FormulaId),
    /// A function of the triple's own, or else a built-in one.
    Call(String, Vec<FormulaId>),
    /// A built-in function that was written as an operator, as in `n!`.
    BuiltIn(&'static str, Vec<FormulaId>),
    Quantified(Quantifier, String, FormulaId),
    /// `P[x ↦ a]`
    Substitute(FormulaId, String, FormulaId),
}

/// `function f(x) = a`
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<String>,
    pub body: FormulaId,
    /// Whether it gives a truth value.
    pub is_predicate: bool,
}

/// Formulas, and the functions that they may call. A function calls only itself and those before it.
#[derive(Debug, Default)]
pub struct Formulas {
    pub(super) nodes: Vec<(Formula, Span)>,
    /// In the order of the text.
    pub functions: Vec<Function>,
}

impl Formulas {
    pub(crate) fn span(&self, id: FormulaId) -> Span {
        self.nodes[id.0].1
    }

    /// Every formula, with its place.
    pub(crate) fn all(&self) -> impl Iterator<Item = &(Formula, Span)> {
        self.nodes.iter()
    }
}

impl Index<FormulaId> for Formulas {
    type Output = Formula;

    fn index(&self, id: FormulaId) -> &Formula {
        &self.nodes[id.0].0
    }
}

/// An assertion, with the place of its brackets.
pub type Placed = (FormulaId, Span);

/// What is written at one statement.
#[derive(Debug, Default)]
#[allow(missing_docs)]
pub struct Decoration {
    pub before: Vec<Placed>,
    pub after: Vec<Placed>,
    /// For a loop: the conjuncts of its invariant.
    pub invariants: Vec<FormulaId>,
    pub variant: Option<FormulaId>,
}

/// All of a triple but its program.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Specification {
    pub formulas: Formulas,
    pub precondition: FormulaId,
    pub postcondition: FormulaId,
    pub decorations: FxHashMap<StmtId, Decoration>,
    /// Whether it was written `[P] S [Q]`.
    pub is_total: bool,
    /// The same as it stands in the text.
    pub(crate) written: Annotations,
}
