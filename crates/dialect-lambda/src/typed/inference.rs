//! The big-step rules as checks on one inference that someone has written.
//!
//! A written term may have locations in it, and is not type-checked: an ill-typed one has no tree anyway.

use std::rc::Rc;

use whilst_core::inference::{Answer, Derivable, Phrase, Premises, Returned, Start, Structure};
use whilst_core::{BinaryOp, PlainText, Rule, State, Unmet, Value};

use super::ast::{Ast, Code, Expr, ExprId};
use super::print::Subject;
use super::rules::*;

/// A term, in one arena with the functions that it may call.
pub(super) struct Written {
    ast: Rc<Ast>,
    code: Code,
}

impl Derivable for Written {
    fn text(&self) -> String {
        PlainText::of(&Subject(&self.ast, self.code))
    }

    fn structure(&self) -> Structure {
        let mut structure = Structure::default();
        let mut pending = vec![self.code.0];
        while let Some(id) = pending.pop() {
            match *self.ast.expr(id) {
                Expr::Constant(ref v) => structure.push_labelled("constant", v),
                // The body's `x` during a call is what a writer spells `x@1`.
                Expr::Parameter(..) | Expr::Location(_) | Expr::Function(_) => {
                    structure.push_labelled("name", self.part(id).text());
                }
                Expr::Op(op, e1, e2) => {
                    structure.push(op.symbol());
                    pending.extend([e2, e1]);
                }
                Expr::Apply(e1, e2) => {
                    structure.push("apply");
                    pending.extend([e2, e1]);
                }
                Expr::Assign(x, e, rest) => {
                    structure.push("assign");
                    pending.extend([rest, e, x]);
                }
                Expr::Return(_, e, rest) => {
                    structure.push("return");
                    pending.extend([rest, e]);
                }
                Expr::Empty => structure.push("empty"),
                Expr::With(location, e) => {
                    structure.push_labelled("with", self.ast.names.text(location));
                    pending.push(e);
                }
            }
        }
        structure
    }

    fn denoted(&self) -> Option<Returned> {
        self.value().map(Returned::Value)
    }

    fn rules(&self, _: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        let no_rule = |why: &str| Err(Unmet::Condition(why.to_owned()));
        let rule = match *self.expr() {
            Expr::Function(f) if self.ast.function(f).is_none() => {
                return no_rule(
                    "no function has this name, and a parameter is written with its location, as `x@1`",
                );
            }
            Expr::Constant(_) | Expr::Function(_) => &E_VAL,
            Expr::Location(_) | Expr::Parameter(..) => &E_VAR,
            Expr::Op(..) => &E_OP,
            Expr::Apply(..) => &E_APP,
            Expr::Assign(..) => &E_ASSIGN,
            Expr::Return(..) => &E_RETURN,
            Expr::Empty => return no_rule("a block must return"),
            Expr::With(..) => return no_rule("`with` appears only in small steps"),
        };
        Ok(vec![rule])
    }

    /// Each arm is one rule.
    fn apply(
        &self,
        rule: &'static Rule,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<Answer, Unmet> {
        let (v, after) = match *self.expr() {
            Expr::Constant(_) | Expr::Function(_) if rule == &E_VAL => {
                (self.value().ok_or(Unmet::Premise)?, Rc::clone(&start.state))
            }
            Expr::Location(_) | Expr::Parameter(..) if rule == &E_VAR => {
                let (_, v) = self.look_up(&start.state)?;
                (v, Rc::clone(&start.state))
            }
            Expr::Op(op, e1, e2) if rule == &E_OP => {
                let (v1, state) = self.part(e1).prove(&start.state, premises)?;
                let (v2, state) = self.part(e2).prove(&state, premises)?;
                match op {
                    BinaryOp::Equal => (Value::Bool(v1 == v2), state),
                    BinaryOp::NotEqual => (Value::Bool(v1 != v2), state),
                    _ => (premises.compute(&v1, op, &v2)?, state),
                }
            }
            Expr::Apply(e1, e2) if rule == &E_APP => {
                let (f, state) = self.part(e1).prove(&start.state, premises)?;
                let (v2, state) = self.part(e2).prove(&state, premises)?;
                self.call(&f, v2, state, premises)?
            }
            Expr::Assign(x, e, rest) if rule == &E_ASSIGN => {
                let (v1, mut state) = self.part(e).prove(&start.state, premises)?;
                let (location, _) = self.part(x).look_up(&state)?;
                Rc::make_mut(&mut state).insert(location, v1);
                self.part(rest).prove(&state, premises)?
            }
            Expr::Return(_, e, _) if rule == &E_RETURN => self.part(e).prove(&start.state, premises)?,
            _ => return Err(Unmet::foreign_rule()),
        };
        Ok(Answer::of(&v, &after))
    }

    fn may_omit_state(&self) -> bool {
        true
    }
}

impl Written {
    pub(super) fn whole(ast: Ast, root: ExprId) -> Phrase {
        Phrase::new(Written { ast: Rc::new(ast), code: Code(root, None) })
    }

    fn expr(&self) -> &Expr {
        self.ast.expr(self.code.0)
    }

    fn part(&self, id: ExprId) -> Written {
        Written { ast: Rc::clone(&self.ast), code: self.code.part(id) }
    }

    /// The value that it is. A function as a value is its name.
    fn value(&self) -> Option<Value> {
        match self.expr() {
            Expr::Constant(v) => Some(v.clone()),
            Expr::Function(f) => Some(Value::Function(self.ast.names.text(*f).to_owned().into())),
            _ => None,
        }
    }

    /// The value and the state that are written for the premise about this term.
    fn prove(self, state: &State, premises: &mut dyn Premises) -> Result<(Value, State), Unmet> {
        let answer = premises.prove(&Phrase::new(self), &Start::default().with_state(state))?;
        Ok((answer.value()?, answer.state))
    }

    /// `ℓ` and `σ(ℓ)`, if this term is a location `ℓ`.
    fn look_up(&self, state: &State) -> Result<(String, Value), Unmet> {
        let name = self.text();
        match (self.expr(), state.get(&name)) {
            (Expr::Location(_) | Expr::Parameter(..), Some(v)) => Ok((name, v.clone())),
            _ => Err(Unmet::Condition(format!("needs `{name}` to be a location in the store"))),
        }
    }

    /// The third premise of `E-App`. The writer may pick any location that is not in use.
    fn call(
        &self,
        f: &Value,
        v: Value,
        mut state: State,
        premises: &mut dyn Premises,
    ) -> Result<(Value, State), Unmet> {
        let Some(function) = self.ast.function_of(f) else {
            return Err(Unmet::Condition(format!(
                "needs a function on the left, and that gives {}",
                f.brief()
            )));
        };
        let parameter = self.ast.names.text(function.signature.parameter);
        let number = premises.free_location(parameter, &state);
        let location = format!("{parameter}@{number}");
        Rc::make_mut(&mut state).insert(location.clone(), v);

        let body = Written { ast: Rc::clone(&self.ast), code: Code(function.body, Some(number)) };
        let (result, mut state) = body.prove(&state, premises)?;
        Rc::make_mut(&mut state).remove(&location);
        Ok((result, state))
    }
}
