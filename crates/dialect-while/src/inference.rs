//! The big-step rules as checks on one inference that someone has written.

use std::rc::Rc;

use whilst_core::inference::{Answer, Derivable, Phrase, Premises, Returned, Start, Structure};
use whilst_core::{PlainText, Rule, State, Unmet, Unset, Value};

use crate::ast::{Expr, ExprId};
use crate::print::Subject;
use crate::program::WhileProgram;
use crate::rules::*;

/// An expression of a parsed text. A premise's term shares the text of its conclusion's.
pub(crate) struct Written {
    program: Rc<WhileProgram>,
    id: ExprId,
}

impl Written {
    pub(crate) fn whole(program: WhileProgram) -> Phrase {
        Phrase::new(Written { id: program.root(), program: Rc::new(program) })
    }

    fn part(&self, id: ExprId) -> Phrase {
        Phrase::new(Written { program: Rc::clone(&self.program), id })
    }

    fn value(&self) -> Option<Value> {
        let ast = self.program.ast();
        match ast.expr(self.id) {
            Expr::Number(i) => Some(ast.numeral(i).clone()),
            Expr::Bool(b) => Some(Value::Bool(b)),
            _ => None,
        }
    }
}

impl Derivable for Written {
    fn text(&self) -> String {
        PlainText::of(&Subject(self.program.context(), self.id))
    }

    fn structure(&self) -> Structure {
        let ast = self.program.ast();
        let mut structure = Structure::default();
        for id in ast.walk(self.id) {
            let (construct, label) = ast.construct(id);
            structure.push_labelled(construct, label);
        }
        structure
    }

    fn denoted(&self) -> Option<Returned> {
        self.value().map(Returned::Value)
    }

    fn rules(&self, _: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        let settings = &self.program.context().options.settings;
        Ok(match self.program.ast().expr(self.id) {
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
                let decided = if settings.short_circuit { &rules.bs_decided } else { &rules.bs_strict };
                vec![&rules.bs_undecided, decided]
            }
        })
    }

    /// Each arm is one rule.
    fn apply(
        &self,
        rule: &'static Rule,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<Answer, Unmet> {
        let ast = self.program.ast();
        let e = |id: ExprId| self.part(id);
        let from = |state: State| start.with_state(&state);
        let needs = |what: &str| Err(Unmet::Condition(format!("needs `{}` to have {what}", self.text())));

        Ok(match ast.expr(self.id) {
            Expr::Number(i) if rule == &BS_VAL => Answer::of(ast.numeral(i), &start.state),
            Expr::Bool(b) if rule == &BS_VAL => Answer::of(&Value::Bool(b), &start.state),
            Expr::Variable(x) if rule == &BS_VAR => match start.state.get(ast.names.text(x)) {
                Some(v) => Answer::of(v, &start.state),
                None => return needs("a value"),
            },
            Expr::Variable(x) if rule == &BS_VAR_UNSET => match start.state.get(ast.names.text(x)) {
                Some(_) => return needs("no value"),
                None => Answer::of(&Value::ZERO, &start.state),
            },
            Expr::Assign(x, e1) if rule == &BS_ASSIGN => {
                let mut answer = premises.prove(&e(e1), start)?;
                let v = answer.value()?;
                Rc::make_mut(&mut answer.state).insert(ast.names.text(x).to_owned(), v);
                answer
            }
            Expr::Seq(e1, e2) if rule == &BS_SEQ => {
                let state = premises.prove(&e(e1), start)?.state;
                premises.prove(&e(e2), &from(state))?
            }
            Expr::Op(op, e1, e2) if rule == &BS_OP => {
                let v1 = premises.prove(&e(e1), start)?;
                let v2 = premises.prove(&e(e2), &start.with_state(&v1.state))?;
                Answer::of(&premises.compute(&v1.value()?, op, &v2.value()?)?, &v2.state)
            }
            Expr::If(e1, e2, _) if rule == &BS_IF_TRUE => {
                let state = premises.prove_truth(&e(e1), true, start)?;
                premises.prove(&e(e2), &from(state))?
            }
            Expr::If(e1, _, e3) if rule == &BS_IF_FALSE => {
                let state = premises.prove_truth(&e(e1), false, start)?;
                premises.prove(&e(e3), &from(state))?
            }
            Expr::While(e1, e2) if rule == &BS_WHILE_TRUE => {
                let state = premises.prove_truth(&e(e1), true, start)?;
                let state = premises.prove(&e(e2), &from(state))?.state;
                premises.prove(&e(self.id), &from(state))?
            }
            Expr::While(e1, _) if rule == &BS_WHILE_FALSE => {
                Answer::of(&Value::Bool(false), &premises.prove_truth(&e(e1), false, start)?)
            }
            Expr::Not(e1) if rule == &BS_NOT_TRUE => {
                Answer::of(&Value::Bool(false), &premises.prove_truth(&e(e1), true, start)?)
            }
            Expr::Not(e1) if rule == &BS_NOT_FALSE => {
                Answer::of(&Value::Bool(true), &premises.prove_truth(&e(e1), false, start)?)
            }
            Expr::Logic(connective, e1, e2) if rule == &rules_of(connective).bs_undecided => {
                let state = premises.prove_truth(&e(e1), !connective.decided_by(), start)?;
                premises.prove(&e(e2), &from(state))?
            }
            Expr::Logic(connective, e1, _) if rule == &rules_of(connective).bs_decided => {
                let state = premises.prove_truth(&e(e1), connective.decided_by(), start)?;
                Answer::of(&Value::Bool(connective.decided_by()), &state)
            }
            Expr::Logic(connective, e1, e2) if rule == &rules_of(connective).bs_strict => {
                let state = premises.prove_truth(&e(e1), connective.decided_by(), start)?;
                let state = premises.prove(&e(e2), &from(state))?.state;
                Answer::of(&Value::Bool(connective.decided_by()), &state)
            }
            _ => return Err(Unmet::foreign_rule()),
        })
    }
}
