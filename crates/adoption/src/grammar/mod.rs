//! A course's syntax as a flat list of *forms*, each a term with holes.
//!
//! Starters say the same thing in many ways. Addition may be `Add a b`, `Op Plus a b`, `Binop ("+", a, b)` or
//! `{ loc; desc = Add (a, b) }`. Each of these becomes one form with two holes, so nothing later sees a difference.

mod expand;
mod forms;
mod phrase;
mod terms;
mod wire;

pub(crate) use expand::Operators;
pub(crate) use forms::{FormId, Grammar, Hole, Sort};
pub(crate) use phrase::{Block, Phrase, Place, Program};
