//! Handing a tree that the search has built to the recorder from which all formats are drawn.

use std::rc::Rc;

use whilst_core::{Halt, Ignored, Meter, Monitor, Recorder, Semantics, Store, Value, deep};

use super::context::Context;
use super::endings::endings;
use super::judgement::{Goal, State};
use super::proof::{Claim, Proof, Subproof};
use crate::file::Relation;
use crate::term::{Shown, Term};

pub(super) struct Drawing<'a, 'p> {
    recorder: &'a Recorder<Shown<'p>>,
    /// A context in which plain expressions are proved by their rules.
    context: Context<'p>,
    semantics: Semantics,
    /// The state that the recorder has come to.
    current: State,
}

impl<'a, 'p> Drawing<'a, 'p> {
    pub(super) fn new(
        recorder: &'a Recorder<Shown<'p>>,
        context: &Context<'p>,
        semantics: Semantics,
        first: State,
    ) -> Self
    where
        'p: 'a,
    {
        let mut context = Context::new(context.table, context.names, context.printer, context.limits);
        context.proves_plain_premises = true;
        Drawing { recorder, context, semantics, current: first }
    }

    pub(super) fn proof(&mut self, proof: &Proof) -> Result<(), Halt> {
        let Proof { claim, result, end } = proof;
        let values = deep(|| self.claim(claim))?;
        let value = result.as_ref().and_then(Term::value).filter(|_| self.semantics == Semantics::BigStep);

        // The side conditions of a variable and of an operation are shown with their values.
        let operator = claim.term.form().and_then(|construct| construct.kind.binary_op());
        match (value, claim.term.slot(), operator, &values[..]) {
            (Some(value), Some(slot), ..)
                if self.context.table.grammar.has_values && claim.start.get(slot).is_some() =>
            {
                self.recorder.holds(slot, value);
            }
            (Some(value), _, Some(op), [left, right]) if self.context.table.has_usual_operators => {
                self.recorder.computes(left, op, right, value);
            }
            _ => {}
        }

        self.move_to(end);
        if let (Some(term), None) = (result, value) {
            self.recorder.leaves(self.context.look().show(term));
        }
        let has_state = self.context.table.grammar.has_values || value.is_none() || claim.start != *end;
        self.recorder.close(value, has_state);
        Ok(())
    }

    /// Opens a judgement and draws the premises that it has. Gives the values of those that have one.
    pub(super) fn claim(&mut self, claim: &Claim) -> Result<Vec<Value>, Halt> {
        let look = self.context.look();
        self.move_to(&claim.start);
        self.recorder.open(|| look.show(&claim.term))?;
        if let Some(rule) = claim.rule {
            self.recorder.cite(rule);
        }

        // A side condition in the first state comes before the premises, so that the states are numbered in order.
        let side_condition = claim
            .evidence
            .side_condition
            .as_ref()
            .filter(|(.., value)| *value != Value::Null && self.semantics == Semantics::BigStep);
        let is_early = side_condition.is_some_and(|(_, state, _)| Rc::ptr_eq(state, &claim.start));
        if let Some((term, _, value)) = side_condition.filter(|_| is_early) {
            self.recorder.means(|| look.show(term), value);
        }

        let mut premises: Vec<&(usize, Subproof)> = claim.evidence.premises.iter().collect();
        premises.sort_by_key(|(position, _)| *position);
        let mut values: Vec<Value> = Vec::new();
        for (index, (_, premise)) in premises.into_iter().enumerate() {
            let Some(proof) = self.proved(premise)? else { continue };
            self.proof(&proof)?;
            values.extend(proof.result.as_ref().and_then(Term::value).cloned());
            if let Some((term, state, value)) =
                side_condition.filter(|(_, state, _)| !is_early && index == 0 && **state == *proof.end)
            {
                self.move_to(state);
                self.recorder.means(|| look.show(term), value);
            }
        }
        Ok(values)
    }

    fn proved(&self, premise: &Subproof) -> Result<Option<Rc<Proof>>, Halt> {
        let (term, state) = match premise {
            Subproof::Proved(proof) => return Ok(Some(Rc::clone(proof))),
            Subproof::Calculated(term, state) => (term.clone(), Rc::clone(state)),
        };
        let goal = Goal { is_drawn: Ignored(true), ..Goal::new(term, state, Relation::Big) };
        let unstopped = Monitor::new();
        match endings(goal, 0, &self.context, &mut Meter::new(self.context.limits, &unstopped)).pop() {
            Some(Ok(answer)) => Ok(answer.proof.0),
            Some(Err(failure)) => Err(failure.halt),
            None => Ok(None),
        }
    }

    /// Tells the recorder how `state` differs from the last one. A rule may go back to an earlier state.
    fn move_to(&mut self, state: &State) {
        if Rc::ptr_eq(state, &self.current) {
            return;
        }
        let (old, new): (&Store, &Store) = (&self.current, state);
        for (slot, _) in old.entries(self.context.names).filter(|&(slot, _)| new.get(slot).is_none()) {
            self.recorder.wrote(slot, None);
        }
        for (slot, value) in
            new.entries(self.context.names).filter(|&(slot, value)| old.get(slot) != Some(value))
        {
            self.recorder.wrote(slot, Some(value));
        }
        self.current = Rc::clone(state);
    }
}
