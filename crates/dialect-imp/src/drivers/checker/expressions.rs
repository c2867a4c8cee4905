//! What each rule for an expression concludes from its premises.
//!
//! These are not the evaluator's code, as those of statements are: a tree may take short cuts that no evaluator takes.

use std::rc::Rc;

use whilst_core::inference::{Answer, Phrase, Premises, Start};
use whilst_core::{BinaryOp, Connective, Rule, State, Unmet, Value};

use super::meaning::Meaning;
use super::term::Term;
use crate::expressions::natural::*;
use crate::tree::{Expr, ExprId};

/// The four rules of a connective, by the operands that they prove.
struct ConnectiveRules {
    both: &'static Rule,
    /// The left operand does not settle the result, so that is the right one's.
    both_if_undecided: &'static Rule,
    left_only: &'static Rule,
    right_only: &'static Rule,
}

impl ConnectiveRules {
    fn of(connective: Connective) -> ConnectiveRules {
        match connective {
            Connective::And => ConnectiveRules {
                both: &CONJ,
                both_if_undecided: &CONJ_TT,
                left_only: &CONJ_FF,
                right_only: &CONJ_RIGHT_FF,
            },
            Connective::Or => ConnectiveRules {
                both: &DISJ,
                both_if_undecided: &DISJ_FF,
                left_only: &DISJ_TT,
                right_only: &DISJ_RIGHT_TT,
            },
        }
    }
}

/// The rules that may conclude about the expression `id` of `term`, those in force first.
pub(super) fn rules(term: &Term, id: ExprId) -> Vec<&'static Rule> {
    match term.ast()[id] {
        Expr::Number(_) => vec![&NUM],
        Expr::Bool(_) => vec![&BOOL],
        Expr::Variable(_) => vec![&READ],
        Expr::Negate(_) => vec![&NEG],
        Expr::Binary(op, ..) if op.is_comparison() => vec![&REL],
        Expr::Binary(..) => vec![&OP],
        Expr::ResultIs(..) => vec![&RESULTIS],
        Expr::List(..) => vec![&LIST],
        Expr::NextInput => vec![&NEXT],
        Expr::Not(_) => vec![&NOT_TT, &NOT_FF],
        Expr::Logic(connective, ..) => {
            let ConnectiveRules { both, both_if_undecided, left_only, right_only } =
                ConnectiveRules::of(connective);
            if term.settings().short_circuit {
                vec![both_if_undecided, left_only, both, right_only]
            } else {
                vec![both, both_if_undecided, left_only, right_only]
            }
        }
    }
}

/// What `rule` concludes about the expression `id` of `term`.
pub(super) fn apply(
    term: &Term,
    id: ExprId,
    rule: &'static Rule,
    start: &Start,
    premises: &mut dyn Premises,
) -> Result<Answer, Unmet> {
    if !rules(term, id).contains(&rule) {
        return Err(Unmet::foreign_rule());
    }

    let e = |id: ExprId| Phrase::new(term.expr(id));
    Ok(match term.ast()[id] {
        Expr::Number(_) | Expr::Bool(_) | Expr::Variable(_) | Expr::NextInput => {
            let mut meaning = Meaning::new(term, &start.state, premises);
            Answer::of(&meaning.of(id)?, &meaning.state)
        }
        Expr::List(w1, w2) => {
            let v1 = premises.prove(&e(w1), start)?;
            let v2 = premises.prove(&e(w2), &start.with_state(&v1.state))?;
            Answer::of(&Value::joined(&v1.value()?, &v2.value()?), &v2.state)
        }
        Expr::Negate(a) => {
            let n = premises.prove(&e(a), start)?;
            Answer::of(&premises.compute(&Value::ZERO, BinaryOp::Subtract, &n.value()?)?, &n.state)
        }
        Expr::Binary(op, a1, a2) => {
            let n1 = premises.prove(&e(a1), start)?;
            let n2 = premises.prove(&e(a2), &start.with_state(&n1.state))?;
            Answer::of(&premises.compute(&n1.value()?, op, &n2.value()?)?, &n2.state)
        }
        Expr::ResultIs(body, a) => {
            let state = premises.prove(&Phrase::new(term.stmt(body)), start)?.state;
            premises.prove(&e(a), &start.with_state(&state))?
        }
        Expr::Not(b) if rule == &NOT_TT => {
            Answer::of(&Value::Bool(false), &premises.prove_truth(&e(b), true, start)?)
        }
        Expr::Not(b) if rule == &NOT_FF => {
            Answer::of(&Value::Bool(true), &premises.prove_truth(&e(b), false, start)?)
        }
        Expr::Not(_) => return Err(Unmet::foreign_rule()),
        Expr::Logic(connective, b1, b2) => {
            Connection { term, connective, b1, b2 }.apply(rule, start, premises)?
        }
    })
}

/// `b₁ ∧ b₂` or `b₁ ∨ b₂`. Whichever of its rules are in force, the others are allowed where they come to the same.
struct Connection<'t> {
    term: &'t Term,
    connective: Connective,
    b1: ExprId,
    b2: ExprId,
}

impl Connection<'_> {
    fn apply(
        &self,
        rule: &'static Rule,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<Answer, Unmet> {
        let rules = ConnectiveRules::of(self.connective);
        let b1 = Phrase::new(self.term.expr(self.b1));
        let b2 = Phrase::new(self.term.expr(self.b2));
        let decider = self.connective.decided_by();
        let decided = Value::Bool(decider);

        if rule == rules.both_if_undecided {
            let state = premises.prove_truth(&b1, !decider, start)?;
            premises.prove(&b2, &start.with_state(&state))
        } else if rule == rules.left_only {
            let state = premises.prove_truth(&b1, decider, start)?;
            if !self.term.settings().short_circuit {
                self.value_of_left_out(self.b2, &state, premises)?;
            }
            Ok(Answer::of(&decided, &state))
        } else if rule == rules.right_only {
            let t1 = self.value_of_left_out(self.b1, &start.state, premises)?;
            self.object_to_extra_effects(&t1, premises);
            Ok(Answer::of(&decided, &premises.prove_truth(&b2, decider, start)?))
        } else if rule == rules.both {
            let left = premises.prove(&b1, start)?;
            let t1 = left.value()?;
            self.object_to_extra_effects(&t1, premises);
            let right = premises.prove(&b2, &start.with_state(&left.state))?;
            let t = if t1 == decided { decided } else { right.value()? };
            Ok(Answer::of(&t, &right.state))
        } else {
            Err(Unmet::foreign_rule())
        }
    }

    /// Where the left operand gives `t1`, a tree must not run effects that a short circuit would skip.
    fn object_to_extra_effects(&self, t1: &Value, premises: &mut dyn Premises) {
        let is_skipped =
            self.term.settings().short_circuit && *t1 == Value::Bool(self.connective.decided_by());
        if is_skipped && self.term.ast().has_effects(self.b2) {
            let b2 = self.term.expr(self.b2).printed();
            premises.object(format!("would run `{b2}`, which `short-circuit=true` leaves out"));
        }
    }

    /// The value of an operand that has no premise. A short cut must not hide one that is stuck or changes the state.
    fn value_of_left_out(
        &self,
        b: ExprId,
        state: &State,
        premises: &mut dyn Premises,
    ) -> Result<Value, Unmet> {
        let mut meaning = Meaning::new(self.term, state, premises);
        let why = match meaning.of(b) {
            Ok(t) if Rc::ptr_eq(&meaning.state, state) => return Ok(t),
            Ok(_) => "takes input".to_owned(),
            Err(Unmet::Condition(needs)) => needs,
            Err(other) => return Err(other),
        };
        Err(Unmet::Condition(format!("cannot leave out `{}`, which {why}", self.term.expr(b).printed())))
    }
}
