//! What a comparison finds: a kind of proof, a state from which the programs differ, or the methods that failed.

use std::collections::BTreeMap;

use whilst_core::Bindings;

use crate::{Attempt, Behaviour, Ending};

/// The answer of [`compare`](crate::compare).
#[derive(Clone, Debug)]
pub enum Equivalence {
    /// They are equivalent.
    Equivalent(Proof),
    /// They are not.
    Different(Box<Difference>),
    /// These methods gave no answer.
    Unknown(Vec<Attempt>),
}

/// Why two programs are equivalent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// They have the same syntax tree.
    SameSyntax,
    /// They have the same control flow over uninterpreted actions and tests.
    Bisimulation,
    /// Symbolic execution gives the same formulas for their results, so no solver was needed.
    SameFormulas,
    /// The solver proved that their results are equal, by unrolling any loops or by invariants for them.
    Smt,
    /// Their loops correspond, and the code in and between the loops was proved equivalent.
    Congruence,
}

/// A state from which two programs were seen to differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// For a law, the phrase that stands for each placeholder.
    pub instance: BTreeMap<String, String>,
    /// The initial state. It has any input as `@in`.
    pub state: Bindings,
    /// What each does from there, with stores cut down to the outputs.
    pub behaviours: [Behaviour; 2],
    /// An ending that only one of them has, and the index of that one.
    pub only: (usize, Ending),
}
