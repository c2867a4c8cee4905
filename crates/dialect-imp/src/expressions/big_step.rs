//! The semantic functions `𝒜⟦a⟧s` and `ℬ⟦b⟧s`, which all three evaluators of statements use.

use whilst_core::Connective::{And, Or};
use whilst_core::{BinaryOp, Halt, Value};

use super::natural::*;
use crate::interface::Evaluation;
use crate::tree::Expr::{self, *};
use crate::tree::ExprId;

/// The value of the expression `this` in the state `s`.
#[inline(always)]
pub(crate) fn prove(this: ExprId, expr: Expr, s: &mut impl Evaluation) -> Result<Value, Halt> {
    match expr {
        Number(n) => Ok(s.by(&NUM).numeral(n)),
        Variable(x) => s.by(&READ).read(this, x),
        Negate(a) => {
            let n = s.by(&NEG).prove(a)?;
            s.compute(this, &Value::ZERO, BinaryOp::Subtract, &n)
        }
        Binary(op, a1, a2) => {
            s.by(if op.is_comparison() { &REL } else { &OP });
            let n1 = s.prove(a1)?;
            let n2 = s.prove(a2)?;
            s.compute(this, &n1, op, &n2)
        }
        ResultIs(stmt, a) => {
            s.by(&RESULTIS).run(stmt)?;
            s.prove(a)
        }
        List(w1, w2) => {
            let v1 = s.by(&LIST).prove(w1)?;
            let v2 = s.prove(w2)?;
            Ok(Value::joined(&v1, &v2))
        }
        NextInput => s.by(&NEXT).next_input(this),
        Bool(t) => s.by(&BOOL).gives(t),
        Not(b) => match s.test(b)? {
            true => s.by(&NOT_TT).gives(false),
            false => s.by(&NOT_FF).gives(true),
        },
        Logic(connective, b1, b2) if s.short_circuits() => match (connective, s.test(b1)?) {
            (And, true) => s.by(&CONJ_TT).prove(b2),
            (And, false) => s.by(&CONJ_FF).gives(false),
            (Or, true) => s.by(&DISJ_TT).gives(true),
            (Or, false) => s.by(&DISJ_FF).prove(b2),
        },
        Logic(And, b1, b2) => {
            let t1 = s.test(b1)?;
            let t2 = s.by(&CONJ).test(b2)?;
            s.gives(t1 && t2)
        }
        Logic(Or, b1, b2) => {
            let t1 = s.test(b1)?;
            let t2 = s.by(&DISJ).test(b2)?;
            s.gives(t1 || t2)
        }
    }
}
