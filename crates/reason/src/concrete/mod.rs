//! Assertions and programs in one state, worked out without a solver.

mod quantifiers;
mod sample;
mod value;

pub(crate) use sample::{Sampler, fit};
pub(crate) use value::{Evaluator, Numbers};
