//! Making assertions from assertions.

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Connective, Int, deep};

use crate::Obstacle;
use crate::budget::Budget;
use crate::code::{Code, Effect, Expr, ExprId, Var};

impl Code {
    pub(super) fn truth(&mut self) -> ExprId {
        self.add_expr(Expr::Bool(true))
    }

    pub(super) fn not(&mut self, b: ExprId) -> ExprId {
        self.add_expr(Expr::Not(b))
    }

    pub(super) fn and(&mut self, p: ExprId, q: ExprId) -> ExprId {
        match (self.expr(p), self.expr(q)) {
            (Expr::Bool(true), _) => q,
            (_, Expr::Bool(true)) => p,
            _ => self.add_expr(Expr::Logic(Connective::And, p, q)),
        }
    }

    pub(super) fn implies(&mut self, p: ExprId, q: ExprId) -> ExprId {
        match (self.expr(p), self.expr(q)) {
            (Expr::Bool(true), _) | (_, Expr::Bool(true)) => q,
            _ => self.add_expr(Expr::Implies(p, q)),
        }
    }

    /// The assertion that a program can evaluate `e` without getting stuck. It has a value in every
    /// state, since each division in it comes with the condition for that division.
    pub(super) fn can_evaluate(&mut self, e: ExprId) -> Result<ExprId, Obstacle> {
        if self.effect(e) == Effect::RunsStatement {
            return Err(Obstacle::Unsupported("`resultis`"));
        }
        deep(|| match self.expr(e) {
            Expr::Logic(connective, b1, b2) if self.settings.short_circuit => {
                let (left, right) = (self.can_evaluate(b1)?, self.can_evaluate(b2)?);
                let undecided = if connective == Connective::And { b1 } else { self.not(b1) };
                let right_if_needed = self.implies(undecided, right);
                Ok(self.and(left, right_if_needed))
            }
            expr => {
                let mut all = self.truth();
                for operand in expr.operands() {
                    let operand = self.can_evaluate(operand)?;
                    all = self.and(all, operand);
                }
                if let Expr::Binary(BinaryOp::Divide | BinaryOp::Remainder, _, divisor) = expr
                    && self.may_be_zero(divisor)
                {
                    let zero = self.add_expr(Expr::Number(Int::ZERO));
                    let nonzero = self.add_expr(Expr::Binary(BinaryOp::NotEqual, divisor, zero));
                    all = self.and(all, nonzero);
                }
                Ok(all)
            }
        })
    }

    /// `q[x ↦ a]`
    pub(super) fn substitute(
        &mut self,
        q: ExprId,
        x: Var,
        a: ExprId,
        budget: &mut Budget<'_>,
    ) -> Result<ExprId, Obstacle> {
        let mut replaced = FxHashMap::from_iter([(self.add_expr(Expr::Variable(x)), a)]);
        let result = self.replace(q, &mut replaced);
        budget.spend(replaced.len())?;
        Ok(result)
    }

    fn replace(&mut self, e: ExprId, replaced: &mut FxHashMap<ExprId, ExprId>) -> ExprId {
        if let Some(&new) = replaced.get(&e) {
            return new;
        }
        let expr = self.expr(e);
        let mut new = |operand: ExprId| deep(|| self.replace(operand, replaced));
        let expr = match expr {
            Expr::Number(_) | Expr::Bool(_) | Expr::Variable(_) | Expr::ResultIs(..) => return e,
            Expr::Negate(a) => Expr::Negate(new(a)),
            Expr::Not(b) => Expr::Not(new(b)),
            Expr::Binary(op, a1, a2) => Expr::Binary(op, new(a1), new(a2)),
            Expr::Logic(connective, b1, b2) => Expr::Logic(connective, new(b1), new(b2)),
            Expr::Implies(b1, b2) => Expr::Implies(new(b1), new(b2)),
        };
        *replaced.entry(e).or_insert(self.add_expr(expr))
    }
}
