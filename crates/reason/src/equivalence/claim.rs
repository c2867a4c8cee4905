//! Testing two programs from one state: does one have an ending that the other certainly lacks?
//!
//! `x := 1 or x := 2` can end with `x = 2`, and `x := 1` cannot, so they differ. `abort` gets stuck and
//! `while true do skip` never ends, but that tells them apart only if the question is about small steps.

use std::collections::{BTreeMap, BTreeSet};

use whilst_core::{Bindings, INPUT, OUTPUT, Program, Unset, Value};
use whilst_imp::Expression;

use super::answer::Difference;
use super::hypothesis::Hypothesis;
use super::question::{Pair, Question};
use crate::bisimulation::Observed;
use crate::search::{Claim, Search};
use crate::{Behaviour, Ending, Tools};

/// The claim that two programs are equivalent.
pub(super) struct EquivalenceClaim<'a> {
    pub(super) pair: Pair<'a>,
    programs: [&'a dyn Program; 2],
    /// For each side, whether it is a condition of imp, which leaves 1 or 0 as its result.
    are_conditions: [bool; 2],
    pub(super) question: &'a Question,
    pub(super) hypothesis: Option<&'a Hypothesis>,
    /// The variables that an initial state gives a value.
    pub(super) names: BTreeSet<String>,
}

impl<'a> EquivalenceClaim<'a> {
    pub(super) fn new(
        pair: Pair<'a>,
        are_conditions: [bool; 2],
        question: &'a Question,
        hypothesis: Option<&'a Hypothesis>,
    ) -> Self {
        let programs = pair.programs();
        let mut names: BTreeSet<String> =
            programs.iter().flat_map(|program| program.free_variables()).collect();
        names.remove(Expression::RESULT);
        if programs.iter().any(|program| program.reads()) {
            names.insert(INPUT.to_owned());
        }
        if let Some(hypothesis) = hypothesis {
            names.extend(hypothesis.initial_variables());
        }
        EquivalenceClaim { pair, programs, are_conditions, question, hypothesis, names }
    }

    /// A search for a state that refutes the claim, over all that a variable can hold in this dialect.
    pub(super) fn search<'s>(&'s self, tools: &'s Tools<'s>) -> Search<'s, Self> {
        let settings = self.pair.settings();
        let mut search = Search::new(self, &self.names, &self.programs, settings, tools);
        if settings.unset == Unset::Stuck {
            search.other_values.push(None);
        }
        for truth in [Value::Bool(true), Value::Bool(false)] {
            if self.pair.dialect().can_store(&truth) {
                search.other_values.push(Some(truth));
            }
        }
        search
    }

    /// The runs that a proof must cover. What a run prints can be seen even if it does not terminate.
    pub(super) fn observed(&self) -> Observed {
        if self.question.small_step || self.programs.iter().any(|program| program.prints()) {
            Observed::AllRuns
        } else {
            Observed::TerminatingRuns
        }
    }

    /// Whether the variable of this name is compared. The result, the input and the output always are.
    pub(super) fn is_output(&self, name: &str) -> bool {
        name == Expression::RESULT
            || name.starts_with('@')
            || self.question.outputs.as_ref().is_none_or(|outputs| outputs.contains(name))
    }

    /// Leaves in the behaviour of one `side` only what the question is about.
    fn restrict(&self, side: usize, behaviour: &mut Behaviour) {
        for ending in &mut behaviour.endings {
            if let Ending::Terminates(value, store) = ending
                && let Some(n) = store.remove(Expression::RESULT)
            {
                *value = Some(if self.are_conditions[side] { Value::Bool(n != Value::ZERO) } else { n });
            }
            if let Ending::Terminates(_, store) | Ending::Stuck(store) = ending {
                store.retain(|name, _| self.is_output(name));
            }
        }
        behaviour.endings.sort();
        behaviour.endings.dedup();
    }

    /// Whether an `ending` of one side shows that the `other` side is different.
    fn separates(&self, ending: &Ending, other: &Behaviour) -> bool {
        let is_observed = self.question.small_step
            || matches!(ending, Ending::Terminates(..))
            || are_stuck_with_different_output(ending, other);
        is_observed && other.excludes(ending)
    }
}

/// `print 1; abort` and `print 2; abort` differ even for a big step, though neither terminates.
fn are_stuck_with_different_output(ending: &Ending, other: &Behaviour) -> bool {
    match (ending, &other.endings[..]) {
        (Ending::Stuck(store), [Ending::Stuck(other_store)]) => {
            !other.chose && store.get(OUTPUT) != other_store.get(OUTPUT)
        }
        _ => false,
    }
}

impl Claim for EquivalenceClaim<'_> {
    type Refutation = Box<Difference>;

    fn test(&self, state: &Bindings, run: &mut dyn FnMut(usize) -> Behaviour) -> Option<Box<Difference>> {
        if self.hypothesis.is_some_and(|hypothesis| !hypothesis.allows(state)) {
            return None;
        }
        let mut behaviours = [run(0), run(1)];
        for (side, behaviour) in behaviours.iter_mut().enumerate() {
            self.restrict(side, behaviour);
        }

        for (side, other_side) in [(0, 1), (1, 0)] {
            let other = &behaviours[other_side];
            if let Some(ending) = behaviours[side].endings.iter().find(|ending| self.separates(ending, other))
            {
                let only = (side, ending.clone());
                return Some(Box::new(Difference {
                    instance: BTreeMap::new(),
                    state: state.clone(),
                    behaviours,
                    only,
                }));
            }
        }
        None
    }
}
