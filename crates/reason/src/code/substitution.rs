//! Putting expressions in place of variables, of unknown invariants and of quantifiers.
//!
//! Each walk remembers its result for each subexpression, so it takes time in proportion to the shared form of a
//! formula, however long the formula would be if it were written out.

use rustc_hash::FxHashMap;
use whilst_core::deep;

use super::arena::Code;
use super::phrases::{Expr, ExprId, Owner, Quantifier, Var};
use crate::Obstacle;
use crate::budget::Budget;

/// Which side of an implication an assertion is on. Going under `¬`, or to the left of `→`, changes sides.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Polarity {
    Assumption,
    Goal,
}

impl Polarity {
    pub(crate) fn opposite(self) -> Polarity {
        match self {
            Polarity::Assumption => Polarity::Goal,
            Polarity::Goal => Polarity::Assumption,
        }
    }

    /// The quantifier that, on this side, only says "take any such value and give it a name".
    pub(crate) fn removable_quantifier(self) -> Quantifier {
        match self {
            Polarity::Assumption => Quantifier::Some,
            Polarity::Goal => Quantifier::All,
        }
    }
}

impl Code {
    /// `q[x ↦ a]` for each pair at once. No quantifier in `q` may bind a variable of any pair.
    pub(crate) fn substitute(
        &mut self,
        q: ExprId,
        pairs: &[(Var, ExprId)],
        budget: &mut Budget<'_>,
    ) -> Result<ExprId, Obstacle> {
        let mut replacements = FxHashMap::default();
        for &(x, a) in pairs {
            replacements.insert(self.value_of(x), a);
        }
        let result = self.replace_all(q, &mut replacements);
        budget.spend(replacements.len())?;
        Ok(result)
    }

    /// `e` with `new` wherever it has the subexpression `old`.
    pub(crate) fn replace(&mut self, e: ExprId, old: ExprId, new: ExprId) -> ExprId {
        self.replace_all(e, &mut FxHashMap::from_iter([(old, new)]))
    }

    /// `e` with some of its subexpressions replaced. The result for each one that is visited is added to the map.
    fn replace_all(&mut self, e: ExprId, replacements: &mut FxHashMap<ExprId, ExprId>) -> ExprId {
        if let Some(&new) = replacements.get(&e) {
            return new;
        }
        let expr = self.expr(e).map(|operand| deep(|| self.replace_all(operand, replacements)));
        let new = self.add_expr(expr);
        replacements.insert(e, new);
        new
    }

    /// `Iₙ(x, y, …)`: the stand-in for an invariant or a variant that is yet to be found.
    pub(crate) fn unknown(&mut self, number: usize, variables: &[Var]) -> ExprId {
        let values = variables.iter().map(|&x| self.value_of(x)).collect();
        self.add_expr(Expr::Unknown(number, values))
    }

    pub(crate) fn has_unknown(&self, e: ExprId) -> bool {
        self.subexpressions([e]).into_iter().any(|part| matches!(self.expr(part), Expr::Unknown(..)))
    }

    /// `e` with each unknown replaced by the definition of that number, which is in terms of the `variables`.
    ///
    /// With the variables `x, y` and the definition `x ≤ y`, the unknown `I₀(x + 1, y)` becomes `x + 1 ≤ y`.
    pub(crate) fn define_unknowns(&mut self, e: ExprId, variables: &[Var], definitions: &[ExprId]) -> ExprId {
        let mut replacements = FxHashMap::default();
        for part in self.subexpressions([e]) {
            if let Expr::Unknown(number, values) = self.expr(part) {
                let mut arguments = variables.iter().map(|&x| self.value_of(x)).zip(values).collect();
                let instance = self.replace_all(definitions[number], &mut arguments);
                replacements.insert(part, instance);
            }
        }
        self.replace_all(e, &mut replacements)
    }

    /// `∀x′. q[x ↦ x′]`, for a variable `x` of the program.
    pub(crate) fn for_all(&mut self, x: Var, q: ExprId, budget: &mut Budget<'_>) -> Result<ExprId, Obstacle> {
        if !self.free_variables([q]).contains(&x) {
            return Ok(q);
        }
        let primed = self.primed_variable(x, q, budget)?;
        let value = self.value_of(primed);
        let body = self.substitute(q, &[(x, value)], budget)?;
        Ok(self.add_expr(Expr::Quantified(Quantifier::All, primed, body)))
    }

    /// The first of `x′`, `x″`, … that is no global and does not occur in `q`.
    pub(crate) fn primed_variable(
        &mut self,
        x: Var,
        q: ExprId,
        budget: &mut Budget<'_>,
    ) -> Result<Var, Obstacle> {
        let subexpressions = self.subexpressions([q]);
        let mut name = self.name(x).to_owned();
        loop {
            name.push('\'');
            let primed = self.variable(&name, Owner::Proof);
            let is_global = self.find_variable(&name, Owner::Store).is_some();
            let occurs = subexpressions.iter().any(|&e| match self.expr(e) {
                Expr::Variable(y) | Expr::Quantified(_, y, _) => y == primed,
                _ => false,
            });
            if !is_global && !occurs {
                return Ok(primed);
            }
            budget.spend(subexpressions.len())?;
        }
    }

    /// `p` with a fresh variable in place of each quantifier that can do without one.
    ///
    /// To prove `∀k. P(k)` it is enough to prove `P(k_1)`, and from `∃k. P(k)` one may assume `P(k_1)`. The solver
    /// does better without quantifiers, and a counterexample then has a value for `k_1`, so that it can be checked.
    pub(crate) fn skolemized(&mut self, p: ExprId, polarity: Polarity) -> ExprId {
        self.skolemize(p, polarity, &mut FxHashMap::default())
    }

    fn skolemize(
        &mut self,
        p: ExprId,
        polarity: Polarity,
        done: &mut FxHashMap<(ExprId, Polarity), ExprId>,
    ) -> ExprId {
        if let Some(&known) = done.get(&(p, polarity)) {
            return known;
        }
        let result = deep(|| match self.expr(p) {
            Expr::Not(q) => {
                let q = self.skolemize(q, polarity.opposite(), done);
                self.not(q)
            }
            Expr::Implies(q, r) => {
                let q = self.skolemize(q, polarity.opposite(), done);
                let r = self.skolemize(r, polarity, done);
                self.add_expr(Expr::Implies(q, r))
            }
            logic @ Expr::Logic(..) => {
                let logic = logic.map(|operand| self.skolemize(operand, polarity, done));
                self.add_expr(logic)
            }
            Expr::Quantified(quantifier, x, body) if quantifier == polarity.removable_quantifier() => {
                let fresh = self.fresh_variable(x);
                let old = self.value_of(x);
                let new = self.value_of(fresh);
                let instance = self.replace(body, old, new);
                self.skolemize(instance, polarity, done)
            }
            _ => p,
        });
        done.insert((p, polarity), result);
        result
    }
}
