//! The symbolic value of each expression of a program. Evaluating one can get stuck, and can change the state.

use whilst_core::{BinaryOp, Connective, Value, deep};

use super::executor::{Executor, State};
use crate::Obstacle;
use crate::code::{Effect, Expr, ExprId, StmtId};
use crate::smt::Term;

impl Executor<'_> {
    /// The value of `e`, which means nothing where it leaves the state stuck.
    pub(super) fn evaluate(&mut self, e: ExprId, state: &mut State) -> Result<Term, Obstacle> {
        self.budget.spend(1)?;
        deep(|| match self.code.expr(e) {
            Expr::Number(n) => Ok(self.formulas.constant(Value::Int(n))),
            Expr::Bool(t) => Ok(self.formulas.constant(Value::Bool(t))),
            Expr::Variable(x) => {
                self.stuck_unless(state.is_set[x.0], state);
                Ok(state.values[x.0])
            }
            Expr::Negate(a) => {
                let n = self.evaluate(a, state)?;
                Ok(self.formulas.operation(BinaryOp::Subtract, Term::ZERO, n))
            }
            Expr::Binary(op, a1, a2) => {
                let n1 = self.evaluate(a1, state)?;
                let n2 = self.evaluate(a2, state)?;
                let is_defined = self.formulas.is_defined(op, n2);
                self.stuck_unless(is_defined, state);
                Ok(self.formulas.operation(op, n1, n2))
            }
            Expr::Not(b) => {
                let t = self.evaluate(b, state)?;
                Ok(self.formulas.not(t))
            }
            Expr::Logic(connective, b1, b2) => self.connective(connective, b1, b2, state),
            Expr::ResultIs(body, a) => self.result_is(body, a, state),
            Expr::NextInput => Ok(self.next_input(state)),
            Expr::Placeholder { number, is_condition } => {
                self.placeholder_states.insert(state.values.clone());
                Ok(self.formulas.placeholder(number, is_condition, self.code, &state.values))
            }
            _ => Err(Obstacle::Unsupported("an assertion in a program")),
        })
    }

    /// `b1 ∧ b2` or `b1 ∨ b2`. With short circuits, the effects of `b2` happen only where `b1` does not decide.
    fn connective(
        &mut self,
        connective: Connective,
        b1: ExprId,
        b2: ExprId,
        state: &mut State,
    ) -> Result<Term, Obstacle> {
        let t1 = self.evaluate(b1, state)?;
        let skipping_matters = self.code.settings.short_circuit && self.code.effect(b2) != Effect::None;
        let before_b2 = if skipping_matters { Some(state.clone()) } else { None };
        let t2 = self.evaluate(b2, state)?;

        let value = match connective {
            Connective::And => self.formulas.and(t1, t2),
            Connective::Or => self.formulas.or(t1, t2),
        };
        let b1_decides = match connective {
            Connective::And => self.formulas.not(t1),
            Connective::Or => t1,
        };
        if let Some(before_b2) = before_b2 {
            *state = self.join(b1_decides, &before_b2, state)?;
        }
        Ok(value)
    }

    /// `body resultis a`
    fn result_is(&mut self, body: StmtId, a: ExprId, state: &mut State) -> Result<Term, Obstacle> {
        let executions = self.execute(body, state.clone())?;
        let Ok([after_body]) = <[State; 1]>::try_from(executions) else {
            return Err(Obstacle::Unsupported("a choice inside `resultis`"));
        };
        *state = after_body;
        self.evaluate(a, state)
    }
}
