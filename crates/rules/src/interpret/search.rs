//! The search for a proof, with a stack of its own, so that no rule set can overflow the real one.
//!
//! All the rules that fit a goal are tried side by side. Those that ask for the same premise wait for it together, so it
//! is proved once. Only where they ask for different things is there a choice, and that is left to the caller.

use std::rc::Rc;

use whilst_core::signature::Kind;
use whilst_core::{Halt, Ignored, Meter, Rule, Stack, Store};

use super::agenda::{About, Agenda, Instances, Subject, Waiting};
use super::context::{Context, JUDGEMENT_BYTES};
use super::failure::{Dropped, Failure, Missed, Verdict, unhandled};
use super::instance::Instance;
use super::judgement::{Answer, Goal, State};
use super::proof::{Claim, Proof, Subproof};
use super::round::{Round, Way};
use crate::file::Relation;
use crate::syntax::Sort;
use crate::term::Term;

/// Few waiting judgements keep a state, so no more than this is counted for one.
const LARGEST_KEPT_STATE: u64 = 1024;

/// The search looks for a goal that needs itself once its stack is this deep.
const SUSPICIOUS_DEPTH: usize = 8;

type Searched = Result<(), Box<Failure>>;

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
    Choose(Rc<(Subject, Vec<Way>)>),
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
            Next::Choose(choice) => choice.1.len(),
            _ => 1,
        }
    }

    /// Exchanges the current state with `store`. At a choice each way has its own, and `store` gets a copy of the first.
    pub(super) fn swap_state(&mut self, store: &mut Store) {
        match &mut self.next {
            Next::Prove(Goal { state, .. })
            | Next::Return(Answer { state, .. })
            | Next::Done(Answer { state, .. }) => {
                std::mem::swap(Rc::make_mut(state), store);
            }
            Next::Choose(choice)
                if let Some(Way::Prove(Goal { state, .. }, _) | Way::Conclude(Answer { state, .. }, _)) =
                    choice.1.first() =>
            {
                store.clone_from(state);
            }
            _ => {}
        }
    }

    /// Goes on until fuel has been used, so that the caller can look for a repeat, or up to a choice, or to the end.
    /// If it is at a choice, it only makes that.
    pub(super) fn advance(
        &mut self,
        choice: usize,
        context: &Context<'_>,
        meter: &mut Meter<'_>,
    ) -> Searched {
        let fuel_before = meter.fuel_used();
        loop {
            match std::mem::replace(&mut self.next, Next::Failed) {
                Next::Prove(goal) => self.start(goal, context, meter)?,
                Next::Return(answer) => self.hand_back(answer, context, meter)?,
                Next::Choose(choices) => {
                    self.landmark.0 = None;
                    let (subject, ways) = &*choices;
                    return self.take(subject.0.clone(), ways[choice % ways.len()].clone(), context, meter);
                }
                end @ (Next::Done(_) | Next::Failed) => self.next = end,
            }
            if meter.fuel_used() != fuel_before || !matches!(self.next, Next::Prove(_) | Next::Return(_)) {
                return Ok(());
            }
        }
    }

    fn start(&mut self, goal: Goal, context: &Context<'_>, meter: &mut Meter<'_>) -> Searched {
        if self.agenda.depth() >= SUSPICIOUS_DEPTH {
            self.watch_depth(&goal, meter).map_err(|halt| Failure::new(halt, Rc::clone(&goal.state)))?;
        }
        if goal.relation == Relation::Steps && context.table.is_final(&goal.term) {
            self.next = Next::Return(Answer::new(Some(goal.term), goal.state));
            return Ok(());
        }
        let candidates = context.table.candidates(goal.relation, &goal.term);
        let instances: Instances =
            candidates.iter().filter_map(|rule| Instance::start(rule, &goal, context)).collect();

        let Goal { term, state, relation, is_drawn } = goal;
        let about = About {
            term,
            relation,
            dropped: Vec::new(),
            start: is_drawn.0.then(|| Rc::clone(&state)),
            below: Stack::default(),
        };
        if instances.is_empty() {
            return self.fail(about, &[], state, context);
        }
        drop(state);
        self.settle(about, instances, Round::default(), context, meter)
    }

    /// Fails if the stack is too large, or if `goal` can only be proved by proving itself first.
    fn watch_depth(&mut self, goal: &Goal, meter: &Meter<'_>) -> Result<(), Halt> {
        let depth = self.agenda.depth();
        meter.admit_memory(depth as u64 * JUDGEMENT_BYTES)?;
        match self.landmark.0.as_deref() {
            Some((_, earlier)) if earlier == goal => return Err(Halt::Diverges),
            Some(&(start, _)) if depth < 2 * start => {}
            _ => {
                meter.admit_memory(
                    depth as u64 * (JUDGEMENT_BYTES + goal.state.bytes().min(LARGEST_KEPT_STATE)),
                )?;
                self.landmark.0 = Some(Rc::new((depth, goal.clone())));
            }
        }
        Ok(())
    }

    /// Gives `answer` to the rules that wait for it.
    fn hand_back(&mut self, mut answer: Answer, context: &Context<'_>, meter: &mut Meter<'_>) -> Searched {
        if self.landmark.0.as_ref().is_some_and(|landmark| landmark.0 >= self.agenda.depth()) {
            self.landmark.0 = None;
        }
        let Some(Waiting { subject: Ignored(about), mut instances }) = self.agenda.pop() else {
            self.next = Next::Done(answer);
            return Ok(());
        };

        if instances.iter().all(|instance| instance.is_left_by(&answer))
            && let Some(mut first) = instances.drain(..).next()
        {
            if let Some(premise) = first.premise().filter(|_| about.relation == Relation::Big) {
                first.note(premise, &answer);
            }
            let had_nothing_else = first.leave(&mut answer.state);
            let rule = match &answer.redex.0 {
                Some(redex) => Some(redex.axiom),
                None if had_nothing_else => Some(first.compiled.rule),
                None => context.table.rule_named("pass_ns"),
            };
            return self.conclude(about, answer, rule, Some(first), context);
        }

        let mut round = Round::default();
        let mut live = Instances::new();
        for mut instance in instances.into_iter().filter(|instance| !instance.is_left_by(&answer)) {
            match instance.receive(&answer, context) {
                Ok(()) => live.push(instance),
                Err(why) => round.missed.push(Missed { instance, why }),
            }
        }
        drop(answer);
        self.settle(about, live, round, context, meter)
    }

    /// Lets each rule go as far as it can, and then goes the one way that is left, or offers a choice, or fails.
    fn settle(
        &mut self,
        mut about: About,
        instances: Instances,
        mut round: Round,
        context: &Context<'_>,
        meter: &mut Meter<'_>,
    ) -> Searched {
        for instance in instances {
            round.pursue(instance, &about, context, meter)?;
        }
        let Round { mut ways, missed, .. } = round;
        if ways.is_empty() {
            let state = missed.last().and_then(|missed| missed.instance.registers.latest_state());
            return self.fail(about, &missed, state.unwrap_or_default(), context);
        }

        if about.term.form().is_some_and(|construct| context.table.is_changed(construct)) {
            about.dropped.extend(
                missed
                    .iter()
                    .map(|missed| Dropped { compiled: missed.instance.compiled, at: missed.instance.at }),
            );
        }
        drop(missed);
        if ways.len() == 1
            && let Some(only) = ways.pop()
        {
            return self.take(about, only, context, meter);
        }
        self.next = Next::Choose(Rc::new((Ignored(about), ways.into_vec())));
        Ok(())
    }

    fn take(&mut self, about: About, way: Way, context: &Context<'_>, meter: &mut Meter<'_>) -> Searched {
        match way {
            Way::Conclude(answer, _) if answer.is_throw() && !self.agenda.has_handler() => {
                let rule =
                    context.table.candidates(about.relation, &about.term).first().map(|first| first.rule);
                let mut failure = Failure::new(unhandled(&about.term, rule), answer.state);
                failure.claim = about.claim(None, None);
                Err(failure)
            }
            Way::Conclude(answer, instance) => {
                self.conclude(about, answer, Some(instance.compiled.rule), Some(instance), context)
            }
            Way::Prove(goal, instances) => {
                if instances
                    .iter()
                    .any(|instance| instance.premise().is_some_and(|premise| premise.pays_fuel))
                {
                    meter
                        .iterate(about.term.span())
                        .map_err(|halt| Failure::new(halt, Rc::clone(&goal.state)))?;
                }
                self.agenda.wait(Waiting { subject: Ignored(about), instances }, context);
                self.next = Next::Prove(goal);
                Ok(())
            }
        }
    }

    fn conclude(
        &mut self,
        mut about: About,
        mut answer: Answer,
        rule: Option<&'static Rule>,
        instance: Option<Instance>,
        context: &Context<'_>,
    ) -> Searched {
        if let Some(instance) = &instance {
            context.note_use(instance.compiled.rule);
        }
        answer.proof.0 = None;
        let mut claim = about.claim(rule, instance);
        while let Some(mut proved) = claim {
            context.keep(&answer.state).map_err(|halt| Failure::new(halt, Rc::clone(&answer.state)))?;
            proved
                .evidence
                .premises
                .extend(answer.proof.0.take().map(|inner| (usize::MAX, Subproof::Proved(inner))));
            answer.proof.0 = Some(Rc::new(Proof {
                claim: proved,
                result: answer.term.clone(),
                end: Rc::clone(&answer.state),
            }));
            claim = about.below.pop().map(|outer| outer.0);
        }
        self.next = Next::Return(answer);
        Ok(())
    }

    /// No rule applies. That ends the search, unless the cause is an exception for which a handler waits.
    fn fail(&mut self, mut about: About, missed: &[Missed], state: State, context: &Context<'_>) -> Searched {
        let verdict =
            Verdict { term: &about.term, relation: about.relation, missed, dropped: &about.dropped, context };
        let (halt, is_built_in) = verdict.halt();
        let mut instance =
            missed.iter().map(|missed| &missed.instance).max_by_key(|instance| instance.at).cloned();

        let is_exception = matches!(&halt, Halt::Stuck(stuck) if stuck.reason.is_exception());
        if !is_exception || !self.agenda.has_handler() {
            let claim = about.claim(None, instance);
            self.agenda.wait(Waiting { subject: Ignored(about), instances: Instances::new() }, context);
            return Err(Box::new(Failure { halt, state, signal: None, is_built_in, claim }));
        }

        // The rule for a zero divisor is about the statement, and has no premise for the expression.
        while about.term.sort() != Sort::Statement
            && let Some(outer) = self.agenda.pop()
        {
            about = outer.subject.0;
            instance = outer.instances.into_iter().next();
        }
        let throw = Term::new(context.table.grammar.construct(Kind::Throw), Vec::new(), about.term.span());
        let answer = Answer { is_jump: true, ..Answer::new(Some(throw), state) };
        self.conclude(about, answer, context.table.rule_named("fault_ns"), instance, context)
    }

    /// The judgements of the tree that are not proved yet, from the root up.
    pub(super) fn open_claims(&self) -> Vec<Claim> {
        let mut claims = self.agenda.claims();
        if let Next::Prove(goal) = &self.next
            && goal.is_drawn.0
        {
            claims.push(Claim {
                term: goal.term.clone(),
                start: Rc::clone(&goal.state),
                rule: None,
                evidence: Default::default(),
            });
        }
        claims
    }
}
