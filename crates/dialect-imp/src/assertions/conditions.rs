//! Assertions as conditions of imp, which is how [`Triple`](crate::Triple) offers them to other programs.
//!
//! imp's conditions have no functions, quantifiers or substitutions. An assertion with any of those becomes `false`.

use rustc_hash::FxHashMap;
use whilst_core::{Connective, Span, deep};

use super::formulas::{Formula, FormulaId, Formulas, Specification};
use crate::tree::{Ast, Expr, ExprId, Numeral, StmtId};

/// The assertions of a triple, as handles into its program's arena.
#[derive(Debug)]
pub(crate) struct Conditions {
    pub(crate) precondition: ExprId,
    pub(crate) postcondition: ExprId,
    /// For each loop that has invariants, their conjunction.
    pub(crate) invariants: FxHashMap<StmtId, ExprId>,
    /// The conditions `¬p ∨ q` that were written as `p → q`.
    pub(crate) implications: FxHashMap<ExprId, Implication>,
}

#[derive(Debug)]
pub(crate) struct Implication {
    pub(crate) premise: ExprId,
    pub(crate) conclusion: ExprId,
}

impl Conditions {
    /// Adds the assertions to the program's arena.
    pub(crate) fn add_to(ast: &mut Ast, specification: &Specification) -> Conditions {
        let mut translator = Translator {
            formulas: &specification.formulas,
            ast,
            translated: FxHashMap::default(),
            implications: FxHashMap::default(),
        };

        let mut invariants = FxHashMap::default();
        for (&id, decoration) in &specification.decorations {
            if let Some(invariant) = translator.conjunction(&decoration.invariants) {
                invariants.insert(id, invariant);
            }
        }

        let precondition = translator.assertion(specification.precondition);
        let postcondition = translator.assertion(specification.postcondition);
        Conditions { precondition, postcondition, invariants, implications: translator.implications }
    }
}

struct Translator<'a> {
    formulas: &'a Formulas,
    ast: &'a mut Ast,
    /// `↔` uses each of its sides twice, so without this the work could double with each level.
    translated: FxHashMap<FormulaId, ExprId>,
    implications: FxHashMap<ExprId, Implication>,
}

impl Translator<'_> {
    /// None if there are no assertions.
    fn conjunction(&mut self, assertions: &[FormulaId]) -> Option<ExprId> {
        let conjuncts: Vec<ExprId> = assertions.iter().map(|&id| self.assertion(id)).collect();
        conjuncts
            .into_iter()
            .reduce(|p, q| self.ast.add_expr(Expr::Logic(Connective::And, p, q), Span::default()))
    }

    fn assertion(&mut self, id: FormulaId) -> ExprId {
        match self.formula(id) {
            Some(condition) => condition,
            None => self.ast.add_expr(Expr::Bool(false), Span::default()),
        }
    }

    /// None if imp cannot express the formula.
    fn formula(&mut self, id: FormulaId) -> Option<ExprId> {
        if let Some(&known) = self.translated.get(&id) {
            return Some(known);
        }
        let translation = deep(|| self.translate(id))?;
        self.translated.insert(id, translation);
        Some(translation)
    }

    fn translate(&mut self, id: FormulaId) -> Option<ExprId> {
        let span = self.formulas.span(id);
        let expr = match self.formulas[id] {
            Formula::Number(ref n) => Expr::Number(Numeral(self.ast.literals.intern(n.clone()))),
            Formula::Variable(ref name) => Expr::Variable(self.ast.names.intern(name)),
            Formula::Bool(t) => Expr::Bool(t),
            Formula::Negate(a) => Expr::Negate(self.formula(a)?),
            Formula::Not(p) => Expr::Not(self.formula(p)?),
            Formula::Binary(op, a1, a2) => Expr::Binary(op, self.formula(a1)?, self.formula(a2)?),
            Formula::Logic(connective, p, q) => Expr::Logic(connective, self.formula(p)?, self.formula(q)?),
            Formula::Implies(p, q) => return self.implication(p, q, span),
            _ => return None,
        };
        Some(self.ast.add_expr(expr, span))
    }

    /// `p → q` is `¬p ∨ q`.
    fn implication(&mut self, p: FormulaId, q: FormulaId, span: Span) -> Option<ExprId> {
        let premise = self.formula(p)?;
        let conclusion = self.formula(q)?;
        let negated = self.ast.add_expr(Expr::Not(premise), span);
        let whole = self.ast.add_expr(Expr::Logic(Connective::Or, negated, conclusion), span);
        self.implications.insert(whole, Implication { premise, conclusion });
        Some(whole)
    }
}
