//! What a Hoare triple says about its program: assertions, invariants, variants and functions.
//!
//! `parse` turns each annotation of the text into one of the `formulas`, and `sorts` checks it. `placement` then
//! finds the statement that it is about. The result is a [`Specification`].

mod annotations;
mod builder;
mod built_in;
mod conditions;
mod formulas;
mod parse;
mod placement;
mod sorts;

pub use built_in::built_in;
pub(crate) use conditions::Conditions;
pub use formulas::{Decoration, Formula, FormulaId, Formulas, Function, Placed, Quantifier, Specification};
