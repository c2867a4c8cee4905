//! Two calculi: the call-by-value λ-calculus, in `pure`, and λ_W, a typed calculus of While, in `typed`.
//!
//! In each, read `ast` for the syntax, `rules` for the semantics on paper, and `big_step` and
//! `small_step` for the same rules as code. They share little but their tokens and syntax errors.

mod common;
mod outline;
mod pure;
mod read;
mod signatures;
mod slip;
mod token;
mod typed;

pub use pure::Lambda;
pub use typed::LambdaW;
