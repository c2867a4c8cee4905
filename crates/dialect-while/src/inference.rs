//! The big-step rules as checks on one written inference.

use std::rc::Rc;

use whilst_core::{Answer, Phrase, PlainText, Premises, Rule, Start, Unmet, Unset, Value};

use crate::ast::{Expr, ExprId};
use crate::print::Subject;
use crate::program::WhileProgram;
use crate::rules::*;

/// Every expression is a program.
pub(crate) struct Written(pub(crate) WhileProgram);

impl Written {
    fn expr(&self, id: ExprId) -> String {
        PlainText::of(&Subject(self.0.context(), id))
    }
}

impl Phrase for Written {
    fn text(&self) -> String {
        self.expr(self.0.root())
    }

    fn rules(&self, _: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        let settings = &self.0.context().options.settings;
        Ok(match self.0.ast().expr(self.0.root()) {
            Expr::Number(_) | Expr::Bool(_) => vec![&BS_VAL],
            Expr::Variable(_) if settings.unset == Unset::Zero => vec![&BS_VAR, &BS_VAR_UNSET],
            Expr::Variable(_) => vec![&BS_VAR],
            Expr::Assign(..) => vec![&BS_ASSIGN],
            Expr::Seq(..) => vec![&BS_SEQ],
            Expr::Op(..) => vec![&BS_OP],
            Expr::If(..) => vec![&BS_IF_TRUE, &BS_IF_FALSE],
            Expr::While(..) => vec![&BS_WHILE_TRUE, &BS_WHILE_FALSE],
            Expr::Not(_) => vec![&BS_NOT_TRUE, &BS_NOT_FALSE],
            Expr::Logic(connective, ..) => {
                let rules = rules_of(connective);
                vec![
                    &rules.bs_undecided,
                    if settings.short_circuit { &rules.bs_decided } else { &rules.bs_strict },
                ]
            }
        })
    }

    fn apply(
        &self,
        rule: &'static Rule,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<Answer, Unmet> {
        let (ast, id) = (self.0.ast(), self.0.root());
        let (e, from) = (|id: ExprId| self.expr(id), |state| start.with_state(&state));
        Ok(match ast.expr(id) {
            Expr::Number(i) => Answer::of(ast.numeral(i), &start.state),
            Expr::Bool(b) => Answer::of(&Value::Bool(b), &start.state),
            Expr::Variable(x) => match (start.state.get(ast.names.text(x)), rule == &BS_VAR) {
                (Some(v), true) => Answer::of(v, &start.state),
                (None, false) => Answer::of(&Value::ZERO, &start.state),
                (None, true) => return Err(Unmet::Condition(format!("needs `{}` to have a value", e(id)))),
                (Some(_), false) => {
                    return Err(Unmet::Condition(format!("needs `{}` to have no value", e(id))));
                }
            },
            Expr::Assign(x, e1) => {
                let mut answer = premises.prove(&e(e1), start)?;
                let v = answer.value()?;
                Rc::make_mut(&mut answer.state).insert(ast.names.text(x).to_owned(), v);
                answer
            }
            Expr::Seq(e1, e2) => {
                let state = premises.prove(&e(e1), start)?.state;
                premises.prove(&e(e2), &from(state))?
            }
            Expr::Op(op, e1, e2) => {
                let v1 = premises.prove(&e(e1), start)?;
                let v2 = premises.prove(&e(e2), &start.with_state(&v1.state))?;
                Answer::of(&premises.compute(&v1.value()?, op, &v2.value()?)?, &v2.state)
            }
            Expr::If(e1, e2, e3) => {
                let holds = rule == &BS_IF_TRUE;
                let state = premises.prove_truth(&e(e1), holds, start)?;
                premises.prove(&e(if holds { e2 } else { e3 }), &from(state))?
            }
            Expr::While(e1, e2) if rule == &BS_WHILE_TRUE => {
                let state = premises.prove_truth(&e(e1), true, start)?;
                let state = premises.prove(&e(e2), &from(state))?.state;
                premises.prove(&e(id), &from(state))?
            }
            Expr::While(e1, _) => {
                Answer::of(&Value::Bool(false), &premises.prove_truth(&e(e1), false, start)?)
            }
            Expr::Not(e1) => {
                let b = rule == &BS_NOT_TRUE;
                Answer::of(&Value::Bool(!b), &premises.prove_truth(&e(e1), b, start)?)
            }
            Expr::Logic(connective, e1, e2) if rule == &rules_of(connective).bs_undecided => {
                let state = premises.prove_truth(&e(e1), !connective.decided_by(), start)?;
                premises.prove(&e(e2), &from(state))?
            }
            Expr::Logic(connective, e1, e2) => {
                let mut state = premises.prove_truth(&e(e1), connective.decided_by(), start)?;
                if rule == &rules_of(connective).bs_strict {
                    state = premises.prove(&e(e2), &from(state))?.state;
                }
                Answer::of(&Value::Bool(connective.decided_by()), &state)
            }
        })
    }
}
