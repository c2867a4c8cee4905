//! The clauses of a rule that need no proof: tests, definitions and changes of the state.

use std::rc::Rc;

use whilst_core::{Halt, INPUT, OUTPUT, Store};

use super::calculation::Calculator;
use super::registers::Registers;
use crate::compile::{Action, Clause, Pattern, Register};
use crate::term::Term;

impl Registers {
    /// Carries out a clause that needs no proof, and tells whether it holds.
    pub(super) fn holds(&mut self, clause: &Clause, site: &mut Calculator<'_, '_>) -> Result<bool, Halt> {
        let Calculator { context, place, .. } = *site;
        let slot = |name: &Pattern| match name {
            Pattern::Same(register) => self.term(*register)?.slot(),
            _ => self.build(name, place, context)?.slot(),
        };
        Ok(match &clause.action {
            Action::Test(formula) => site.test(formula, self)?,
            Action::Let(pattern, formula) => {
                let value = site.formula(formula, self)?;
                self.matches(pattern, &Term::Constant(value), context)
            }
            Action::Match(pattern, template, is_so) => {
                self.build(template, place, context).is_some_and(|term| self.matches(pattern, &term, context))
                    == *is_so
            }
            Action::SameStates(one, other, is_so) => {
                context.are_same(&self.state(*one), &self.state(*other)) == *is_so
            }
            Action::IsFree(name, phrase, is_so) => {
                let free =
                    self.build(phrase, place, context).map(|term| term.free_variables()).unwrap_or_default();
                slot(name).is_some_and(|slot| free.contains(&slot)) == *is_so
            }
            Action::HasValue(name, state, is_so) => {
                slot(name).is_some_and(|slot| self.state(*state).get(slot).is_some()) == *is_so
            }
            Action::Update { from, to, name, value } => {
                let (Some(slot), value) = (slot(name), site.formula(value, self)?) else {
                    return Ok(false);
                };
                // A variable of imp holds only integers.
                let can_store = context.table.grammar.has_values || value.as_int().is_some();
                if can_store {
                    self.change(*from, *to, clause, |store| store.set(slot, value));
                }
                can_store
            }
            Action::Print { from, to, text } => {
                let text = site.formula(text, self)?.printed();
                let Some(output) = context.names.find(OUTPUT) else { return Ok(false) };
                self.change(*from, *to, clause, |store| store.print(output, &text, site.meter))?;
                true
            }
            Action::Input { from, to, number } => {
                let Some(input) = context.names.find(INPUT) else { return Ok(false) };
                let numbers = context.table.settings.numbers;
                let value = self.change(*from, *to, clause, |store| {
                    store.read(input, numbers, (site.rule, place), site.meter)
                })?;
                self.set_term(*number, Term::Constant(value));
                true
            }
            Action::Prove(_) | Action::Guess { .. } | Action::Primitive(_) => true,
        })
    }

    /// Puts a changed state into `to`. It is a copy only if something still needs the old one.
    fn change<T>(
        &mut self,
        from: Register,
        to: Register,
        clause: &Clause,
        change: impl FnOnce(&mut Store) -> T,
    ) -> T {
        let mut state = self.state(from);
        self.clear(&clause.dead);
        let result = change(Rc::make_mut(&mut state));
        self.set_state(to, state);
        result
    }
}
