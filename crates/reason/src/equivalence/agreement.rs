//! Testing a pair from one state.

use whilst_core::{Bindings, Program, Value};
use whilst_imp::Expression;

use super::answer::Difference;
use super::question::{Pair, Question};
use crate::search::Claim;
use crate::{Behaviour, Ending};

/// The claim that a pair is equivalent.
pub(super) struct Agreement<'a> {
    pub(super) pair: Pair<'a>,
    pub(super) question: &'a Question,
}

impl Agreement<'_> {
    pub(super) fn observes(&self, name: &str) -> bool {
        name == Expression::RESULT
            || self.question.outputs.as_ref().is_none_or(|outputs| outputs.contains(name))
    }

    /// Leaves in the ending of one `side` only what the question is about.
    fn restrict(&self, side: usize, ending: &mut Ending) {
        if let (Ending::Terminates(value, store), Pair::Expressions(expressions)) = (&mut *ending, self.pair)
        {
            let stored = store.remove(Expression::RESULT);
            *value = stored
                .map(|n| if expressions[side].is_boolean() { Value::Bool(n != Value::ZERO) } else { n });
        }
        if let Ending::Terminates(_, store) | Ending::Stuck(store) = ending {
            store.retain(|name, _| self.observes(name));
        }
    }
}

impl Claim for Agreement<'_> {
    type Refutation = Box<Difference>;

    fn test(
        &self,
        state: &Bindings,
        observe: &mut dyn FnMut(&dyn Program) -> Behaviour,
    ) -> Option<Box<Difference>> {
        let mut behaviours = self.pair.runnable().0.map(observe);
        for (side, behaviour) in behaviours.iter_mut().enumerate() {
            behaviour.endings.iter_mut().for_each(|ending| self.restrict(side, ending));
            behaviour.endings.sort();
            behaviour.endings.dedup();
        }
        let counts = |ending: &&Ending| self.question.small_step || matches!(ending, Ending::Terminates(..));
        let only = (0..2).find_map(|side| {
            let mut endings = behaviours[side].endings.iter().filter(counts);
            endings.find(|ending| behaviours[1 - side].excludes(ending)).map(|ending| (side, ending.clone()))
        })?;
        Some(Box::new(Difference { state: state.clone(), behaviours, only }))
    }
}
