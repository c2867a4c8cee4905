//! The proof outline of a triple, and the implications that it relies on.
//!
//! This is a generator of verification conditions. It pushes the postcondition backward through the program by weakest
//! preconditions, and stops at each invariant and each written assertion. Wherever two assertions then stand one above
//! the other, the rule of consequence leaves an [`Obligation`]: the first must imply the second.
//!
//! ```text
//! { 0 ≤ x }
//! { 0 ≤ x }                    (1)  the precondition gives the invariant
//! while 0 < x do (
//!   { 0 ≤ x ∧ 0 < x }
//!   { 0 ≤ x - 1 }              (2)  the body keeps it
//!   x := x - 1
//!   { 0 ≤ x }
//! )
//! { 0 ≤ x ∧ ¬(0 < x) }
//! { x = 0 }                    (3)  on exit it gives the postcondition
//! ```

mod builder;
mod frame;
mod lines;
mod obligation;
mod plan;
#[cfg(test)]
mod tests;
mod wp;

pub(crate) use builder::Outline;
pub(crate) use frame::Frames;
pub use lines::Line;
pub(crate) use lines::simple_statement;
pub(crate) use obligation::Obligation;
pub use obligation::{Purpose, Step};
pub(crate) use plan::{Mode, Plan};
pub(crate) use wp::partial_precondition;
