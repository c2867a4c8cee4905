//! Looking for an initial state that refutes a claim, by running the programs. This is property-based testing.
//!
//! Take the claim that `y := x * x` and `y := x + x` are equivalent. It survives `x = 0`, and `x = 1` refutes it. A
//! state that refutes a claim is then shrunk, since `x = 1` teaches more than the `x = -4711` that a solver may suggest.

mod states;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use whilst_core::{Bindings, Division, INPUT, Int, Limits, Program, Settings, Value};

use crate::replay::{Behaviour, RunLength};
use crate::smt::Model;
use crate::{Attempt, Text, Tools};
pub(crate) use states::LARGEST_SMALL_NUMBER;
use states::{STATES, States};

/// The iterations and configurations that one round of states may take in all.
const MOST_EFFORT: u64 = 500_000;

/// How many numbers are mixed with the values that are no numbers: 0, 1 and -1.
const NUMBERS_AMONG_OTHERS: usize = 3;

/// How many numbers a quick search uses: 0, 1, -1 and 2.
const NUMBERS_IN_QUICK_SEARCH: usize = 4;

/// How many numbers shrinking tries for each variable: those from -2 to 2.
const NUMBERS_IN_SHRINKING: usize = 5;

/// Shrinking also tries half of a number that has more bits than this.
const BITS_NOT_WORTH_HALVING: u64 = 2;

const MOST_SHRINKING_RUNS: usize = 200;

/// How many unfinished runs are looked at again, and for how many a proof of divergence is tried. Each proof is
/// a whole search for invariants.
const MOST_REVISITED_STATES: usize = 32;
const MOST_PROOFS_OF_DIVERGENCE: usize = 4;

/// A claim about all initial states.
pub(crate) trait Claim {
    type Refutation;

    /// Tells whether this `state` refutes the claim. `run(i)` is what program number `i` does from there.
    fn test(&self, state: &Bindings, run: &mut dyn FnMut(usize) -> Behaviour) -> Option<Self::Refutation>;
}

pub(crate) struct Search<'a, C> {
    claim: &'a C,
    programs: &'a [&'a dyn Program],
    /// The variables that a state gives a value.
    pub(crate) names: &'a BTreeSet<String>,
    pub(crate) tools: &'a Tools<'a>,
    /// The numbers to try, the simplest first.
    numbers: Vec<Value>,
    /// What else a variable can hold. None is no value at all.
    pub(crate) other_values: Vec<Option<Value>>,
    /// States to try after the small ones.
    pub(crate) suggested: Vec<Bindings>,
    /// What `havoc` gives. If this is empty, it gives the numbers near 0.
    havoc_values: Vec<Int>,
    /// The iterations and configurations that runs have taken since this was last set to 0.
    pub(crate) effort: u64,
    /// The states from which some run hit a limit.
    unfinished: Vec<Bindings>,
}

impl<'a, C: Claim> Search<'a, C> {
    /// A search over the variables `names`, with small numbers and those near the numerals of `programs`.
    pub(crate) fn new(
        claim: &'a C,
        names: &'a BTreeSet<String>,
        programs: &'a [&'a dyn Program],
        settings: &Settings,
        tools: &'a Tools<'a>,
    ) -> Self {
        Search {
            claim,
            programs,
            names,
            tools,
            numbers: states::numbers_to_try(programs, settings),
            other_values: Vec::new(),
            suggested: Vec::new(),
            havoc_values: Vec::new(),
            effort: 0,
            unfinished: Vec::new(),
        }
    }

    /// Tries many small states: first those that give each variable a number, and then those with other values too.
    pub(crate) fn small_states(&mut self) -> Result<C::Refutation, Attempt> {
        let mut rounds = vec![self.first_numbers(self.numbers.len())];
        if !self.other_values.is_empty() {
            rounds.push([self.other_values.clone(), self.first_numbers(NUMBERS_AMONG_OTHERS)].concat());
        }

        let most_effort = self.most_effort();
        let mut tried = BTreeSet::new();
        for values in rounds {
            self.effort = 0;
            let suggested = std::mem::take(&mut self.suggested);
            for state in States::new(self.names, &values).chain(suggested) {
                if self.effort > most_effort || self.tools.monitor.check().is_err() {
                    break;
                }
                // A program that reads no input has only one run worth making, and that may be long.
                let length = if tried.is_empty() { RunLength::Long } else { RunLength::Short };
                if tried.insert(state.clone())
                    && let Some(refutation) = self.try_state(state, length)
                {
                    return Ok(refutation);
                }
            }
        }
        Err(Attempt::Search { states: tried.len() as u64, unfinished: self.unfinished.len() as u64 })
    }

    /// A user who has set the fuel gets that much for each state of the grid.
    fn most_effort(&self) -> u64 {
        let fuel = self.tools.limits.fuel;
        if fuel == Limits::default().fuel {
            MOST_EFFORT
        } else {
            MOST_EFFORT.max(fuel.saturating_mul(STATES as u64))
        }
    }

    /// Tries only `count` states: half from the start of the grid, and half at random.
    pub(crate) fn few_states(&mut self, count: usize) -> Option<C::Refutation> {
        let values = [self.first_numbers(NUMBERS_IN_QUICK_SEARCH), self.other_values.clone()].concat();
        let smallest = States::new(self.names, &values).take(count / 2);
        let random = States::new(self.names, &values).skip(STATES).take(count / 2);
        smallest.chain(random).find_map(|state| self.try_state(state, RunLength::Short))
    }

    fn first_numbers(&self, count: usize) -> Vec<Option<Value>> {
        self.numbers.iter().take(count).cloned().map(Some).collect()
    }

    /// The refutation from what the solver suggests, if that gives one.
    pub(crate) fn try_model(&mut self, model: Model, length: RunLength) -> Option<C::Refutation> {
        self.havoc_values = model.chosen;
        let refutation = self.try_state(model.state, length);
        self.havoc_values.clear();
        refutation
    }

    /// Goes back to the runs that hit a limit. `prove(i, state)` tries to prove that program number `i` never ends
    /// from there, and gives the recurrent set that shows it.
    pub(crate) fn by_divergence(
        &self,
        mut prove: impl FnMut(usize, &Bindings) -> Option<Text>,
    ) -> Option<C::Refutation> {
        let mut proofs_tried = 0;
        for state in self.unfinished.iter().take(MOST_REVISITED_STATES) {
            // A proof is worth trying only where it would settle the matter, so first pretend that there is one.
            if self.test_with_divergence(state, |_| Some(Text::default())).is_none() {
                continue;
            }
            if let Some(refutation) = self.test_with_divergence(state, |index| prove(index, state)) {
                return Some(refutation);
            }
            proofs_tried += 1;
            if proofs_tried == MOST_PROOFS_OF_DIVERGENCE {
                break;
            }
        }
        None
    }

    /// Tests the claim, and asks `prove` about each program that hits a limit before any of its executions ends.
    fn test_with_divergence(
        &self,
        state: &Bindings,
        mut prove: impl FnMut(usize) -> Option<Text>,
    ) -> Option<C::Refutation> {
        self.claim.test(state, &mut |index| {
            let seen = Behaviour::of(self.programs[index], state, &[], RunLength::Short, self.tools);
            let may_diverge = !seen.complete && seen.endings.is_empty();
            if may_diverge && let Some(recurrent_set) = prove(index) {
                return Behaviour::diverging(recurrent_set);
            }
            seen
        })
    }

    /// The refutation from `state`, or from a simpler one, if `state` gives one.
    fn try_state(&mut self, state: Bindings, length: RunLength) -> Option<C::Refutation> {
        let refutation = self.test(&state, length)?;
        Some(self.shrink(state, refutation))
    }

    /// Gives one variable after another a simpler value, for as long as the claim stays refuted.
    fn shrink(&mut self, mut state: Bindings, mut refutation: C::Refutation) -> C::Refutation {
        let mut runs = 0;
        let mut has_shrunk = true;
        while has_shrunk {
            has_shrunk = false;
            for name in self.names.iter().filter(|&name| name != INPUT) {
                for value in self.simpler_values(state.get(name)) {
                    if runs >= MOST_SHRINKING_RUNS {
                        return refutation;
                    }
                    runs += 1;

                    let mut simpler = state.clone();
                    simpler.insert(name.clone(), value);
                    if let Some(found) = self.test(&simpler, RunLength::Short) {
                        state = simpler;
                        refutation = found;
                        has_shrunk = true;
                        break;
                    }
                }
            }
        }
        refutation
    }

    /// The smallest numbers that come before `value`, and half of it.
    fn simpler_values(&self, value: Option<&Value>) -> Vec<Value> {
        let smallest = self.numbers.iter().take(NUMBERS_IN_SHRINKING);
        let mut simpler: Vec<Value> = smallest.take_while(|&small| Some(small) != value).cloned().collect();
        if let Some(Value::Int(n)) = value
            && n.bits() > BITS_NOT_WORTH_HALVING
            && let Some((half, _)) = n.div_rem(&Int::from(2), Division::Truncate)
        {
            simpler.push(Value::Int(half));
        }
        simpler
    }

    pub(crate) fn has_finished_all_runs(&self) -> bool {
        self.unfinished.is_empty()
    }

    /// Tests the claim from one state, and notes the effort and whether a limit was hit.
    pub(crate) fn test(&mut self, state: &Bindings, length: RunLength) -> Option<C::Refutation> {
        let mut all_finished = true;
        let refutation = self.claim.test(state, &mut |index| {
            let behaviour =
                Behaviour::of(self.programs[index], state, &self.havoc_values, length, self.tools);
            self.effort += behaviour.effort + state.len() as u64;
            all_finished &= behaviour.complete;
            behaviour
        });
        if !all_finished {
            self.unfinished.push(state.clone());
        }
        refutation
    }
}
