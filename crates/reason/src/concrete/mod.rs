//! Assertions in one concrete state, worked out without a solver.
//!
//! This is how a counterexample is confirmed, and how most false guesses are dropped before the solver hears of them.

mod evaluator;
mod quantifiers;
mod sample;
#[cfg(test)]
mod tests;

pub(crate) use evaluator::{Evaluator, Valuation};
pub(crate) use sample::{Sampler, numerals, satisfy_equations};
