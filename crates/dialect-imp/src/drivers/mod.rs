//! What runs the rules. Each driver is written once, and knows no construct's rules.

mod activation;
pub(crate) mod checker;
pub(crate) mod denotation;
mod goals;
pub(crate) mod prover;
pub(crate) mod stepper;
