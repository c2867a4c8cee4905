//! What runs the rules. A driver keeps the goals, trees, fuel and scopes, so that a rule need not mention them.
//!
//! `prover` searches for a big-step proof, `checker` checks a written one, `stepper` takes small steps, and
//! `denotation` applies a meaning. `activation` is what the three that run a program have in common.

mod activation;
pub(crate) mod checker;
pub(crate) mod denotation;
pub(crate) mod prover;
pub(crate) mod stepper;
