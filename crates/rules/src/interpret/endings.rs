//! Every way in which the search for one goal can end.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use whilst_core::execute::RepeatDetector;
use whilst_core::{Halt, Limit, Meter, Store};

use super::context::{Context, JUDGEMENT_BYTES};
use super::failure::Failure;
use super::judgement::{Answer, Goal};
use super::search::Search;

/// After so many iterations a branch lets the others go first, so that an endless one hides no result.
const LONGEST_TURN: u64 = 1_000;
const TURNS_PER_FUEL_LIMIT: u64 = 4;

/// A choice may have thousands of ways. For each choice that a search may meet, it may try this many.
const WAYS_PER_CHOICE: u64 = 5;

pub(super) type Attempt = Result<Answer, Box<Failure>>;

struct Branch {
    search: Search,
    /// The way that it is to take next.
    choice: usize,
    detector: RepeatDetector<Search>,
}

/// The endings in the order in which the rules are written, but slow ones last. After `most` choices, the last is one at a limit.
pub(super) fn endings(goal: Goal, most: u64, context: &Context<'_>, meter: &mut Meter<'_>) -> Vec<Attempt> {
    let start = goal.state.clone();
    let turn = LONGEST_TURN.min(context.limits.fuel / TURNS_PER_FUEL_LIMIT + 1);
    let mut endings: Vec<Attempt> = Vec::new();
    let mut seen: FxHashSet<Search> = FxHashSet::default();
    let mut ways: u64 = 0;
    let mut pending: VecDeque<Branch> = VecDeque::from([Branch::new(Search::new(goal), 0)]);
    while let Some(mut branch) = pending.pop_back() {
        let had_its_turn = match branch.run(turn, context, meter) {
            Ok(had_its_turn) => had_its_turn,
            Err(failure) => {
                let stops_all =
                    matches!(failure.halt, Halt::Limit(limit) if limit.is_external() || limit == Limit::Fuel);
                endings.push(Err(failure));
                if stops_all {
                    break;
                }
                continue;
            }
        };
        let search = &branch.search;
        if had_its_turn {
            pending.push_front(branch);
        } else if let Some(answer) = search.answer() {
            endings.push(Ok(answer.clone()));
        } else if seen.insert(search.clone()) {
            context.has_chosen.set(true);
            ways += search.choices() as u64;
            let is_too_many = seen.len() as u64 > most || ways > most.saturating_mul(WAYS_PER_CHOICE);
            let within_limits =
                meter.admit_memory(ways * (JUDGEMENT_BYTES + start.bytes())).and(meter.check());
            if let Some(halt) =
                is_too_many.then_some(Halt::Limit(Limit::Configurations)).or(within_limits.err())
            {
                endings.push(Err(Failure::new(halt, start)));
                return endings;
            }
            pending.extend((0..search.choices()).rev().map(|choice| Branch::new(search.clone(), choice)));
        }
    }
    // Then every way has come back to a choice that it had made before.
    if endings.is_empty() {
        endings.push(Err(Failure::new(Halt::Diverges, start)));
    }
    endings
}

impl Branch {
    fn new(search: Search, choice: usize) -> Branch {
        Branch { search, choice, detector: RepeatDetector::default() }
    }

    /// Goes on up to the next choice or to the end. Tells whether it has stopped earlier, after `turn` iterations.
    fn run(&mut self, turn: u64, context: &Context<'_>, meter: &mut Meter<'_>) -> Result<bool, Box<Failure>> {
        let end_of_turn = meter.fuel_used().saturating_add(turn);
        loop {
            self.search.advance(std::mem::take(&mut self.choice), context, meter)?;
            if self.search.answer().is_some() || self.search.choices() > 1 {
                return Ok(false);
            }
            // The detector takes the store apart from the rest, so that it can ignore the output.
            let mut store = Store::default();
            self.search.swap_state(&mut store);
            if self.detector.repeats(&self.search, &store) {
                return Err(Failure::new(Halt::Diverges, store.into()));
            }
            self.search.swap_state(&mut store);
            if meter.fuel_used() >= end_of_turn {
                return Ok(true);
            }
        }
    }
}
