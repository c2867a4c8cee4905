//! What the metavariables of one use of a rule stand for, and matching and building terms with those.

use std::rc::Rc;

use whilst_core::{Slot, Span, Value};

use super::context::Context;
use super::judgement::State;
use crate::compile::{Pattern, Register};
use crate::syntax::{Class, Sort};
use crate::term::Term;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) enum Held {
    #[default]
    Nothing,
    Term(Term),
    State(State),
    /// Only the rules for blocks and calls have these.
    Terms(Rc<Vec<Term>>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Registers(pub(super) Vec<Held>);

impl Registers {
    pub(super) fn new(count: usize) -> Registers {
        Registers(std::iter::repeat_with(Held::default).take(count).collect())
    }

    pub(super) fn term(&self, register: Register) -> Option<&Term> {
        match &self.0[register] {
            Held::Term(term) => Some(term),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn set_term(&mut self, register: Register, term: Term) {
        self.0[register] = Held::Term(term);
    }

    /// The compiler has seen to it that the register has a state.
    pub(super) fn state(&self, register: Register) -> State {
        match &self.0[register] {
            Held::State(state) => Rc::clone(state),
            _ => State::default(),
        }
    }

    #[inline(always)]
    pub(super) fn set_state(&mut self, register: Register, state: State) {
        self.0[register] = Held::State(state);
    }

    /// The state that was made last, which is the one that a stuck run shows.
    pub(super) fn latest_state(&self) -> Option<State> {
        self.0.iter().rev().find_map(|held| match held {
            Held::State(state) => Some(Rc::clone(state)),
            _ => None,
        })
    }

    pub(super) fn clear(&mut self, registers: &[Register]) {
        for &register in registers {
            self.0[register] = Held::Nothing;
        }
    }

    /// Whether `term` has the shape of `pattern`. Its parts go into the registers that the pattern binds.
    pub(super) fn matches(&mut self, pattern: &Pattern, term: &Term, context: &Context<'_>) -> bool {
        match pattern {
            Pattern::Bind(register, class) => {
                self.set_term(*register, term.clone());
                class.is_none_or(|class| is_of_class(term, class, context.table.grammar.has_values))
            }
            Pattern::Same(register) => self.term(*register) == Some(term),
            Pattern::Constant(value) => term.value() == Some(value),
            Pattern::Variable(name) => term.slot().is_some_and(|slot| context.names.text(slot.name) == name),
            Pattern::Form(construct, parts) => {
                let is_same_construct = term.form().is_some_and(|own| own.index == construct.index);
                is_same_construct
                    && parts
                        .iter()
                        .zip(term.parts())
                        .all(|(pattern, part)| self.matches(pattern, part, context))
            }
        }
    }

    /// The term that a `template` stands for. What is new in it is said to be at `place`. None only for an `r` that is a state.
    #[inline]
    pub(super) fn build(&self, template: &Pattern, place: Span, context: &Context<'_>) -> Option<Term> {
        match template {
            Pattern::Same(register) | Pattern::Bind(register, _) => self.term(*register).cloned(),
            Pattern::Constant(value) => Some(Term::Constant(value.clone())),
            Pattern::Variable(name) => Some(Term::variable(Slot::global(context.names.find(name)?), place)),
            Pattern::Form(construct, parts) => {
                let parts: Option<Vec<Term>> =
                    parts.iter().map(|part| self.build(part, place, context)).collect();
                Some(Term::new(construct, parts?, place))
            }
        }
    }
}

/// In a language that `has_values`, any phrase is an expression and a statement alike.
fn is_of_class(term: &Term, class: Class, has_values: bool) -> bool {
    match class {
        Class::Name => term.slot().is_some(),
        Class::Value => term.value().is_some(),
        Class::Truth => matches!(term, Term::Constant(Value::Bool(_))),
        // A string that is printed goes by the rules of a numeral.
        Class::Integer => matches!(term, Term::Constant(Value::Int(_) | Value::Text(_))),
        _ if has_values => term.sort() != Sort::Signal,
        Class::Statement => term.sort() == Sort::Statement,
        Class::Arithmetic => term.sort() == Sort::Number,
        Class::Boolean => term.sort() == Sort::Truth,
        _ => matches!(term.sort(), Sort::Number | Sort::Truth | Sort::List),
    }
}
