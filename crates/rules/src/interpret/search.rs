//! The search for a proof, with a stack of its own, so that no rule set can overflow the real one.
//!
//! All the rules that fit a goal are tried side by side. Those that ask for the same premise wait for it together, so it
//! is proved once. Only where they ask for different things is there a choice, and that is left to the caller.

use std::rc::Rc;

use whilst_core::signature::Kind;
use whilst_core::{Halt, Ignored, Meter, Rule, Store};

use super::agenda::{About, Agenda, Open};
use super::context::{Context, JUDGEMENT_BYTES};
use super::failure::{Dropped, Failure, Verdict, unhandled};
use super::instance::{Instance, Progress};
use super::judgement::{Answer, Goal, State};
use super::proof::{Claim, Evidence, Proof, Subproof};
use super::round::{Round, Way};
use crate::file::Relation;
use crate::syntax::Sort;
use crate::term::Term;

/// Few waiting judgements keep a state, so no more than this is counted for one.
const LARGEST_KEPT_STATE: u64 = 1024;

/// The search looks for a goal that needs itself once its stack is this deep.
const SUSPICIOUS_DEPTH: usize = 8;

/// At first the search pauses at each iteration, so that a repeat is found at once. Later it pauses only at every so many.
const EARLY_ITERATIONS: u64 = 100_000;
const ITERATIONS_PER_PAUSE: u64 = 32;

/// What to do next, or why the search has failed.
type Searched = Result<Next, Box<Failure>>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Search {
    next: Next,
    agenda: Agenda,
    /// A goal that is still being proved with no choice since, and the depth at which it started.
    landmark: Ignored<Option<Rc<(usize, Goal)>>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Next {
    Prove(Goal),
    /// Hand this to the judgement that waits for it.
    Return(Answer),
    Choose(Rc<Vec<Way>>),
    Done(Answer),
    Failed,
}

impl Search {
    pub(super) fn new(goal: Goal) -> Search {
        Search { next: Next::Prove(goal), agenda: Agenda::default(), landmark: Ignored(None) }
    }

    pub(super) fn answer(&self) -> Option<&Answer> {
        match &self.next {
            Next::Done(answer) => Some(answer),
            _ => None,
        }
    }

    /// In how many ways it can go on.
    pub(super) fn choices(&self) -> usize {
        match &self.next {
            Next::Choose(ways) => ways.len(),
            _ => 1,
        }
    }

    /// Exchanges the current state with `store`. At a choice each way has its own, and `store` gets a copy of the first.
    pub(super) fn swap_state(&mut self, store: &mut Store) {
        match &mut self.next {
            Next::Prove(goal) => std::mem::swap(Rc::make_mut(&mut goal.state), store),
            Next::Return(answer) | Next::Done(answer) => {
                std::mem::swap(Rc::make_mut(&mut answer.state), store)
            }
            Next::Choose(ways) => match ways.first().map(|way| &way.progress) {
                Some(Progress::Asks(goal)) => store.clone_from(&goal.state),
                Some(Progress::Concludes(answer)) => store.clone_from(&answer.state),
                _ => {}
            },
            Next::Failed => {}
        }
    }

    /// Goes on until fuel has been used, so that the caller can look for a repeat, or up to a choice, or to the end.
    /// If it is at a choice, it only makes that.
    pub(super) fn advance(
        &mut self,
        choice: usize,
        context: &Context<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Box<Failure>> {
        let pause_at =
            meter.fuel_used() + if meter.fuel_used() < EARLY_ITERATIONS { 1 } else { ITERATIONS_PER_PAUSE };
        let mut round = Round::new(context, meter);
        let mut next = std::mem::replace(&mut self.next, Next::Failed);
        if let Next::Choose(ways) = &next {
            next = self.choose(ways[choice % ways.len()].clone(), &mut round)?;
        } else {
            while round.meter.fuel_used() < pause_at {
                next = match next {
                    Next::Prove(goal) => self.start(goal, &mut round)?,
                    Next::Return(answer) => self.hand_back(answer, &mut round)?,
                    _ => break,
                };
            }
        }
        self.next = next;
        self.agenda.pause();
        Ok(())
    }

    fn choose(&mut self, way: Way, round: &mut Round<'_, '_>) -> Searched {
        self.landmark.0 = None;
        if let Some(open) = self.agenda.top() {
            open.instances = way.instances;
        }
        self.follow(way.progress, round)
    }

    fn start(&mut self, goal: Goal, round: &mut Round<'_, '_>) -> Searched {
        let table = round.context.table;
        if self.agenda.depth() >= SUSPICIOUS_DEPTH {
            self.watch_depth(&goal, round.meter)
                .map_err(|halt| Failure::new(halt, Rc::clone(&goal.state)))?;
        }
        if goal.relation == Relation::Steps && table.is_final(&goal.term) {
            return Ok(Next::Return(Answer::new(
                Some(goal.term).filter(|term| !term.is(Kind::Skip)),
                goal.state,
            )));
        }
        let candidates = table.candidates(goal.relation, &goal.term);
        if let [only] = candidates
            && let Some(instance) = Instance::start(only, &goal, round.context)
            && !goal.is_drawn.0
        {
            return self.start_only_rule(instance, goal, round);
        }
        let mut instances: Vec<Instance> = Vec::with_capacity(candidates.len());
        instances.extend(candidates.iter().filter_map(|rule| Instance::start(rule, &goal, round.context)));

        let Goal { term, state, relation, is_drawn } = goal;
        let start = is_drawn.0.then(|| Rc::clone(&state));
        let has_rule = !instances.is_empty();
        self.agenda.push(Open::new(term, relation, start, instances));
        if !has_rule {
            return self.fail(state, round);
        }
        // Only the rules must hold the state now, or it could not change in place.
        drop(state);
        self.settle(round)
    }

    /// The same for a goal that has one rule. Most are assignments, which are done before they need a place on the agenda.
    fn start_only_rule(&mut self, mut instance: Instance, goal: Goal, round: &mut Round<'_, '_>) -> Searched {
        let Goal { term, state, relation, .. } = goal;
        drop(state);
        match instance.advance(&term, round.context, round.meter) {
            Ok(Progress::Concludes(answer)) if !answer.is_jump => {
                round.context.note_use(instance.compiled.rule);
                Ok(Next::Return(answer))
            }
            Ok(progress) => {
                self.agenda.push(Open::new(term, relation, None, vec![instance]));
                if matches!(progress, Progress::Guesses(..)) {
                    self.settle(round)
                } else {
                    self.follow(progress, round)
                }
            }
            Err(why) => {
                self.agenda.push(Open::new(term, relation, None, Vec::new()));
                round.miss(instance, why)?;
                self.settle(round)
            }
        }
    }

    /// Fails if the stack is too large, or if `goal` can only be proved by proving itself first.
    fn watch_depth(&mut self, goal: &Goal, meter: &Meter<'_>) -> Result<(), Halt> {
        let depth = self.agenda.depth();
        meter.admit_memory(depth as u64 * JUDGEMENT_BYTES)?;
        match self.landmark.0.as_deref() {
            Some((_, earlier)) if earlier == goal => return Err(Halt::Diverges),
            Some(&(start, _)) if depth < 2 * start => {}
            _ => {
                let each = JUDGEMENT_BYTES + goal.state.bytes().min(LARGEST_KEPT_STATE);
                meter.admit_memory(depth as u64 * each)?;
                self.landmark.0 = Some(Rc::new((depth, goal.clone())));
            }
        }
        Ok(())
    }

    /// Gives `answer` to the rules that wait for it.
    fn hand_back(&mut self, answer: Answer, round: &mut Round<'_, '_>) -> Searched {
        if self.landmark.0.as_ref().is_some_and(|landmark| landmark.0 >= self.agenda.depth()) {
            self.landmark.0 = None;
        }
        if self.agenda.top().is_some_and(|open| open.lets_pass(&answer)) {
            self.agenda.pop();
            return Ok(Next::Return(answer));
        }
        let Some(Open { instances, .. }) = self.agenda.top() else { return Ok(Next::Done(answer)) };
        if instances.iter().all(|instance| instance.is_left_by(&answer)) {
            return self.jump(answer, round.context);
        }

        let mut index = 0;
        while let Some(instance) = instances.get_mut(index) {
            if instance.is_left_by(&answer) {
                instances.remove(index);
            } else if let Err(why) = instance.receive(&answer, round.context) {
                round.miss(instances.remove(index), why)?;
            } else {
                index += 1;
            }
        }
        drop(answer);
        self.settle(round)
    }

    /// Ends the top judgement by the jump or the signal that its premise has ended in.
    #[cold]
    fn jump(&mut self, mut answer: Answer, context: &Context<'_>) -> Searched {
        let Some(Open { about, instances }) = self.agenda.top() else { return Ok(Next::Done(answer)) };
        let Some(first) = instances.first_mut() else { return Ok(Next::Failed) };
        if let Some(premise) = first.premise().filter(|_| about.0.relation == Relation::Big) {
            first.note(premise, &answer);
        }
        let had_nothing_else = first.leave(&mut answer.state);
        let rule = match &answer.redex.0 {
            Some(redex) => Some(redex.axiom),
            None if had_nothing_else => None,
            None => context.table.rule_named("pass_ns"),
        };
        self.conclude(answer, rule, context)
    }

    /// Lets the rules of the top judgement go as far as they can. Then it goes the one way that is left, or offers a choice, or fails.
    fn settle(&mut self, round: &mut Round<'_, '_>) -> Searched {
        let Some(open) = self.agenda.top() else { return Ok(Next::Failed) };
        let agreed = round.play(open)?;
        if agreed.is_none() && round.ways.is_empty() {
            let state = round.missed.last().and_then(|missed| missed.instance.registers.latest_state());
            return self.fail(state.unwrap_or_default(), round);
        }

        let About { term, dropped, .. } = &mut open.about.0;
        while let Some(missed) = round.missed.pop() {
            if term.form().is_some_and(|construct| round.context.table.is_changed(construct)) {
                dropped.push(Dropped { compiled: missed.instance.compiled, at: missed.instance.at });
            }
        }
        match agreed {
            Some(progress) => self.follow(progress, round),
            None => Ok(Next::Choose(Rc::new(std::mem::take(&mut round.ways)))),
        }
    }

    /// Does what all the rules of the top judgement need.
    fn follow(&mut self, progress: Progress, round: &mut Round<'_, '_>) -> Searched {
        match progress {
            Progress::Concludes(answer) if answer.is_throw() && !self.agenda.has_handler() => {
                Err(self.uncaught(answer.state, round.context))
            }
            Progress::Concludes(answer) => self.conclude(answer, None, round.context),
            Progress::Asks(goal) => {
                let pays_fuel =
                    |instance: &Instance| instance.premise().is_some_and(|premise| premise.pays_fuel);
                if let Some(open) = self.agenda.top().filter(|open| open.instances.iter().any(pays_fuel)) {
                    round
                        .meter
                        .iterate(open.about.0.term.span())
                        .map_err(|halt| Failure::new(halt, Rc::clone(&goal.state)))?;
                }
                self.agenda.flatten(round.context);
                Ok(Next::Prove(goal))
            }
            // A round goes on from every guess, and so never ends at one.
            Progress::Guesses(..) => Ok(Next::Failed),
        }
    }

    /// The failure of a `throw` in the top judgement, for which no handler waits.
    #[cold]
    fn uncaught(&mut self, state: State, context: &Context<'_>) -> Box<Failure> {
        let Some(Open { about: Ignored(About { term, relation, .. }), .. }) = self.agenda.top() else {
            return Failure::new(Halt::Diverges, state);
        };
        let rule = context.table.candidates(*relation, term).first().map(|first| first.rule);
        Failure::new(unhandled(term, rule), state)
    }

    /// Proves the top judgement: by `other_rule` if there is one, and otherwise by its own.
    fn conclude(
        &mut self,
        mut answer: Answer,
        other_rule: Option<&'static Rule>,
        context: &Context<'_>,
    ) -> Searched {
        let Some(mut open) = self.agenda.pop() else { return Ok(Next::Done(answer)) };
        if let Some(instance) = open.instances.first() {
            context.note_use(instance.compiled.rule);
        }
        answer.proof.0 = None;
        let mut claim = open.claim().map(|own| Claim { rule: other_rule.or(own.rule), ..own });
        while let Some(mut proved) = claim {
            context.keep(&answer.state).map_err(|halt| Failure::new(halt, Rc::clone(&answer.state)))?;
            let last_premise = answer.proof.0.take().map(|inner| (usize::MAX, Subproof::Proved(inner)));
            proved.evidence.premises.extend(last_premise);
            let proof = Proof { claim: proved, result: answer.term.clone(), end: Rc::clone(&answer.state) };
            answer.proof.0 = Some(Rc::new(proof));
            claim = open.about.0.below.pop().map(|outer| outer.0);
        }
        Ok(Next::Return(answer))
    }

    /// No rule for the top judgement applies. That ends the search, unless the cause is an exception for which a handler waits.
    #[cold]
    fn fail(&mut self, state: State, round: &mut Round<'_, '_>) -> Searched {
        let context = round.context;
        let missed = std::mem::take(&mut round.missed);
        let has_handler = self.agenda.has_handler();
        let Some(Open { about: Ignored(about), instances }) = self.agenda.top() else {
            return Ok(Next::Failed);
        };
        let verdict = Verdict {
            term: &about.term,
            relation: about.relation,
            missed: &missed,
            dropped: &about.dropped,
            context,
        };
        let (halt, is_built_in) = verdict.halt();
        // A tree shows the premises of the rule that came nearest.
        instances.extend(missed.into_iter().map(|missed| missed.instance).max_by_key(|instance| instance.at));

        let is_exception = matches!(&halt, Halt::Stuck(stuck) if stuck.reason.is_exception());
        if !is_exception || !has_handler {
            return Err(Box::new(Failure { halt, state, signal: None, is_built_in }));
        }
        let throw = Term::new(context.table.grammar.construct(Kind::Throw), Vec::new(), about.term.span());
        // The rule for a zero divisor is about the statement, and has no premise for the expression.
        while self.agenda.depth() > 1
            && self.agenda.top().is_some_and(|open| open.about.0.term.sort() != Sort::Statement)
        {
            self.agenda.pop();
        }
        let answer = Answer { is_jump: true, ..Answer::new(Some(throw), state) };
        self.conclude(answer, context.table.rule_named("fault_ns"), context)
    }

    /// The judgements of the tree that are not proved yet, from the root up.
    pub(super) fn open_claims(&self) -> Vec<Claim> {
        let mut claims = self.agenda.claims();
        if let Next::Prove(Goal { term, state, is_drawn: Ignored(true), .. }) = &self.next {
            claims.push(Claim {
                term: term.clone(),
                start: Rc::clone(state),
                rule: None,
                evidence: Evidence::default(),
            });
        }
        claims
    }
}
