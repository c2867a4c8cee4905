//! Taking small steps. A running statement is kept as its redex and the context around that, as `running` describes.
//!
//! A step starts in `machine`. `unwind` deals with `halt` and exceptions, `rewrite` picks the axiom for the redex,
//! and `context` then finds the next redex. `footprint` and `private` only serve to make a large search smaller.

mod axiom;
mod context;
mod footprint;
mod machine;
mod premises;
mod private;
mod rewrite;
mod threads;
mod unfold;
mod unwind;

pub(crate) use context::Stepper;
pub(crate) use unfold::Unfoldings;
