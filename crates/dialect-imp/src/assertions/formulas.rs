//! The syntax of assertions, which say more than imp's conditions can, and how a triple attaches them to its program.

use std::ops::Index;

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Connective, Int, Span};
use whilst_syntax::triple::Annotations;

use crate::tree::StmtId;

/// A handle into [`Formulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FormulaId(usize);

/// `∀` or `∃`.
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
    nodes: Vec<(Formula, Span)>,
    /// In the order of the text.
    pub functions: Vec<Function>,
    /// In a law, the variables that stand where a condition must. None where that is an error.
    pub(crate) condition_names: Option<Vec<FormulaId>>,
}

impl Formulas {
    pub(super) fn add(&mut self, formula: Formula, span: Span) -> FormulaId {
        self.nodes.push((formula, span));
        FormulaId(self.nodes.len() - 1)
    }

    /// Makes a handle stand for another formula, at the same place.
    pub(super) fn replace(&mut self, id: FormulaId, formula: Formula) {
        self.nodes[id.0] = (formula, self.span(id));
    }

    /// Where a formula is in the source.
    pub(crate) fn span(&self, id: FormulaId) -> Span {
        let (_, span) = self.nodes[id.0];
        span
    }

    /// Every formula, with its place.
    pub(crate) fn all(&self) -> impl Iterator<Item = &(Formula, Span)> {
        self.nodes.iter()
    }
}

impl Index<FormulaId> for Formulas {
    type Output = Formula;

    fn index(&self, id: FormulaId) -> &Formula {
        let (formula, _) = &self.nodes[id.0];
        formula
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
    /// The annotations as they stand in the text.
    pub(crate) written: Annotations,
}
