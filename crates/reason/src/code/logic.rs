//! Making assertions, and looking into them.
//!
//! `∧` and `→` leave out an operand that is `true`. Weakest preconditions are full of those, and are shown to the user.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use whilst_core::{BinaryOp, Connective, Int, deep};

use super::arena::{Code, Effect};
use super::phrases::{Expr, ExprId, Loop, LoopKind, Var};
use crate::Obstacle;

impl Code {
    pub(crate) fn truth(&mut self) -> ExprId {
        self.add_expr(Expr::Bool(true))
    }

    pub(crate) fn falsity(&mut self) -> ExprId {
        self.add_expr(Expr::Bool(false))
    }

    pub(crate) fn number(&mut self, n: i64) -> ExprId {
        self.add_expr(Expr::Number(Int::from(n)))
    }

    /// The expression `x`.
    pub(crate) fn value_of(&mut self, x: Var) -> ExprId {
        self.add_expr(Expr::Variable(x))
    }

    pub(crate) fn binary(&mut self, a1: ExprId, op: BinaryOp, a2: ExprId) -> ExprId {
        self.add_expr(Expr::Binary(op, a1, a2))
    }

    pub(crate) fn not(&mut self, b: ExprId) -> ExprId {
        self.add_expr(Expr::Not(b))
    }

    pub(crate) fn and(&mut self, p: ExprId, q: ExprId) -> ExprId {
        match (self.expr(p), self.expr(q)) {
            (Expr::Bool(true), _) => q,
            (_, Expr::Bool(true)) => p,
            _ if p == q => p,
            _ => self.add_expr(Expr::Logic(Connective::And, p, q)),
        }
    }

    pub(crate) fn or(&mut self, p: ExprId, q: ExprId) -> ExprId {
        self.add_expr(Expr::Logic(Connective::Or, p, q))
    }

    pub(crate) fn implies(&mut self, p: ExprId, q: ExprId) -> ExprId {
        match (self.expr(p), self.expr(q)) {
            (Expr::Bool(true), _) | (_, Expr::Bool(true)) => q,
            _ => self.add_expr(Expr::Implies(p, q)),
        }
    }

    /// `p₁ ∧ p₂ ∧ …`, or `true` for no conjuncts.
    pub(crate) fn conjunction(&mut self, conjuncts: impl IntoIterator<Item = ExprId>) -> ExprId {
        let mut conjunction = self.truth();
        for conjunct in conjuncts {
            conjunction = self.and(conjunction, conjunct);
        }
        conjunction
    }

    /// `p`, with some `facts` in front of it.
    pub(crate) fn with_facts(&mut self, facts: &[ExprId], p: ExprId) -> ExprId {
        let facts = self.conjunction(facts.iter().copied());
        self.and(facts, p)
    }

    /// What is true when a loop's test has sent it round again: `b` for `while b`, and `¬b` for `until b`.
    pub(crate) fn continue_condition(&mut self, the_loop: Loop) -> ExprId {
        match the_loop.kind {
            LoopKind::While => the_loop.test,
            LoopKind::Repeat => self.not(the_loop.test),
        }
    }

    /// What is true when a loop's test has ended it.
    pub(crate) fn exit_condition(&mut self, the_loop: Loop) -> ExprId {
        match the_loop.kind {
            LoopKind::While => self.not(the_loop.test),
            LoopKind::Repeat => the_loop.test,
        }
    }

    /// The assertion that a program can evaluate `e` without getting stuck. For `x / y` it is `y ≠ 0`.
    ///
    /// It has a value in every state, since each division in it comes after the condition for that division.
    pub(crate) fn definedness(&mut self, e: ExprId) -> Result<ExprId, Obstacle> {
        if self.effect(e) == Effect::RunsStatement {
            return Err(Obstacle::Unsupported("`resultis`, or `read()` within an expression"));
        }
        deep(|| match self.expr(e) {
            Expr::Logic(connective, b1, b2) if self.settings.short_circuit => {
                self.short_circuit_definedness(connective, b1, b2)
            }
            expr => self.strict_definedness(&expr),
        })
    }

    /// The right operand must have a value only where the left one does not decide the result.
    fn short_circuit_definedness(
        &mut self,
        connective: Connective,
        b1: ExprId,
        b2: ExprId,
    ) -> Result<ExprId, Obstacle> {
        let left_is_defined = self.definedness(b1)?;
        let right_is_defined = self.definedness(b2)?;
        let right_is_evaluated = match connective {
            Connective::And => b1,
            Connective::Or => self.not(b1),
        };
        let right_does_no_harm = self.implies(right_is_evaluated, right_is_defined);
        Ok(self.and(left_is_defined, right_does_no_harm))
    }

    /// Every operand must have a value, and a divisor must not be zero.
    fn strict_definedness(&mut self, expr: &Expr) -> Result<ExprId, Obstacle> {
        let mut is_defined = self.truth();
        for operand in expr.operands() {
            let operand_is_defined = self.definedness(operand)?;
            is_defined = self.and(is_defined, operand_is_defined);
        }
        if let Expr::Binary(BinaryOp::Divide | BinaryOp::Remainder, _, divisor) = *expr
            && self.may_be_zero(divisor)
        {
            let zero = self.number(0);
            let is_nonzero = self.binary(divisor, BinaryOp::NotEqual, zero);
            is_defined = self.and(is_defined, is_nonzero);
        }
        Ok(is_defined)
    }

    /// The parts of `p` that `∧` joins, from left to right and once each, without `true`.
    pub(crate) fn conjuncts(&self, p: ExprId) -> Vec<ExprId> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![p];
        while let Some(p) = pending.pop() {
            if !seen.insert(p) {
                continue;
            }
            match self.expr(p) {
                Expr::Logic(Connective::And, left, right) => pending.extend([right, left]),
                Expr::Bool(true) => {}
                _ => found.push(p),
            }
        }
        found
    }

    /// Some expressions and all that are inside them. In the order of the set, each comes after its operands.
    pub(crate) fn subexpressions(&self, roots: impl IntoIterator<Item = ExprId>) -> BTreeSet<ExprId> {
        let mut found = BTreeSet::new();
        let mut pending = Vec::from_iter(roots);
        while let Some(e) = pending.pop() {
            if found.insert(e) {
                pending.extend(self.expr(e).operands());
            }
        }
        found
    }

    /// Whether some assertions may lack a value.
    pub(crate) fn may_divide_by_zero(&self, roots: impl IntoIterator<Item = ExprId>) -> bool {
        self.subexpressions(roots).into_iter().any(|e| match self.expr(e) {
            Expr::Binary(BinaryOp::Divide | BinaryOp::Remainder, _, divisor) => self.may_be_zero(divisor),
            _ => false,
        })
    }

    /// How many different subexpressions `e` has.
    pub(crate) fn size(&self, e: ExprId) -> usize {
        self.subexpressions([e]).len()
    }

    /// The variables that some assertions speak of. A quantifier has a variable of its own, which is free nowhere.
    pub(crate) fn free_variables(&self, roots: impl IntoIterator<Item = ExprId>) -> BTreeSet<Var> {
        let mut used = BTreeSet::new();
        let mut bound = BTreeSet::new();
        for e in self.subexpressions(roots) {
            match self.expr(e) {
                Expr::Variable(x) => used.insert(x),
                Expr::Quantified(_, x, _) => bound.insert(x),
                _ => continue,
            };
        }
        &used - &bound
    }
}
