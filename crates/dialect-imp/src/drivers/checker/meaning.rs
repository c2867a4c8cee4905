//! The side conditions `𝒜⟦a⟧s` and `ℬ⟦b⟧s`, and input and output, in a state that someone has written.

use std::rc::Rc;

use whilst_core::inference::Premises;
use whilst_core::{BinaryOp, Connective, INPUT, Input, Name, OUTPUT, State, Text, Unmet, Unset, Value, deep};

use super::term::Term;
use crate::tree::{Expr, ExprId};

/// One evaluation of an expression of `term`.
pub(super) struct Meaning<'a> {
    term: &'a Term,
    premises: &'a mut dyn Premises,
    /// It changes only where the expression takes input.
    pub(super) state: State,
    /// Whether the last operation had a divisor of 0.
    pub(super) divided_by_zero: bool,
}

impl<'a> Meaning<'a> {
    pub(super) fn new(term: &'a Term, state: &State, premises: &'a mut dyn Premises) -> Self {
        Meaning { term, premises, state: Rc::clone(state), divided_by_zero: false }
    }

    pub(super) fn of(&mut self, id: ExprId) -> Result<Value, Unmet> {
        deep(|| self.by_its_parts(id))
    }

    fn by_its_parts(&mut self, id: ExprId) -> Result<Value, Unmet> {
        match self.term.ast()[id] {
            Expr::Number(n) => Ok(self.term.ast().numeral(n).clone()),
            Expr::Bool(t) => Ok(Value::Bool(t)),
            Expr::Variable(x) => self.variable(x),
            Expr::Negate(a) => {
                let n = self.of(a)?;
                self.premises.compute(&Value::ZERO, BinaryOp::Subtract, &n)
            }
            Expr::Binary(op, a1, a2) => {
                let n1 = self.of(a1)?;
                let n2 = self.of(a2)?;
                self.divided_by_zero =
                    matches!(op, BinaryOp::Divide | BinaryOp::Remainder) && n2 == Value::ZERO;
                self.premises.compute(&n1, op, &n2)
            }
            Expr::Not(b) => Ok(Value::Bool(self.of(b)? == Value::Bool(false))),
            Expr::Logic(connective, b1, b2) => self.connection(connective, b1, b2),
            Expr::ResultIs(..) => Err(Unmet::Condition("runs a statement".to_owned())),
            Expr::List(w1, w2) => Ok(Value::joined(&self.of(w1)?, &self.of(w2)?)),
            Expr::NextInput => read(&mut self.state),
        }
    }

    fn variable(&self, x: Name) -> Result<Value, Unmet> {
        let name = self.term.variable(x);
        match self.state.get(&name) {
            Some(value) => Ok(value.clone()),
            None if self.term.settings().unset == Unset::Zero => Ok(Value::ZERO),
            None => Err(Unmet::Condition(format!("needs `{name}` to have a value"))),
        }
    }

    fn connection(&mut self, connective: Connective, b1: ExprId, b2: ExprId) -> Result<Value, Unmet> {
        let t1 = self.of(b1)?;
        if t1 != Value::Bool(connective.decided_by()) {
            return self.of(b2);
        }
        // The right operand cannot change the result, but it may be stuck.
        if !self.term.settings().short_circuit {
            self.of(b2)?;
        }
        Ok(t1)
    }
}

/// Takes the next number of the input out of `state`.
pub(super) fn read(state: &mut State) -> Result<Value, Unmet> {
    let numbers = match state.get(INPUT) {
        Some(Value::Input(input)) => input.numbers(),
        _ => Vec::new(),
    };
    let Some((first, rest)) = numbers.split_first() else {
        return Err(Unmet::Condition(format!("needs a number in `{INPUT}`")));
    };

    let rest: String = rest.iter().map(|n| format!("{n} ")).collect();
    Rc::make_mut(state).insert(INPUT.to_owned(), Value::Input(Input::new(&rest)));
    Ok(Value::Int(first.clone()))
}

/// Adds `more` to the output in `state`.
pub(super) fn print(state: &mut State, more: &str) {
    let output = Rc::make_mut(state).entry(OUTPUT.to_owned()).or_insert_with(|| Value::Text(Text::default()));
    if let Value::Text(text) = output {
        text.push(more);
    }
}
