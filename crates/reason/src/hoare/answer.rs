//! What the check of a triple finds.

use whilst_core::{Bindings, Span};

use super::outline::{Line, Purpose};
use crate::{Attempt, Obstacle, Text};

/// The answer of [`verify`](crate::verify), with the reasoning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// Whether the triple is valid.
    pub validity: Validity,
    /// The proof outline. It is empty if the program has a construct without a proof rule here.
    pub outline: Vec<Line>,
    /// The implications that the outline relies on, in its order.
    pub conditions: Vec<Condition>,
    /// The loops that have no invariant, and so were given `true`.
    pub unannotated: Vec<Span>,
}

/// Whether a triple is valid.
#[derive(Clone, Debug)]
pub enum Validity {
    /// Every condition holds or, without an outline, symbolic execution covered every run.
    Valid,
    /// A run breaks it.
    Invalid(Counterexample),
    /// These methods gave no answer.
    Unknown(Vec<Attempt>),
}

/// A run on the reference evaluator that breaks a triple.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// A state in which the precondition is true.
    pub initial: Bindings,
    /// A state in which the program ends from there, and the postcondition is false.
    pub last: Bindings,
}

/// A verification condition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Condition {
    /// What it is for.
    pub purpose: Purpose,
    /// The implication.
    pub formula: Text,
    /// Whether it holds in every state.
    pub status: Status,
}

/// Whether a condition holds in every state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// It does.
    Holds,
    /// In this state its left side is true and its right side is false.
    Fails(Bindings),
    /// In this state its left side is true and its right side divides by zero.
    Undefined(Bindings),
    /// It is not known.
    Undecided(Obstacle),
}
