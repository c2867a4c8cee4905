//! What a Hoare triple says about its program.

mod built_in;
mod formulas;
pub(crate) mod parse;
mod place;
mod sorts;
mod view;
mod written;

pub use built_in::built_in;
pub use formulas::{Decoration, Formula, FormulaId, Formulas, Function, Placed, Quantifier, Specification};
pub(crate) use view::View;
