//! Printing a phrase on one line. A dialect gives a [`Template`] for each construct, and brackets follow from those.
//!
//! The template of `a₁ + a₂` has the [`Level`] of a sum, and says that its right part has a [`Place`] for products
//! and anything tighter. So `a + (b + c)` keeps its brackets, and `a + b * c` gets none.

mod printer;
mod template;
#[cfg(test)]
mod tests;

pub use printer::{Layer, Printer, Word};
pub use template::{Item, Level, Place, Template};
