//! The two sides of a judgement: what is to be proved, and what comes of it.

use std::rc::Rc;

use whilst_core::signature::Kind;
use whilst_core::{Ignored, Rule, Store};

use super::proof::Proof;
use crate::file::Relation;
use crate::term::Term;

/// States are shared until one is changed. So a rule may come back to an old state, and one that does not copies nothing.
pub(super) type State = Rc<Store>;

/// The left side and the arrow.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub(super) term: Term,
    pub(super) state: State,
    pub(super) relation: Relation,
    /// Whether its tree is wanted.
    pub(super) is_drawn: Ignored<bool>,
}

/// The right side.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Answer {
    /// A value, a signal, or what a small step leaves. None beside a bare state.
    pub(super) term: Option<Term>,
    pub(super) state: State,
    /// Whether the term is a built-in `throw` or `halt` on its way out of all that is around it.
    pub(super) is_jump: bool,
    /// For a small step, the axiom at the top of its tree.
    pub(super) redex: Ignored<Option<Rc<Redex>>>,
    pub(super) proof: Ignored<Option<Rc<Proof>>>,
}

pub(super) struct Redex {
    pub(super) axiom: &'static Rule,
    pub(super) term: Term,
}

impl Goal {
    pub(super) fn new(term: Term, state: State, relation: Relation) -> Goal {
        Goal { term, state, relation, is_drawn: Ignored(false) }
    }
}

impl Answer {
    pub(super) fn new(term: Option<Term>, state: State) -> Answer {
        Answer { term, state, is_jump: false, redex: Ignored(None), proof: Ignored(None) }
    }

    pub(super) fn is_throw(&self) -> bool {
        self.is_jump && self.term.as_ref().is_some_and(|term| term.is(Kind::Throw))
    }
}
