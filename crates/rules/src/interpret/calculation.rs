//! Working out the numbers in a rule, and the value of a plain expression.
//!
//! To calculate `x + 1` gives what the rules of expressions would prove, and is many times quicker.

use whilst_core::signature::Kind;
use whilst_core::{BinaryOp, Connective, Halt, Meter, Rule, Slot, Span, Store, Unset, Value, deep};

use super::context::Context;
use super::registers::{Held, Registers};
use crate::compile::Formula;
use crate::syntax::Operator;
use crate::term::Term;

/// The calculations of one use of a rule.
pub(super) struct Calculator<'a, 'm> {
    pub(super) context: &'a Context<'a>,
    pub(super) meter: &'a mut Meter<'m>,
    /// The rule that does not apply if one of them has no result.
    pub(super) rule: &'static Rule,
    /// Where its term is.
    pub(super) place: Span,
}

impl Calculator<'_, '_> {
    #[inline(always)]
    pub(super) fn formula(&mut self, formula: &Formula, registers: &Registers) -> Result<Value, Halt> {
        if let Some(value) = at_hand(formula, registers) {
            return Ok(value.clone());
        }
        self.compound(formula, registers)
    }

    /// Whether a condition holds.
    #[inline(always)]
    pub(super) fn test(&mut self, formula: &Formula, registers: &Registers) -> Result<bool, Halt> {
        if let Formula::Operation(left, Operator::Binary(op), right) = formula
            && let (Some(left), Some(right)) = (at_hand(left, registers), at_hand(right, registers))
        {
            match op.quickly(left, right, self.meter) {
                Some(Value::Bool(truth)) => return Ok(truth),
                _ if *op == BinaryOp::Equal => return Ok(left == right),
                _ => {}
            }
        }
        self.compound(formula, registers)?.truth(self.rule, self.place)
    }

    fn compound(&mut self, formula: &Formula, registers: &Registers) -> Result<Value, Halt> {
        match formula {
            Formula::Constant(value) => Ok(value.clone()),
            Formula::Register(register) => {
                Ok(registers.term(*register).and_then(Term::value).cloned().unwrap_or(Value::Null))
            }
            Formula::Read { state, name } => {
                match (&registers.0[*state], registers.build(name, self.place, self.context)) {
                    (Held::State(state), Some(Term::Variable(slot, place))) => {
                        self.read(state, slot, place.0)
                    }
                    _ => Ok(Value::Null),
                }
            }
            Formula::Not(operand) => {
                let operand = self.formula(operand, registers)?;
                Ok(Value::Bool(!operand.truth(self.rule, self.place)?))
            }
            Formula::Operation(left, Operator::Logic(connective), right) => {
                let left = self.formula(left, registers)?;
                if left.truth(self.rule, self.place)? == connective.decided_by() {
                    Ok(left)
                } else {
                    self.formula(right, registers)
                }
            }
            Formula::Operation(left, Operator::Binary(op), right) => {
                let left = self.formula(left, registers)?;
                let right = self.formula(right, registers)?;
                // A rule may compare truth values, which a program cannot.
                match op {
                    BinaryOp::Equal => Ok(Value::Bool(left == right)),
                    BinaryOp::NotEqual => Ok(Value::Bool(left != right)),
                    _ => self.operation(&left, *op, &right, self.place),
                }
            }
            Formula::Join(left, right) => {
                Ok(Value::joined(&self.formula(left, registers)?, &self.formula(right, registers)?))
            }
        }
    }

    /// The value of a `term` that [is plain](Term::is_plain).
    #[inline(always)]
    pub(super) fn plain(&mut self, term: &Term, state: &Store) -> Result<Value, Halt> {
        // Most expressions are one operation on two small numbers.
        if let (Some(construct), [left, right]) = (term.form(), term.parts())
            && let (Some(op), Some(left), Some(right)) =
                (construct.kind.binary_op(), leaf(left, state), leaf(right, state))
            && let Some(value) = op.quickly(left, right, self.meter)
        {
            return Ok(value);
        }
        self.any_plain(term, state)
    }

    fn any_plain(&mut self, term: &Term, state: &Store) -> Result<Value, Halt> {
        match term {
            Term::Constant(value) => Ok(value.clone()),
            Term::Variable(slot, place) => self.read(state, *slot, place.0),
            _ if term.size() < SHALLOW => self.operator(term, state),
            _ => deep(|| self.operator(term, state)),
        }
    }

    fn operator(&mut self, term: &Term, state: &Store) -> Result<Value, Halt> {
        let (Some(construct), [first, rest @ ..]) = (term.form(), term.parts()) else {
            return Ok(Value::Null);
        };
        let place = term.span();
        let left = self.plain(first, state)?;
        match (Operator::of(construct.kind), rest) {
            (Some(Operator::Binary(op)), [second]) => {
                let right = self.plain(second, state)?;
                self.operation(&left, op, &right, place)
            }
            (Some(Operator::Logic(connective)), [second]) => {
                self.connection(left, connective, second, state, place)
            }
            (_, [second]) => Ok(Value::joined(&left, &self.plain(second, state)?)),
            _ if construct.kind == Kind::Not => Ok(Value::Bool(!left.truth(self.rule, place)?)),
            _ => self.operation(&Value::ZERO, BinaryOp::Subtract, &left, place),
        }
    }

    fn connection(
        &mut self,
        left: Value,
        connective: Connective,
        second: &Term,
        state: &Store,
        place: Span,
    ) -> Result<Value, Halt> {
        if left.truth(self.rule, place)? != connective.decided_by() {
            return self.plain(second, state);
        }
        // The right operand cannot change the result, but it may be stuck.
        if !self.context.table.settings.short_circuit {
            self.plain(second, state)?;
        }
        Ok(left)
    }

    fn operation(&mut self, left: &Value, op: BinaryOp, right: &Value, place: Span) -> Result<Value, Halt> {
        op.apply(left, right, &self.context.table.settings, self.meter)
            .map_err(|why| why.at(self.rule, place))
    }

    fn read(&self, state: &Store, slot: Slot, place: Span) -> Result<Value, Halt> {
        match state.get(slot) {
            Some(value) => Ok(value.clone()),
            None if self.context.table.settings.unset == Unset::Zero => Ok(Value::ZERO),
            None => Err(Halt::unbound(self.context.names.text(slot.name), self.rule, place)),
        }
    }
}

/// The value of a formula that needs no work.
#[inline(always)]
fn at_hand<'a>(formula: &'a Formula, registers: &'a Registers) -> Option<&'a Value> {
    match formula {
        Formula::Constant(value) => Some(value),
        Formula::Register(register) => registers.term(*register)?.value(),
        _ => None,
    }
}

/// The value of a constant, or of a variable that has one.
#[inline(always)]
fn leaf<'a>(term: &'a Term, state: &'a Store) -> Option<&'a Value> {
    match term {
        Term::Constant(value) => Some(value),
        Term::Variable(slot, _) => state.get(*slot),
        _ => None,
    }
}

/// A term that is smaller than this cannot use up the stack.
const SHALLOW: u64 = 64;
