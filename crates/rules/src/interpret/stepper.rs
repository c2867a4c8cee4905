//! Small steps by rules. The steps from a configuration are all the ways of proving one.

use std::cell::RefCell;
use std::rc::Rc;

use whilst_core::signature::Kind;
use whilst_core::{
    Config, Derivation, Halt, Ignored, Limit, Limits, Machine, Meter, Monitor, Names, Premise, Reason,
    Recorder, Rule, Semantics, Sink, Slot, SmallStep, Status, Store, Term as _,
};

use super::context::Context;
use super::drawing::Drawing;
use super::endings::{Attempt, endings};
use super::failure::Failure;
use super::instance::Instance;
use super::judgement::{Answer, Goal, Redex, State};
use super::proof::Proof;
use crate::file::Relation;
use crate::term::Term;

/// To count the steps, no more iterations and choices than this are spent, since nothing can stop that work.
/// A step that needs more counts as one, and is worked out when it is taken.
const QUICK_WORK: u64 = 10_000;

pub(crate) struct Stepper<'p> {
    context: Rc<Context<'p>>,
    program: Term,
    /// Whether written steps are checked by it, so that a step which it does not list counts as wrong.
    pub(crate) is_for_marking: bool,
    /// Callers first count the steps from a configuration and then take one, so the latest are kept.
    latest: RefCell<Option<Rc<Steps>>>,
}

struct Steps {
    term: Term,
    state: State,
    all: Vec<Attempt>,
    /// What the loops within them have used.
    fuel: u64,
}

/// The steps from a configuration. Where there are none, it has the one failure that tells why.
pub(super) fn steps(goal: Goal, most: u64, context: &Context<'_>, meter: &mut Meter<'_>) -> Vec<Attempt> {
    let (term, state) = (goal.term.clone(), Rc::clone(&goal.state));
    let is_dead_end = |ending: &Attempt| {
        ending
            .as_ref()
            .is_err_and(|failure| failure.stuck().is_some_and(|stuck| !stuck.reason.stops_all_threads()))
    };
    let hidden_earlier = context.hidden_by.take();
    let (dead_ends, steps): (Vec<Attempt>, Vec<Attempt>) =
        endings(goal, most, context, meter).into_iter().partition(is_dead_end);
    let hidden = context.hidden_by.get();
    context.hidden_by.set(hidden.or(hidden_earlier));
    if !steps.is_empty() {
        return steps;
    }
    // An integer that was not tried might have given a step.
    if let Some(limit) = hidden {
        return vec![Err(Failure::new(Halt::Limit(limit), state))];
    }
    if term.is_own_signal() {
        return vec![Err(Failure::uncaught(&term, state, context))];
    }
    let has_no_reason = |ending: &Attempt| {
        ending
            .as_ref()
            .is_err_and(|failure| failure.stuck().is_some_and(|stuck| stuck.reason == Reason::NoRule))
    };
    dead_ends.into_iter().min_by_key(has_no_reason).into_iter().collect()
}

/// What is left to do after a step. `halt` leaves nothing.
pub(super) fn rest_after(answer: &Answer, context: &Context<'_>) -> Option<Term> {
    if !answer.is_jump {
        return answer.term.clone();
    }
    let skip = context
        .table
        .grammar
        .find(Kind::Skip)
        .filter(|_| context.table.settings.step_rules().ends_in_skip)?;
    Some(Term::new(skip, Vec::new(), Default::default()))
}

/// An endless run has endlessly many steps that do not make its term smaller, so those are the ones that use fuel.
pub(super) fn is_iteration(before: &Term, after: Option<&Term>) -> bool {
    after.is_some_and(|after| after.size() >= before.size())
}

impl<'p> Stepper<'p> {
    pub(crate) fn new(context: &Rc<Context<'p>>, program: &Term) -> Stepper<'p> {
        Stepper {
            context: Rc::clone(context),
            program: program.clone(),
            is_for_marking: false,
            latest: RefCell::new(None),
        }
    }

    fn quick_steps(&self, term: &Term, store: &Store) -> Rc<Steps> {
        if let Some(latest) = self
            .latest
            .borrow()
            .as_ref()
            .filter(|latest| latest.term.is_very(term) && *latest.state == *store)
        {
            return Rc::clone(latest);
        }
        let mut limits = self.context.limits;
        limits.fuel = QUICK_WORK;
        let unstopped = Monitor::new();
        let mut meter = Meter::new(limits, &unstopped);
        let state = Rc::new(store.clone());
        let goal = Goal::new(term.clone(), Rc::clone(&state), Relation::Small);
        let mut all = steps(goal, QUICK_WORK, &self.context, &mut meter);

        // A written step may have chosen an integer that was not tried. Only for a rule like `havoc` can the marker follow it.
        let is_havoc = |ending: &Attempt| ending.as_ref().is_ok_and(|answer| self.havocked(answer).is_some());
        if self.is_for_marking
            && let Some(limit) = self.context.hidden_by.take()
            && !all.iter().any(is_havoc)
        {
            all.push(Err(Failure::new(Halt::Limit(limit), Rc::clone(&state))));
        }
        let found = Rc::new(Steps { term: term.clone(), state, all, fuel: meter.fuel_used() });
        self.latest.replace(Some(Rc::clone(&found)));
        found
    }

    /// The variable to which a step could have given any integer.
    fn havocked(&self, step: &Answer) -> Option<Slot> {
        let Redex { axiom, term } = step.redex.0.as_deref()?;
        let candidates = self.context.table.candidates(Relation::Small, term);
        let compiled = candidates.iter().find(|candidate| std::ptr::eq(candidate.rule, *axiom))?;
        let name = compiled.havocs()?;
        let goal = Goal::new(term.clone(), Rc::clone(&step.state), Relation::Small);
        Instance::start(compiled, &goal, &self.context)?.registers.term(name)?.slot()
    }

    /// The step numbered `choice`, paid for.
    fn chosen(&self, term: &Term, store: &Store, choice: usize, meter: &mut Meter<'_>) -> Attempt {
        let quick = self.quick_steps(term, store);
        let stopped = |halt: Halt| Failure::new(halt, Rc::clone(&quick.state));
        match quick.all.get(choice) {
            Some(Err(failure))
                if matches!(failure.halt, Halt::Limit(Limit::Fuel | Limit::Configurations)) => {}
            Some(_) if quick.fuel > meter.fuel_left() => return Err(stopped(Halt::Limit(Limit::Fuel))),
            Some(ending) => {
                if quick.fuel > 0 {
                    meter.iterated(quick.fuel, term.span());
                }
                return ending.clone();
            }
            None => return Err(stopped(Halt::Diverges)),
        }

        let goal = Goal::new(term.clone(), Rc::clone(&quick.state), Relation::Small);
        let all = steps(goal, self.context.limits.configurations, &self.context, meter);
        if all.len() > quick.all.len() {
            self.context.hidden_by.set(Some(Limit::Configurations));
        }
        all.get(choice).or(all.last()).cloned().unwrap_or_else(|| Err(stopped(Halt::Diverges)))
    }
}

impl Machine for Stepper<'_> {
    /// None beside a bare state.
    type Control = Option<Term>;
    type Label = &'static Rule;

    fn names(&self) -> &Names {
        self.context.names
    }

    fn start(&self) -> Option<Term> {
        Some(self.program.clone())
    }

    /// Without the store it can only tell whether a configuration is final.
    fn status(&self, control: &Option<Term>) -> Status {
        match control {
            Some(term) if !self.context.table.is_final(term) => Status::Choices(1),
            _ => Status::Final(control.as_ref().and_then(Term::value).cloned()),
        }
    }

    fn status_at(&self, control: &Option<Term>, store: &Store) -> Status {
        match (self.status(control), control) {
            (Status::Choices(_), Some(term)) => Status::Choices(self.quick_steps(term, store).all.len()),
            (status, _) => status,
        }
    }

    fn step(
        &self,
        config: &mut Config<Option<Term>>,
        choice: usize,
        meter: &mut Meter<'_>,
    ) -> Result<&'static Rule, Halt> {
        meter.check()?;
        let fuel_before = meter.fuel_used();
        let term = config.control.take().ok_or(Halt::Diverges)?;
        let answer = self.chosen(&term, &config.store, choice, meter).map_err(|failure| {
            config.store.clone_from(&failure.state);
            failure.halt
        })?;
        let Redex { axiom, term: redex } = answer.redex.0.as_deref().ok_or(Halt::Diverges)?;

        let rest = rest_after(&answer, &self.context);
        if meter.fuel_used() == fuel_before && is_iteration(&term, rest.as_ref()) {
            meter.iterate(redex.span())?;
        }
        meter.guessed = self.havocked(&answer).or(meter.guessed);
        config.control = rest;
        config.store.clone_from(&answer.state);
        Ok(axiom)
    }
}

impl SmallStep for Stepper<'_> {
    fn is_bare_state(&self, control: &Option<Term>) -> bool {
        control.is_none()
    }

    fn write(&self, control: &Option<Term>, redex: Option<usize>, sink: &mut dyn Sink) {
        let Some(term) = control else { return };
        let latest = self.latest.borrow().clone().filter(|latest| latest.term.is_very(term));
        let step =
            latest.as_ref().zip(redex).and_then(|(latest, choice)| latest.all.get(choice)?.as_ref().ok());
        match step.and_then(|answer| answer.redex.0.as_ref()) {
            Some(redex) => self.context.look().show_with_redex(term, &redex.term).write(sink),
            None => self.context.look().show(term).write(sink),
        }
    }

    fn justification(
        &self,
        before: &Config<Option<Term>>,
        choice: usize,
        names: &Names,
    ) -> Option<Derivation<'_>> {
        let mut limits: Limits = self.context.limits;
        limits.nodes = u64::MAX;
        let mut context = Context::new(self.context.table, self.context.names, self.context.printer, limits);
        context.guesses.clone_from(&self.context.guesses);

        let first = Rc::new(before.store.clone());
        let goal = Goal {
            is_drawn: Ignored(true),
            ..Goal::new(before.control.clone()?, Rc::clone(&first), Relation::Small)
        };
        limits.fuel = limits.fuel.min(LONGEST_JUSTIFIED);
        let unstopped = Monitor::new();
        let all = steps(goal, QUICK_WORK, &context, &mut Meter::new(limits, &unstopped));
        let answer = all.get(choice)?.as_ref().ok()?;
        let claim = answer.proof.0.as_ref()?.claim.clone();
        let proof = Proof { claim, result: rest_after(answer, &context), end: Rc::clone(&answer.state) };

        let recorder = Recorder::started(names.clone(), &first, limits);
        Drawing::new(&recorder, &context, Semantics::SmallStep, first).proof(&proof).ok()?;
        Some(recorder.finish(Semantics::SmallStep))
    }

    /// [`SmallStep::justification`] has the whole tree.
    fn premise(&self, _: &Option<Term>, _: usize) -> Option<Premise<Option<Term>>> {
        None
    }
}

/// The iterations within one step whose tree is still drawn.
const LONGEST_JUSTIFIED: u64 = 100 * QUICK_WORK;
