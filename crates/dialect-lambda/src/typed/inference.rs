//! The big-step rules as checks on trees that people write.
//!
//! A written term may have locations in it, and is not type-checked: an ill-typed one has no tree anyway.

use std::rc::Rc;

use whilst_core::{Answer, BinaryOp, Phrase, PlainText, Premises, Rule, Start, State, Unmet, Value};
use whilst_syntax::is_name;

use super::ast::{Ast, Code, Expr, ExprId};
use super::print::Subject;
use super::rules::*;

/// The value that is written `text`. What is no constant can only be a function's name.
fn value_of(text: &str) -> Option<Value> {
    Value::parse(text).or_else(|| match text {
        "null" => Some(Value::Null),
        _ => is_name(text).then(|| Value::Function(text.to_owned().into())),
    })
}

/// A term, in one arena with the functions that it may call.
pub(super) struct Written {
    pub(super) ast: Ast,
    pub(super) root: ExprId,
}

impl Phrase for Written {
    fn text(&self) -> String {
        self.text_of(Code(self.root, None))
    }

    fn rules(&self, _: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        let no_rule = |why: &str| Err(Unmet::Condition(why.to_owned()));
        Ok(vec![match *self.ast.expr(self.root) {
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
        }])
    }

    fn apply(&self, _: &'static Rule, start: &Start, premises: &mut dyn Premises) -> Result<Answer, Unmet> {
        let source = |id| Code(id, None);
        let (v, after) = match *self.ast.expr(self.root) {
            Expr::Location(_) => (self.held(self.root, &start.state)?.1.clone(), Rc::clone(&start.state)),
            Expr::Op(op, e1, e2) => {
                let (v1, state) = self.prove(source(e1), &start.state, premises)?;
                let (v2, state) = self.prove(source(e2), &state, premises)?;
                match op {
                    BinaryOp::Equal => (Value::Bool(v1 == v2), state),
                    BinaryOp::NotEqual => (Value::Bool(v1 != v2), state),
                    _ => (premises.compute(&v1, op, &v2)?, state),
                }
            }
            Expr::Apply(e1, e2) => {
                let (f, state) = self.prove(source(e1), &start.state, premises)?;
                let (v2, state) = self.prove(source(e2), &state, premises)?;
                self.call(&f, v2, state, premises)?
            }
            Expr::Assign(x, e, rest) => {
                let (v1, mut state) = self.prove(source(e), &start.state, premises)?;
                let (location, _) = self.held(x, &state)?;
                Rc::make_mut(&mut state).insert(location, v1);
                self.prove(source(rest), &state, premises)?
            }
            Expr::Return(_, e, _) => self.prove(source(e), &start.state, premises)?,
            _ => return Ok(Answer { value: Some(self.text()), state: Rc::clone(&start.state) }),
        };
        Ok(Answer::of(&v, &after))
    }

    fn may_omit_state(&self) -> bool {
        true
    }
}

impl Written {
    fn text_of(&self, code: Code) -> String {
        PlainText::of(&Subject(&self.ast, code))
    }

    /// The value and the state that are written for the premise about `code`.
    fn prove(&self, code: Code, state: &State, premises: &mut dyn Premises) -> Result<(Value, State), Unmet> {
        let answer = premises.prove(&self.text_of(code), &Start::default().with_state(state))?;
        Ok((answer.value.as_deref().and_then(value_of).ok_or(Unmet::Premise)?, answer.state))
    }

    /// `ℓ` and `σ(ℓ)`.
    fn held<'s>(&self, location: ExprId, state: &'s State) -> Result<(String, &'s Value), Unmet> {
        let name = self.text_of(Code(location, None));
        match (self.ast.expr(location), state.get(&name)) {
            (Expr::Location(_), Some(v)) => Ok((name, v)),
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
        let function = self.ast.function_of(f).ok_or_else(|| {
            Unmet::Condition(format!("needs a function on the left, and that gives {}", f.brief()))
        })?;
        let parameter = self.ast.names.text(function.signature.parameter);
        let number = premises.free_location(parameter, &state);
        let location = format!("{parameter}@{number}");
        Rc::make_mut(&mut state).insert(location.clone(), v);
        let (result, mut state) = self.prove(Code(function.body, Some(number)), &state, premises)?;
        Rc::make_mut(&mut state).remove(&location);
        Ok((result, state))
    }
}
