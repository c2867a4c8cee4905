//! What a judgement is about: its left side, as it is written or as its conclusion needs it.

use std::rc::Rc;

use whilst_core::inference::Start;

use crate::read::{Reader, Side, Term};

/// The left side of a judgement.
#[derive(Clone)]
pub(super) struct Goal {
    pub(super) term: Rc<Term>,
    pub(super) start: Start,
}

impl Goal {
    /// The goal that `side` states, with the declarations of `context`. None if it has a hole.
    pub(super) fn written(side: &Side, context: &Start) -> Option<Goal> {
        Some(Goal { term: Rc::clone(side.term.known()?), start: context.with_state(side.state.known()?) })
    }

    /// Whether the two have the same term and the same state.
    pub(super) fn is(&self, other: &Goal, reader: &Reader<'_>) -> bool {
        self.term.is(&other.term) && reader.same_state(&self.start.state, &other.start.state)
    }
}
