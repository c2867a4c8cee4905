//! What the check of a triple finds: a verdict, with the outline that proves it or the run that breaks it.

use whilst_core::{Bindings, Span, Stuck};

use crate::{Attempt, Condition, Line, Text};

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
    /// The invariants and variants of the outline that were not written.
    pub found: Vec<Found>,
    /// Whether the question was total correctness.
    pub is_total: bool,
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
    /// The state in which the run ends or is stuck. It is empty if the run does neither.
    pub last: Bindings,
    /// What goes wrong.
    pub breach: Breach,
}

/// How a run breaks a triple.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breach {
    /// It ends, and the postcondition is false.
    Postcondition,
    /// It gets stuck. For partial correctness, only a failed `assert` counts.
    Stuck(Stuck),
    /// It never ends: a configuration repeats, or else this is proved true each time round.
    Diverges(Option<Text>),
}

/// What was found for a loop that lacked it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// Where the loop is.
    pub place: Span,
    /// Its invariant, if none was written.
    pub invariant: Option<Text>,
    /// Its variant, if it needs one and none was written.
    pub variant: Option<Text>,
}
