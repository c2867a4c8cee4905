//! Looking for an instance of a law in which the two sides differ.

use whilst_imp::schema::Schema;

use super::answer::Difference;
use super::claim::EquivalenceClaim;
use super::question::Pair;
use crate::instances::{Instances, MOST_EFFORT, SIMPLEST_INSTANCES, STATES_PER_INSTANCE};
use crate::{Attempt, Tools};

pub(super) struct Law<'a> {
    pub(super) sides: [&'a Schema; 2],
    /// The claim about the sides themselves, which each instance inherits.
    pub(super) claim: &'a EquivalenceClaim<'a>,
    pub(super) tools: &'a Tools<'a>,
}

impl Law<'_> {
    /// Runs many instances from a few states each.
    pub(super) fn refute_by_running(&self) -> Result<Box<Difference>, Attempt> {
        let mut tried = 0;
        let mut effort = 0;
        let difference = self.refute_among(usize::MAX, |claim| {
            if effort >= MOST_EFFORT {
                return None;
            }
            let mut search = claim.search(self.tools);
            let difference = search.few_states(STATES_PER_INSTANCE);
            tried += 1;
            effort += search.effort;
            difference
        });
        difference.ok_or(Attempt::Instances(tried))
    }

    /// Gives the few simplest instances to `refute`, which may take its time.
    pub(super) fn refute_simplest(
        &self,
        refute: impl FnMut(&EquivalenceClaim<'_>) -> Option<Box<Difference>>,
    ) -> Option<Box<Difference>> {
        self.refute_among(SIMPLEST_INSTANCES, refute)
    }

    /// Tries the first `count` of the instances that meet the hypothesis.
    fn refute_among(
        &self,
        count: usize,
        mut refute: impl FnMut(&EquivalenceClaim<'_>) -> Option<Box<Difference>>,
    ) -> Option<Box<Difference>> {
        let hypothesis = self.claim.hypothesis;
        let placeholders = self.sides.iter().flat_map(|side| side.placeholders.values());
        let in_sides = self.sides.iter().flat_map(|side| &side.other_names);
        let in_hypothesis = hypothesis.iter().flat_map(|hypothesis| hypothesis.variables());
        let instances = Instances::new(placeholders, in_sides.chain(in_hypothesis));
        let admitted = instances
            .simplest_first()
            .take_while(|_| self.tools.monitor.check().is_ok())
            .filter(|instance| hypothesis.is_none_or(|hypothesis| hypothesis.admits(instance, self.tools)));

        let are_conditions = Pair::Law(self.sides).are_conditions();
        for instance in admitted.take(count) {
            let [Some(a), Some(b)] = self.sides.map(|side| side.instance(&instance)) else { continue };
            let pair = Pair::Statements([&a, &b]);
            let claim = EquivalenceClaim::new(pair, are_conditions, self.claim.question, hypothesis);
            if let Some(mut difference) = refute(&claim) {
                difference.instance = instance;
                return Some(difference);
            }
        }
        None
    }
}
