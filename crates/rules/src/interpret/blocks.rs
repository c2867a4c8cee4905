//! The built-in relations on which the rules for blocks and procedures lean.

use std::rc::Rc;

use whilst_core::signature::Kind;
use whilst_core::{Halt, Name, Reason, Slot, Value};

use super::calculation::Calculator;
use super::judgement::State;
use super::registers::{Held, Registers};
use crate::compile::registers::*;
use crate::compile::{Primitive, Register};
use crate::term::{Callee, Declaration, Substitution, Term};

/// Each with whether it is a result.
type Parameters = Vec<(Name, bool)>;

impl Registers {
    /// Does what a primitive says. Tells the clause to go on with, if that is not the next one.
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        site: &mut Calculator<'_, '_>,
    ) -> Result<Option<usize>, Halt> {
        let scoping = site.context.table.settings.scope;
        match primitive {
            Primitive::DeclareVariable => {
                if let (Some(from), Some(value)) =
                    (self.term(NAME).and_then(Term::slot), self.term(VALUE).and_then(Term::value))
                {
                    let to = self.allocate(from.name, value.clone(), site);
                    self.set_term(NAME, Term::variable(to, site.place));
                    self.substitute(&Substitution::of(Declaration::Variable { from, to }, scoping));
                }
            }
            Primitive::DeclareProcedure => {
                if let (Some(Term::Callee(heading)), Some(body)) =
                    (self.term(NAME).cloned(), self.term(VALUE).cloned())
                {
                    // A block that has been entered shows only the name.
                    self.set_term(
                        NAME,
                        Term::Callee(Rc::new(Callee { parameters: Vec::new(), ..(*heading).clone() })),
                    );
                    self.substitute(&Substitution::of(Declaration::Procedure { heading, body }, scoping));
                }
            }
            Primitive::Resume => {
                if let Some(variable @ Term::Variable(..)) = self.term(NAME).cloned() {
                    self.list(OPENED).push(variable);
                }
            }
            Primitive::Arguments => self.list_arguments(site)?,
            Primitive::Next(when_none) => match self.list(TO_DO).pop() {
                Some(item) => self.set_term(ITEM, item),
                None => return Ok(Some(when_none)),
            },
            Primitive::Keep => {
                let value = self.term(VALUE).cloned();
                self.list(DONE).extend(value);
            }
            Primitive::GoTo(clause) => return Ok(Some(clause)),
            Primitive::Call => self.call(site)?,
            Primitive::Enclose => self.enclose(site),
            Primitive::Leave => {
                let mut state = self.take_state();
                self.leave(&mut state);
                self.set_state(STATE, state);
            }
        }
        Ok(None)
    }

    /// Removes from `state` the variables that this rule has declared.
    pub(super) fn leave(&mut self, state: &mut State) {
        while let Some(slot) = self.list(OPENED).pop().as_ref().and_then(Term::slot) {
            Rc::make_mut(state).release(slot);
        }
    }

    /// Whether a call still has results to copy.
    pub(super) fn has_more_to_do(&self) -> bool {
        matches!(&self.0[TO_DO], Held::Terms(terms) if !terms.is_empty())
    }

    fn take_state(&mut self) -> State {
        let state = self.state(STATE);
        self.clear(&[STATE]);
        state
    }

    fn list(&mut self, register: Register) -> &mut Vec<Term> {
        let held = &mut self.0[register];
        loop {
            match held {
                Held::Terms(terms) => return Rc::make_mut(terms),
                _ => *held = Held::Terms(Rc::default()),
            }
        }
    }

    /// Puts a new variable at the lowest free location, or where a written tree has it.
    fn allocate(&mut self, name: Name, value: Value, site: &Calculator<'_, '_>) -> Slot {
        let mut state = self.take_state();
        let store = Rc::make_mut(&mut state);
        let slot =
            match site.context.locations.iter().find(|slot| slot.name == name && store.get(**slot).is_none())
            {
                Some(&written) => {
                    store.put(written, value);
                    written
                }
                None => store.allocate(name, value),
            };
        self.set_state(STATE, state);
        self.list(OPENED).push(Term::variable(slot, site.place));
        slot
    }

    fn substitute(&mut self, substitution: &Substitution) {
        if let Some(body) = self.term(BODY) {
            self.set_term(BODY, substitution.apply(body));
        }
    }

    /// The arguments of the call, from left to right.
    fn arguments(&self) -> Vec<Term> {
        let mut arguments: Vec<Term> = Vec::new();
        let mut rest = self.term(OPERAND);
        while let Some(list) = rest {
            let (others, last) = match list.parts() {
                [others, last] if list.is(Kind::List) => (Some(others), last),
                _ => (None, list),
            };
            arguments.push(last.clone());
            rest = others;
        }
        arguments.reverse();
        arguments
    }

    /// The parameters and the body of the procedure that is called, and the declarations that the body gets.
    fn procedure(&self, site: &Calculator<'_, '_>) -> Result<(Parameters, Term, Substitution), Halt> {
        let Some(Term::Callee(callee)) = self.term(NAME) else { return Err(misfit(site)) };
        match callee.procedure(site.context.table.settings.scope) {
            Some((heading, body, substitution)) => {
                Ok((heading.parameters.clone(), body.clone(), substitution))
            }
            None => {
                let message = format!("no procedure `{}` is in scope", site.context.names.text(callee.name));
                Err(Halt::stuck(Reason::UnboundProcedure, Some(site.rule), site.place, message))
            }
        }
    }

    fn list_arguments(&mut self, site: &Calculator<'_, '_>) -> Result<(), Halt> {
        let (parameters, ..) = self.procedure(site)?;
        let arguments = self.arguments();
        if arguments.len() != parameters.len() {
            return Err(misfit(site));
        }
        for (argument, (_, is_result)) in arguments.into_iter().zip(parameters).rev() {
            if !is_result {
                self.list(TO_DO).push(argument);
            } else if argument.slot().is_none() {
                return Err(misfit(site));
            }
        }
        Ok(())
    }

    fn call(&mut self, site: &mut Calculator<'_, '_>) -> Result<(), Halt> {
        let (parameters, body, mut substitution) = self.procedure(site)?;
        site.meter.call(site.place, substitution.depth.unwrap_or(0))?;

        let assign = site.context.table.grammar.construct(Kind::Assign);
        let mut values = std::mem::take(self.list(DONE)).into_iter();
        for (argument, (name, is_result)) in self.arguments().into_iter().zip(parameters) {
            let given = if is_result { None } else { values.next() };
            let to = self.allocate(
                name,
                given.as_ref().and_then(Term::value).cloned().unwrap_or(Value::ZERO),
                site,
            );
            substitution.declarations.push(Declaration::Variable { from: Slot::global(name), to });
            if is_result {
                self.list(TO_DO)
                    .insert(0, Term::new(assign, vec![argument, Term::variable(to, site.place)], site.place));
            }
        }
        self.set_term(BODY, substitution.apply(&body));
        Ok(())
    }

    /// `S` becomes `begin var x@1; var r@2; S; z := r@2 end`.
    fn enclose(&mut self, site: &Calculator<'_, '_>) {
        let grammar = site.context.table.grammar;
        let Some(mut body) = self.term(BODY).cloned() else { return };
        while let Some(copy) = self.list(TO_DO).pop() {
            body = Term::new(grammar.construct(Kind::Seq), vec![body, copy], site.place);
        }
        while let Some(parameter) = self.list(OPENED).pop() {
            body = Term::new(grammar.open_variable(), vec![parameter, body], site.place);
        }
        self.set_term(BODY, body);
    }
}

fn misfit(site: &Calculator<'_, '_>) -> Halt {
    let message = "the arguments do not fit the procedure's parameters".to_owned();
    Halt::stuck(Reason::TypeError, Some(site.rule), site.place, message)
}
