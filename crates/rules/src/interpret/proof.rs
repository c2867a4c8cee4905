//! A derivation tree as the search builds it. It is only kept where someone wants to see it.

use std::rc::Rc;

use whilst_core::{Rule, Store, Value, deep};

use crate::term::Term;

/// A judgement that has been proved.
pub(super) struct Proof {
    pub(super) claim: Claim,
    pub(super) result: Option<Term>,
    pub(super) end: Rc<Store>,
}

/// The left side of a judgement, and as much of its proof as there is.
#[derive(Clone)]
pub(super) struct Claim {
    pub(super) term: Term,
    pub(super) start: Rc<Store>,
    pub(super) rule: Option<&'static Rule>,
    pub(super) evidence: Evidence,
}

#[derive(Clone, Default)]
pub(super) struct Evidence {
    /// Each with its place above the bar.
    pub(super) premises: Vec<(usize, Subproof)>,
    /// The first expression that a side condition asks about, in which state, and its value.
    pub(super) side_condition: Option<(Term, Rc<Store>, Value)>,
}

#[derive(Clone)]
pub(super) enum Subproof {
    Proved(Rc<Proof>),
    /// A plain expression in a state. It was only calculated, and is proved if it comes to be drawn.
    Calculated(Term, Rc<Store>),
}

/// Dropping recurses into the premises, so it too must go through `deep`.
impl Drop for Proof {
    fn drop(&mut self) {
        let premises = std::mem::take(&mut self.claim.evidence.premises);
        deep(|| drop(premises));
    }
}
