//! What runs the rules. A driver keeps the tree, the fuel and the context, so that a rule need not mention them.

pub(crate) mod prover;
pub(crate) mod stepper;
