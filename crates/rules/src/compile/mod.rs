//! Turning a written rule into a list of things to do, each of which has all that it needs.
//!
//! ```text
//! <S, s> -> s'    <loop n times S, s'> -> s''
//! -------------------------------------------  if A[[a]]s > 0, n = A[[a]]s - 1
//! <loop a times S, s> -> s''
//! ```
//!
//! becomes: match `loop a times S`; find the value of `a` in `s`; test that it is above 0; let `n` be 1 less; prove `S`
//! from `s`; prove the loop from `s'`; conclude with `s''`. Each metavariable is a numbered register.

mod clauses;
mod conditions;
mod emitter;
mod fuel;
mod leaning;
mod liveness;
mod order;
mod phrases;

pub(crate) use clauses::{
    Action, After, Clause, Compiled, Expected, Formula, Pattern, Premise, Primitive, Register,
};
pub(crate) use leaning::{Leaning, registers};
pub(crate) use order::compile;
