//! Right answers for a language that no dialect implements.
//!
//! An exam usually gets its right answers by parsing a program and running the dialect's evaluator. A course that
//! has constructs of its own gives an [`Oracle`] in place of that. It is asked about trees, so it needs no parser.

use whilst_core::signature::Signature;
use whilst_core::{Bindings, Tree, Value};

use crate::Ending;

/// Says what the programs of some language do.
pub trait Oracle: Send + Sync {
    /// The constructs of the language. Programs show their results by assigning them, so it needs at least
    /// numerals, variables, assignment and sequences. It must have values if and only if the exam's dialect has.
    fn signature(&self) -> Signature;

    /// Every way in which a program of that signature may end, or none if it is not to be asked. A run that takes more
    /// than `fuel` iterations is [`Ending::Endless`].
    fn run(&self, program: &Tree, fuel: u64) -> Vec<Outcome>;
}

/// How one run of a program ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// With a result, stuck, or not at all.
    pub ending: Ending,
    /// The program's value, if the language has values.
    pub value: Option<Value>,
    /// The final store.
    pub store: Bindings,
    /// What it printed.
    pub output: String,
    /// How many iterations of loops it took.
    pub iterations: u64,
}
