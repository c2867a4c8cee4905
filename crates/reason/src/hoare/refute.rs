//! Finding a run that breaks a triple.
//!
//! There are four places to look: small states, large states, runs that never end, and the states that the solver
//! finds by unrolling the loops. Wherever a state comes from, it counts only once the program has been run from it.

use std::collections::BTreeSet;

use whilst_core::{Bindings, INPUT, Int};

use super::answer::{Counterexample, Validity};
use super::bounded::Violations;
use super::claim::TripleClaim;
use super::large_states::{self, LargeState, LargeStates};
use crate::code::Code;
use crate::concrete::{Evaluator, Sampler};
use crate::replay::RunLength;
use crate::search::Search;
use crate::smt::Model;
use crate::symbolic::{self, Executor};
use crate::{Attempt, Condition, Obstacle, Tools, divergence};

/// Few states satisfy a precondition such as `x = n`, so some are made to: this many with numbers up to 1, as many
/// with numbers up to 2, and so on.
const FITTED_STATES_PER_MAGNITUDE: usize = 4;
const LARGEST_FITTED_MAGNITUDE: i64 = 12;

/// The iterations that one round of runs from large states may take.
const MOST_EFFORT: u64 = 4_000_000;

/// The iterations that any such run is allowed. It counts for as many, since setting it up takes time too.
const LEAST_FUEL: u64 = 2_000;

/// A loop that counts up to an input may follow another that does, or count in halves.
const ITERATIONS_PER_UNIT: u64 = 4;

/// What came of running from some large states.
#[derive(Default)]
struct Round {
    counterexample: Option<Counterexample>,
    runs: u64,
    /// The states whose runs used up their fuel.
    unfinished: Vec<LargeState>,
}

pub(super) struct Refuter<'a> {
    claim: &'a TripleClaim<'a>,
    search: Search<'a, TripleClaim<'a>>,
    has_tried_small_states: bool,
    /// The methods that have found nothing.
    pub(super) attempts: Vec<Attempt>,
}

impl<'a> Refuter<'a> {
    pub(super) fn new(claim: &'a TripleClaim<'a>, tools: &'a Tools<'a>) -> Self {
        Refuter { claim, search: claim.search(tools), has_tried_small_states: false, attempts: Vec::new() }
    }

    /// Tries small states, unless that has been done.
    pub(super) fn small_states(&mut self) -> Option<Counterexample> {
        if self.has_tried_small_states {
            return None;
        }
        self.has_tried_small_states = true;

        // The fitted states have no input, so they are of no use to a program that reads.
        if !self.claim.names.contains(INPUT) {
            self.search.suggested = self.fitted_states();
        }
        match self.search.small_states() {
            Ok(counterexample) => return Some(counterexample),
            Err(attempt) => self.attempts.push(attempt),
        }
        None
    }

    /// Random states that satisfy the equations of the precondition.
    fn fitted_states(&self) -> Vec<Bindings> {
        let code = &self.claim.code;
        let variables = code.visible_globals();
        let conjuncts = code.conjuncts(self.claim.triple.pre);
        let mut sampler = Sampler::new(code, [self.claim.triple.pre]);
        let mut evaluator = Evaluator::new(code);

        let mut states = Vec::new();
        for magnitude in 1..=LARGEST_FITTED_MAGNITUDE {
            for _ in 0..FITTED_STATES_PER_MAGNITUDE {
                let state = sampler.state(&variables, &conjuncts, magnitude, &mut evaluator);
                states.push(code.store(&state, variables.iter().copied()));
            }
        }
        states
    }

    /// Tries the states in which some of the `conditions` fail, and then others with large numbers.
    pub(super) fn large_states(&mut self, conditions: &[Condition]) -> Option<Counterexample> {
        let claim = self.claim;
        let mut maker = LargeStates::new(claim);
        let from_conditions = maker.where_conditions_fail(conditions);
        let from_sizes = large_states::sizes(claim).into_iter().flat_map(|size| maker.of_size(size));
        let mut seen = BTreeSet::new();
        let states = from_conditions.into_iter().chain(from_sizes).filter(|state| seen.insert(state.clone()));

        let linear = self.run_from(states, |size| size.saturating_mul(ITERATIONS_PER_UNIT));
        if linear.counterexample.is_some() {
            return linear.counterexample;
        }
        // Only the runs that take longer than a simple loop would are given the time for nested ones.
        let quadratic = self.run_from(linear.unfinished, |size| size.saturating_mul(size));
        if quadratic.counterexample.is_none() {
            self.attempts.push(Attempt::LargeStates(linear.runs));
        }
        quadratic.counterexample
    }

    /// `iterations` tells how long a run from a state of some size may take.
    fn run_from(
        &mut self,
        states: impl IntoIterator<Item = LargeState>,
        iterations: fn(u64) -> u64,
    ) -> Round {
        let mut round = Round::default();
        self.search.effort = 0;
        for large in states {
            if self.search.effort > MOST_EFFORT || self.search.tools.monitor.check().is_err() {
                break;
            }
            self.search.effort += large.state.len() as u64;
            if !self.claim.precondition_holds(&large.state) {
                continue;
            }
            round.runs += 1;
            self.search.effort += LEAST_FUEL;

            let fuel = iterations(large.size.unsigned_abs()).min(MOST_EFFORT) + LEAST_FUEL;
            let effort_before = self.search.effort;
            let model = Model { state: large.state.clone(), chosen: vec![Int::from(large.size)] };
            round.counterexample = self.search.try_model(model, RunLength::Iterations(fuel));
            if round.counterexample.is_some() {
                break;
            }
            if self.search.effort - effort_before >= fuel {
                round.unfinished.push(large);
            }
        }
        round
    }

    /// For total correctness, looks among the runs that hit a limit for one that provably never ends.
    pub(super) fn divergence(&self) -> Option<Counterexample> {
        if !self.claim.is_total {
            return None;
        }
        let TripleClaim { code, triple, .. } = self.claim;
        self.search.by_divergence(|_, state| {
            divergence::recurrent_set(code, triple.program, state, self.search.tools)
        })
    }

    /// Unrolls the loops further and further. If that covers every run, it counts as a proof only if `may_prove`.
    pub(super) fn unrolling(&mut self, code: &mut Code, may_prove: bool) -> Option<Validity> {
        let monitor = self.search.tools.monitor;
        match symbolic::with_growing_bounds(code, monitor, |executor| self.within_bound(executor, may_prove))
        {
            Ok(validity) => return Some(validity),
            Err(attempt) => self.attempts.push(attempt),
        }
        None
    }

    fn within_bound(
        &mut self,
        executor: &mut Executor<'_>,
        may_prove: bool,
    ) -> Result<Option<Validity>, Obstacle> {
        executor.observes_stuck = self.claim.is_total;
        let violations = Violations::of(executor, self.claim.triple)?;

        // A function that describes a loop calls itself once for each iteration, and then reaches its base case.
        let depth = executor.bound as usize + 1;
        let names = &self.claim.names;
        let tools = self.search.tools;
        let mut solve = |goal| executor.formulas.solve_unfolding(goal, depth, executor.code, names, tools);

        if let Some(model) = solve(violations.certain)? {
            let run = self.search.try_model(model, RunLength::Long).ok_or(Obstacle::Unconfirmed)?;
            return Ok(Some(Validity::Invalid(run)));
        }
        if may_prove && solve(violations.possible)?.is_none() {
            return Ok(Some(Validity::Valid));
        }
        Ok(None)
    }
}
