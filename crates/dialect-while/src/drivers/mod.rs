//! What runs the rules.

pub(crate) mod prover;
pub(crate) mod stepper;
