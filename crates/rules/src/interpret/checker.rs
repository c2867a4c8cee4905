//! Checking one judgement of a written tree. The rule is used as in a run, but its premises come from the tree.

use std::rc::Rc;

use whilst_core::inference::{self, Declared, Phrase, Premises, Returned, Start};
use whilst_core::signature::Kind;
use whilst_core::{Halt, Limit, Meter, Reason, Rule, Slot, Span, Store, Unmet, Value};

use super::context::Context;
use super::endings::endings;
use super::failure::Missed;
use super::instance::{Instance, Miss, Progress};
use super::judgement::{Answer, Goal, State};
use crate::file::Relation;
use crate::term::Term;

/// The iterations and the choices that the side conditions of one judgement may take.
pub(super) const MOST_WORK: u64 = 100_000;

/// The declaration under which a premise is handed its own term. No procedure can be called so.
const OWN_TERM: &str = "(term)";

/// One rule, tried as the reason for one written judgement.
pub(super) struct Check<'a> {
    /// Between terms and the marker's handles to them.
    pub(super) phrase: &'a dyn Fn(&Term) -> Phrase,
    pub(super) term_of: &'a dyn Fn(&Phrase) -> Option<Term>,
    pub(super) rule: &'static Rule,
    pub(super) goal: Goal,
    pub(super) premises: &'a mut dyn Premises,
    pub(super) context: &'a Context<'a>,
    pub(super) meter: Meter<'a>,
    /// The latest reason for which it does not apply.
    pub(super) missed: Option<Missed>,
}

impl Check<'_> {
    pub(super) fn answer(mut self) -> Result<inference::Answer, Unmet> {
        // These two follow any rule of the statement, up to a premise that jumps or a divisor that is 0.
        let (is_pass, is_fault) = (self.rule.name == "pass_ns", self.rule.name == "fault_ns");
        let candidates = self.context.table.candidates(Relation::Big, &self.goal.term).iter();
        let cited = candidates.filter(|candidate| is_pass || is_fault || candidate.rule == self.rule);
        let mut instances: Vec<Instance> =
            cited.filter_map(|candidate| Instance::start(candidate, &self.goal, self.context)).collect();
        loop {
            let mut stops: Vec<(Instance, Progress)> = Vec::new();
            for instance in instances {
                self.pursue(instance, &mut stops)?;
            }
            if is_pass {
                stops.retain(|(_, progress)| matches!(progress, Progress::Asks(_)));
            }
            let (mut instance, goal) = match self.likeliest(stops)? {
                Some((instance, Progress::Asks(goal))) => (instance, goal),
                Some((_, Progress::Concludes(answer))) if !is_fault => return Ok(self.as_written(&answer)),
                _ => return self.refusal(is_fault),
            };

            let mut answer = self.ask(&goal)?;
            if instance.is_left_by(&answer) {
                if !instance.leave(&mut answer.state) && !is_pass {
                    return Err(Unmet::Condition("needs a premise that ends normally".to_owned()));
                }
                return Ok(self.as_written(&answer));
            }
            if let Err(why) = instance.receive(&answer, self.context) {
                return Err(Unmet::Condition(Missed { instance, why }.needs(self.context)));
            }
            instances = vec![instance];
        }
    }

    /// Adds to `stops` each way in which an `instance` comes to a written premise or to its conclusion.
    fn pursue(&mut self, mut instance: Instance, stops: &mut Vec<(Instance, Progress)>) -> Result<(), Unmet> {
        self.meter.iterate(Span::default()).map_err(|_| Unmet::Limit(Limit::Fuel))?;
        match instance.advance(&self.goal.term, self.context, &mut self.meter) {
            Ok(Progress::Guesses(register, values)) => {
                for value in values {
                    self.pursue(instance.with_guess(register, value), stops)?;
                }
            }
            Ok(Progress::Asks(goal))
                if instance.premise().is_some_and(|premise| premise.position.is_none()) =>
            {
                for ending in endings(goal, MOST_WORK, self.context, &mut self.meter) {
                    let mut instance = instance.clone();
                    match ending
                        .map_err(|failure| Miss::Halt(failure.halt))
                        .and_then(|answer| instance.receive(&answer, self.context))
                    {
                        Ok(()) => self.pursue(instance, stops)?,
                        Err(why) => self.miss(instance, why)?,
                    }
                }
            }
            Ok(progress) => stops.push((instance, progress)),
            Err(why) => self.miss(instance, why)?,
        }
        Ok(())
    }

    fn miss(&mut self, instance: Instance, why: Miss) -> Result<(), Unmet> {
        if let Miss::Halt(Halt::Limit(limit)) = why {
            return Err(Unmet::Limit(limit));
        }
        self.missed = Some(Missed { instance, why });
        Ok(())
    }

    /// Where a rule leaves its user a choice, the written states must show which was made. Otherwise there is no telling.
    fn likeliest(&self, mut stops: Vec<(Instance, Progress)>) -> Result<Option<(Instance, Progress)>, Unmet> {
        let is_among = |state: &State, written: Vec<whilst_core::State>| {
            written
                .iter()
                .any(|written| self.context.are_same(state, &Store::of(self.context.names, written)))
        };
        let fits = |(_, progress): &(Instance, Progress)| match progress {
            Progress::Asks(goal) => is_among(&goal.state, self.premises.first_states()),
            Progress::Concludes(answer) => {
                self.premises.last_state().is_none_or(|last| is_among(&answer.state, vec![last]))
            }
            Progress::Guesses(..) => false,
        };
        let term = |(_, progress): &(Instance, Progress)| match progress {
            Progress::Asks(goal) => Some(goal.term.clone()),
            Progress::Concludes(answer) => answer.term.clone(),
            Progress::Guesses(..) => None,
        };

        let has_guessed = self.context.hidden_by.get().is_some() && !self.goal.term.is(Kind::Havoc);
        if stops.iter().any(fits) {
            stops.retain(fits);
            if stops.iter().any(|stop| term(stop) != term(&stops[0])) {
                return Err(Unmet::Limit(Limit::Havoc));
            }
        } else if has_guessed {
            return Err(Unmet::Limit(Limit::Havoc));
        }
        Ok(stops.into_iter().next())
    }

    /// The result that is written for a premise.
    fn ask(&mut self, goal: &Goal) -> Result<Answer, Unmet> {
        let phrase = (self.phrase)(&goal.term);
        let mut start = Start { state: self.bindings(&goal.state), ..Start::default() };
        start.declared.push(Declared::Procedure {
            name: OWN_TERM.into(),
            parameters: Rc::default(),
            body: phrase.clone(),
        });
        let written = self.premises.prove(&phrase, &start)?;

        // A variable that nothing has mentioned so far is not among the names, and would be lost without a word.
        let state = Store::of(self.context.names, &written.state);
        if let Some(stranger) =
            written.state.keys().find(|variable| !self.bindings(&state).contains_key(*variable))
        {
            return Err(Unmet::Condition(format!(
                "has no use for the `{stranger}` in the final state of a premise"
            )));
        }
        let term = match written.returned {
            Some(Returned::Value(value)) => Some(Term::Constant(value)),
            Some(Returned::Phrase(phrase)) => (self.term_of)(&phrase),
            None => None,
        };
        let is_jump = term.as_ref().is_some_and(|term| term.is(Kind::Throw) || term.is(Kind::Halt));
        Ok(Answer { is_jump, ..Answer::new(term, Rc::new(state)) })
    }

    /// What the rule comes to where it cannot go on. For `fault_ns`, a zero divisor is just what it needs.
    fn refusal(&self, is_fault: bool) -> Result<inference::Answer, Unmet> {
        let needs = match &self.missed {
            Some(Missed { instance, why: Miss::Halt(Halt::Stuck(stuck)) })
                if is_fault && stuck.reason == Reason::DivisionByZero =>
            {
                let throw =
                    Term::new(self.context.table.grammar.construct(Kind::Throw), Vec::new(), Span::default());
                return Ok(self.as_written(&Answer::new(
                    Some(throw),
                    instance.registers.latest_state().unwrap_or_default(),
                )));
            }
            _ if is_fault => "needs a divisor that is 0".to_owned(),
            _ if self.rule.name == "pass_ns" => "needs a premise that ends in `throw` or `halt`".to_owned(),
            Some(missed) => missed.needs(self.context),
            None => return Err(Unmet::foreign_rule()),
        };
        Err(Unmet::Condition(needs))
    }

    fn as_written(&self, answer: &Answer) -> inference::Answer {
        let returned = answer.term.as_ref().map(|term| (self.phrase)(term).as_result());
        inference::Answer { returned, state: self.bindings(&answer.state) }
    }

    fn bindings(&self, store: &Store) -> whilst_core::State {
        let names = self.context.names;
        Rc::new(
            store
                .entries(names)
                .map(|(slot, value): (Slot, &Value)| (slot.text(names), value.clone()))
                .collect(),
        )
    }
}
