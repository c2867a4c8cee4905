//! Compiling side conditions. An equation with one unknown side gives that side its value.

use whilst_core::{BinaryOp, INPUT, Value};

use super::clauses::{Action, Formula, Pattern};
use super::emitter::Emitter;
use super::phrases::is_named;
use crate::file::Condition;
use crate::syntax::{Calculation, Metavariable, Operator, State};

impl Emitter {
    /// Compiles a condition if it has all that it needs, and tells whether it had.
    pub(super) fn try_condition(&mut self, condition: &Condition) -> bool {
        self.text = condition.to_string();
        let first_clause = self.clauses.len();
        let is_done = if self.knows(&condition.metavariables()) {
            self.test(condition);
            true
        } else {
            self.try_definition(condition)
        };
        for clause in &mut self.clauses[first_clause..] {
            if let Action::Prove(premise) = &mut clause.action {
                premise.is_side_condition = true;
            }
        }
        is_done
    }

    fn test(&mut self, condition: &Condition) {
        let action = match condition {
            Condition::Holds(calculation) => Action::Test(self.formula(calculation)),
            Condition::SameStates(left, right, is_so) => {
                Action::SameStates(self.state(left), self.state(right), *is_so)
            }
            Condition::SamePhrases(left, right, is_so) => {
                Action::Match(self.template(left), self.template(right), *is_so)
            }
            Condition::IsFree(name, phrase, is_so) => {
                Action::IsFree(self.template(name), self.template(phrase), *is_so)
            }
            Condition::HasValue(name, state, is_so) => {
                Action::HasValue(self.template(name), self.state(state), *is_so)
            }
            Condition::AnyInteger(_) => return,
        };
        self.emit(action);
    }

    fn try_definition(&mut self, condition: &Condition) -> bool {
        match condition {
            Condition::Holds(Calculation::Operation(left, Operator::Binary(BinaryOp::Equal), right)) => {
                self.try_input(left, right) || self.try_value(left, right) || self.try_value(right, left)
            }
            Condition::SameStates(left, right, true) => {
                self.try_state(left, right) || self.try_state(right, left)
            }
            Condition::SamePhrases(left, right, true) => {
                let (unknown, known) =
                    if self.knows(&left.metavariables()) { (right, left) } else { (left, right) };
                if !self.knows(&known.metavariables()) {
                    return false;
                }
                let built = self.template(known);
                let pattern = self.pattern(unknown);
                self.emit(Action::Match(pattern, built, true));
                true
            }
            _ => false,
        }
    }

    fn try_value(&mut self, defined: &Calculation, value: &Calculation) -> bool {
        let Calculation::Metavariable(defined) = defined else { return false };
        if !self.knows(&value.metavariables()) {
            return false;
        }
        let value = self.formula(value);
        // In expression WHILE, `σ(x) = v` also says that `x` has a value. Another rule is for one that has none.
        if self.is_built_in
            && let Formula::Read { state, name } = &value
        {
            self.emit(Action::HasValue(name.clone(), *state, true));
        }
        let register = self.bind(&defined.name);
        self.emit(Action::Let(Pattern::Bind(register, Some(defined.class)), value));
        true
    }

    fn try_state(&mut self, defined: &State, state: &State) -> bool {
        if !defined.updates.is_empty() || !self.knows(&state.metavariables()) {
            return false;
        }
        let register = self.state(state);
        self.alias(&defined.base.name, register);
        true
    }

    /// `s(@in) = n · I`. From here on, `s` is the state that has only `I` left to read.
    fn try_input(&mut self, left: &Calculation, right: &Calculation) -> bool {
        if let (Calculation::Read(state, name), Calculation::Join(first, rest)) = (left, right)
            && let (Calculation::Metavariable(number), Calculation::Metavariable(rest)) = (&**first, &**rest)
            && is_named(name, INPUT)
        {
            let from = self.register(&state.base);
            let action =
                Action::Input { from, to: self.bind(&state.base.name), number: self.bind(&number.name) };
            self.emit(action);
            self.bind(&rest.name);
            return true;
        }
        false
    }

    /// `n ∈ ℤ`, for an `n` that nothing else gives a value.
    pub(super) fn guess(&mut self, integer: &Metavariable) {
        self.text = Condition::AnyInteger(integer.clone()).to_string();
        let mut least: Vec<Formula> = Vec::new();
        let mut most: Vec<Formula> = Vec::new();
        for condition in self.conditions.clone() {
            let Some((op, bound)) = comparison_of(integer, &condition) else { continue };
            if !self.knows(&bound.metavariables()) {
                continue;
            }
            let bound = self.formula(bound);
            let beyond = |op: BinaryOp| {
                Formula::Operation(
                    Box::new(bound.clone()),
                    Operator::Binary(op),
                    Box::new(Formula::Constant(Value::from(1))),
                )
            };
            match op {
                BinaryOp::GreaterOrEqual => least.push(bound),
                BinaryOp::Greater => least.push(beyond(BinaryOp::Add)),
                BinaryOp::LessOrEqual => most.push(bound),
                BinaryOp::Less => most.push(beyond(BinaryOp::Subtract)),
                _ => {}
            }
        }
        let register = self.bind(&integer.name);
        self.emit(Action::Guess { register, least, most });
    }
}

/// A `condition` as `integer op bound`, if it is such a comparison either way round.
fn comparison_of<'c>(
    integer: &Metavariable,
    condition: &'c Condition,
) -> Option<(BinaryOp, &'c Calculation)> {
    let Condition::Holds(Calculation::Operation(left, Operator::Binary(op), right)) = condition else {
        return None;
    };
    let is_it =
        |side: &Calculation| matches!(side, Calculation::Metavariable(own) if own.name == integer.name);
    let turned = match op {
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::LessOrEqual => BinaryOp::GreaterOrEqual,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterOrEqual => BinaryOp::LessOrEqual,
        _ => return None,
    };
    if is_it(left) { Some((*op, right)) } else { is_it(right).then_some((turned, left)) }
}
