//! What a judgement is about.

use std::rc::Rc;

use whilst_core::Start;

use crate::read::{Reader, Side, Term};

/// The left side of a judgement.
#[derive(Clone)]
pub(super) struct Goal {
    pub(super) term: Rc<Term>,
    pub(super) start: Start,
}

impl Goal {
    pub(super) fn written(side: &Side, context: &Start) -> Option<Goal> {
        Some(Goal { term: Rc::clone(side.term.known()?), start: context.with_state(side.state.known()?) })
    }

    pub(super) fn is(&self, other: &Goal, reader: &Reader<'_>) -> bool {
        self.term.text == other.term.text && reader.same_state(&self.start.state, &other.start.state)
    }
}
