//! Partial credit: one unit for each correct inference that belongs to the problem.
//!
//! `solutions` lists the inferences of right derivations, `scheme` counts a report's against those, and `copied`
//! notices an answer that was worked out for other inputs.

mod copied;
mod scheme;
mod solutions;

pub(crate) use copied::discount_if_copied;
pub use scheme::Scheme;
pub use solutions::SchemeError;
