//! Looking for a small initial state that refutes a claim.

use std::collections::BTreeSet;

use whilst_core::{Bindings, Division, Int, Limits, Numbers, Program, Settings, Tree, Value};

use crate::replay::{Behaviour, Patience};
use crate::{Attempt, Tools};

/// The states that each of the grid and the random draws contributes.
const STATES: usize = 256;
const MOST_EFFORT: u64 = 500_000;
const MOST_SHRINKING_RUNS: usize = 200;

/// A claim about all initial states.
pub(crate) trait Claim {
    type Refutation;

    /// Runs the programs concerned through `observe`, and tells whether that refutes the claim.
    fn test(
        &self,
        state: &Bindings,
        observe: &mut dyn FnMut(&dyn Program) -> Behaviour,
    ) -> Option<Self::Refutation>;
}

pub(crate) struct Search<'a, C> {
    claim: &'a C,
    pub(crate) names: &'a BTreeSet<String>,
    pub(crate) tools: &'a Tools<'a>,
    /// The numbers to try, simplest first.
    numbers: Vec<Option<Value>>,
    /// What else a variable can hold. None is no value at all.
    pub(crate) oddities: Vec<Option<Value>>,
    effort: u64,
    unfinished: u64,
}

impl<'a, C: Claim> Search<'a, C> {
    /// A search over the variables `names`, with small numbers and those near the numerals of `programs`.
    pub(crate) fn new(
        claim: &'a C,
        names: &'a BTreeSet<String>,
        programs: &[&dyn Program],
        settings: &Settings,
        tools: &'a Tools<'a>,
    ) -> Self {
        let mut numbers: Vec<Int> = (0..=12).flat_map(|n| [n, -n]).skip(1).map(Int::from).collect();
        for n in programs.iter().filter_map(|program| program.tree()).flat_map(numerals).take(20) {
            let near = [-1, 0, 1].map(|offset| &n + &Int::from(offset));
            numbers.extend(near.into_iter().filter(|n| !numbers.contains(n)).collect::<Vec<Int>>());
        }
        numbers.retain(|n| settings.numbers == Numbers::Integers || !n.is_negative());
        let numbers = numbers.into_iter().map(|n| Some(Value::Int(n))).collect();
        Search { claim, names, tools, numbers, oddities: Vec::new(), effort: 0, unfinished: 0 }
    }

    /// Tries many small states: first those that give each variable a number.
    pub(crate) fn small_states(&mut self) -> Result<C::Refutation, Attempt> {
        let mut candidates: Vec<Vec<Option<Value>>> = vec![self.numbers.clone()];
        candidates
            .extend((!self.oddities.is_empty()).then(|| [&self.oddities[..], &self.numbers[..3]].concat()));
        let most_effort = match self.tools.limits.fuel {
            fuel if fuel == Limits::default().fuel => MOST_EFFORT,
            fuel => MOST_EFFORT.max(fuel.saturating_mul(STATES as u64)),
        };
        let (names, mut tried) = (self.names, BTreeSet::new());
        for values in candidates {
            self.effort = 0;
            for state in states(names, &values) {
                if self.effort > most_effort || self.tools.monitor.check().is_err() {
                    break;
                }
                // A program that reads no input has only one run worth making, and that may be long.
                let patience = if tried.is_empty() { Patience::Long } else { Patience::Short };
                if tried.insert(state.clone())
                    && let Some(refutation) = self.try_state(state, patience)
                {
                    return Ok(refutation);
                }
            }
        }
        Err(Attempt::Search { states: tried.len() as u64, unfinished: self.unfinished })
    }

    /// The refutation from `state`, or from a simpler one, if `state` gives one.
    pub(crate) fn try_state(&mut self, mut state: Bindings, patience: Patience) -> Option<C::Refutation> {
        let mut refutation = self.test(&state, patience)?;
        let mut runs = 0;
        loop {
            let mut improved = false;
            for name in self.names {
                for simpler in self.simpler(state.get(name)) {
                    if runs >= MOST_SHRINKING_RUNS {
                        return Some(refutation);
                    }
                    runs += 1;
                    let mut next = state.clone();
                    next.insert(name.clone(), simpler);
                    if let Some(found) = self.test(&next, Patience::Short) {
                        (state, refutation, improved) = (next, found, true);
                        break;
                    }
                }
            }
            if !improved {
                return Some(refutation);
            }
        }
    }

    fn test(&mut self, state: &Bindings, patience: Patience) -> Option<C::Refutation> {
        let mut complete = true;
        let refutation = self.claim.test(state, &mut |program| {
            let behaviour = Behaviour::of(program, state, patience, self.tools);
            self.effort += behaviour.effort + state.len() as u64;
            complete &= behaviour.complete;
            behaviour
        });
        self.unfinished += u64::from(!complete);
        refutation
    }

    /// The smallest numbers before `value`, and half of it.
    fn simpler(&self, value: Option<&Value>) -> Vec<Value> {
        let smallest = self.numbers.iter().flatten().take(5).take_while(|&small| Some(small) != value);
        let large = value.and_then(Value::as_int).filter(|n| n.bits() > 2);
        let half = large.and_then(|n| n.div_rem(&Int::from(2), Division::Truncate));
        smallest.cloned().chain(half.map(|(half, _)| Value::Int(half))).collect()
    }
}

/// Every state over the first few `values`, then random states over all of them: the same ones each time.
fn states<'s>(
    names: &'s BTreeSet<String>,
    values: &'s [Option<Value>],
) -> impl Iterator<Item = Bindings> + 's {
    let size = |width: usize| width.checked_pow(names.len() as u32).filter(|&size| size <= STATES);
    let (width, size) =
        (1..=values.len()).rev().find_map(|width| Some((width, size(width)?))).unwrap_or((1, 1));
    let mut random = fastrand::Rng::with_seed(0);
    (0..size + STATES).map(move |number| {
        let mut digits = number;
        let mut pick = || match number < size {
            true => {
                let digit = digits % width;
                digits /= width;
                digit
            }
            false => random.u32(..values.len() as u32) as usize,
        };
        names.iter().filter_map(|name| Some((name.clone(), values[pick()].clone()?))).collect()
    })
}

fn numerals(tree: Tree) -> BTreeSet<Int> {
    tree.nodes().filter_map(|node| Int::parse(node.text())).collect()
}
