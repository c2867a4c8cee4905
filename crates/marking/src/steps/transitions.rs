//! The steps that the rules allow, and how a written configuration compares with where they end.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use whilst_core::execute::{Cursor, Job};
use whilst_core::{Bindings, Halt, Limit, Rule};

use crate::fault::state_text;
use crate::read::{Part, Reader, Side};
use crate::rule_names::cited;
use crate::{Fault, FaultKind, Problem};

/// How many configurations are searched for the end of steps that were skipped.
const LOOKAHEAD: usize = 300;

/// The size of an integer in a search. Squaring at each step would otherwise make one take hours.
const SEARCH_INTEGER_BITS: u64 = 1 << 16;

/// A term or a state counts as one more configuration for each time that it is this large.
const TYPICAL_SIZE: usize = 256;

/// One step that the rules allow.
#[derive(Clone)]
pub(super) struct Transition<'p> {
    pub(super) from: Cursor<'p>,
    pub(super) choice: usize,
    pub(super) axiom: &'static Rule,
    pub(super) to: Cursor<'p>,
}

/// The steps from a configuration. If there are none, the reason, in words that follow "this": "is final".
pub(super) type Transitions<'p> = Result<Vec<Transition<'p>>, String>;

impl Transition<'_> {
    /// If the step may give a variable any value, the one that gives it the value that `side` has.
    pub(super) fn toward(mut self, side: &Side) -> Self {
        if let Some(x) = self.to.guessed()
            && let Some(value) = side.state.known().and_then(|state| state.get(&x))
        {
            self.to = self.to.assuming(&Bindings::from([(x, value.clone())]));
        }
        self
    }
}

/// The job for the steps of a search through up to `most` configurations. No one step may cost more than all of that.
pub(super) fn search_job<'j>(problem: &'j Problem<'_>, inputs: &'j Bindings, most: usize) -> Job<'j> {
    let mut job = problem.job(inputs);
    job.limits.integer_bits = job.limits.integer_bits.min(SEARCH_INTEGER_BITS);
    job.limits.fuel = job.limits.fuel.min(most as u64);
    job
}

impl Reader<'_> {
    pub(super) fn transitions<'p>(&self, from: &Cursor<'p>) -> Result<Transitions<'p>, Limit> {
        let no_inputs = Bindings::new();
        let job = self.problem.job(&no_inputs);
        let mut transitions = Vec::new();
        let mut why_none = "is final".to_owned();
        for choice in 0..from.choices() {
            self.visit(1)?;
            match from.step(choice, &job) {
                Ok((axiom, to)) => transitions.push(Transition { from: Rc::clone(from), choice, axiom, to }),
                Err(Halt::Stuck(stuck)) => why_none = format!("is stuck: {}", stuck.message),
                Err(Halt::Diverges) => why_none = "has an expression that never ends".to_owned(),
                Err(Halt::Limit(limit)) => return Err(limit),
            }
        }
        Ok(if transitions.is_empty() { Err(why_none) } else { Ok(transitions) })
    }

    /// Every rule in the tree that justifies a step.
    pub(super) fn rules_of(&self, step: &Transition<'_>) -> Vec<&'static Rule> {
        let why = step.from.why(step.choice, &self.problem.job(&Bindings::new()));
        why.nodes().iter().filter_map(|node| node.rule).collect()
    }

    /// Whether `side` has this `term`, where None is a bare state. A hole fits anything.
    pub(super) fn term_fits(&self, side: &Side, term: Option<&str>) -> Result<bool, Limit> {
        self.visit(term.map_or(0, str::len) / TYPICAL_SIZE)?;
        match (&side.term, term) {
            (Part::Known(written), Some(term)) => self.is_printed_as(written, term),
            (Part::Unknown, _) | (Part::Absent, None) => Ok(true),
            _ => Ok(false),
        }
    }

    pub(super) fn state_fits(&self, side: &Side, state: &Bindings) -> bool {
        match &side.state {
            Part::Known(written) => self.same_state(written, state),
            Part::Unknown => true,
            Part::Absent => false,
        }
    }

    pub(super) fn fits(&self, side: &Side, cursor: &Cursor<'_>) -> Result<bool, Limit> {
        let state = cursor.state();
        self.visit(state.len() / TYPICAL_SIZE)?;
        Ok(self.state_fits(side, &state) && self.term_fits(side, cursor.term().as_deref())?)
    }

    /// The nearest configuration beyond the `first` steps that `side` is, and how many steps lead to it in all.
    pub(super) fn look_ahead<'p>(
        &self,
        side: &Side,
        first: &[Transition<'p>],
    ) -> Result<Option<(usize, Cursor<'p>)>, Limit> {
        let no_inputs = Bindings::new();
        let job = search_job(self.problem, &no_inputs, LOOKAHEAD);
        let mut queue: VecDeque<(usize, Cursor<'p>)> =
            first.iter().map(|step| (1, Rc::clone(&step.to))).collect();
        let mut seen: FxHashSet<u64> = FxHashSet::default();
        while let Some((steps, cursor)) = queue.pop_front() {
            if self.fits(side, &cursor)? {
                return Ok(Some((steps, cursor)));
            }
            let room = LOOKAHEAD.saturating_sub(seen.len());
            for choice in 0..cursor.choices().min(room) {
                if let Ok((_, next)) = cursor.step(choice, &job)
                    && seen.insert(next.fingerprint())
                {
                    queue.push_back((steps + 1, next));
                }
            }
        }
        Ok(None)
    }

    /// What is wrong with `side`, where `rule` gives `term` and `state`.
    pub(super) fn mismatch(
        &self,
        side: &Side,
        rule: &'static Rule,
        term: Option<&str>,
        state: &Bindings,
    ) -> Result<Option<Fault>, Limit> {
        let cited = cited(rule, self.problem);
        if !self.term_fits(side, term)? {
            let (leaves, expected) = match term {
                Some(term) => ("another term", term.to_owned()),
                None => ("only a state", state_text(state)),
            };
            let message = format!("wrong result: {cited} leaves {leaves}");
            let mut fault = Fault::new(FaultKind::WrongResult, side.term_span, message).expecting(&expected);
            if let Some(written) = side.term.known() {
                fault = fault.comparing(&written.text, &expected);
            }
            return Ok(Some(fault.against(rule)));
        }
        if !self.state_fits(side, state) {
            let difference = side.state.known().and_then(|written| self.difference(written, state));
            let difference = difference.as_deref().unwrap_or("the state is missing");
            let message = format!("wrong state after {cited}: {difference}");
            let fault = Fault::new(FaultKind::WrongState, side.state_span, message);
            return Ok(Some(fault.expecting(&state_text(state)).against(rule)));
        }
        Ok(None)
    }

    /// A configuration as it would be typed.
    pub(super) fn configuration_text(&self, term: Option<&str>, state: &Bindings) -> String {
        match term {
            Some(term) if self.problem.language.notation.stores => format!("<{term}, {}>", state_text(state)),
            Some(term) => term.to_owned(),
            None => state_text(state),
        }
    }
}
