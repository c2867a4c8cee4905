//! The small steps of an operator, for `steps=expression`. Each line is a rule of `structural`.

use whilst_core::Connective::{And, Or};
use whilst_core::{BinaryOp, Halt, Meter, Rule, Settings, Value};

use super::structural::*;
use crate::running::OperatorFrame::{self, *};
use crate::scope::Scope;
use crate::tree::ExprId;

/// What an expression steps to.
pub(crate) enum Next {
    Value(Value),
    Expr(ExprId, Scope),
}

/// The axiom for an operator that has the value `v` in its hole, and what it steps to.
pub(crate) fn step(
    frame: OperatorFrame,
    v: Value,
    settings: &Settings,
    meter: &mut Meter<'_>,
) -> Result<(&'static Rule, Next), Halt> {
    let t = v == Value::Bool(true);
    Ok(match frame {
        Negate(origin) => {
            let n = BinaryOp::Subtract.apply(&Value::ZERO, &v, settings, meter);
            let n = n.map_err(|undefined| undefined.at(&NEG, origin.0))?;
            (&NEG, Next::Value(n))
        }
        Right(n1, op, origin) => {
            let n = op.apply(&n1, &v, settings, meter);
            let n = n.map_err(|undefined| undefined.at(&OP, origin.0))?;
            (&OP, Next::Value(n))
        }
        Not => (&NOT, truth(!t)),
        LogicLeft(connective, b2, scope) => match (connective, t) {
            (And, true) => (&CONJ_TT, Next::Expr(b2, scope)),
            (And, false) => (&CONJ_FF, truth(false)),
            (Or, true) => (&DISJ_TT, truth(true)),
            (Or, false) => (&DISJ_FF, Next::Expr(b2, scope)),
        },
        LogicRight(t1, And) => (&LOGIC, truth(t1 && t)),
        LogicRight(t1, Or) => (&LOGIC, truth(t1 || t)),
        ListRight(v1) => (&LIST, Next::Value(Value::joined(&v1, &v))),
        // This never happens: `n op a` is no redex, so the stepper goes on into `a` without asking.
        Left(..) | ListLeft(..) => (&NOT, truth(!t)),
    })
}

fn truth(t: bool) -> Next {
    Next::Value(Value::Bool(t))
}

/// The rule by which an operator steps when the operand in its hole does.
pub(crate) fn rule_for(frame: &OperatorFrame) -> &'static Rule {
    match frame {
        Negate(_) => &NEG_CONTEXT,
        Left(..) => &OP_LEFT,
        Right(..) => &OP_RIGHT,
        Not => &NOT_CONTEXT,
        LogicLeft(..) => &LOGIC_LEFT,
        LogicRight(..) => &LOGIC_RIGHT,
        ListLeft(..) => &LIST_LEFT,
        ListRight(_) => &LIST_RIGHT,
    }
}
