//! What a Hoare triple says about its program: assertions, invariants, variants and functions.
//!
//! Assertions stand in braces, and so do blocks, which is more than one grammar can tell apart. So `finder` cuts the
//! annotations out of the tokens, and each is read on its own. What is left is a program like any other.

mod annotation;
mod finder;
mod formatted;
mod formula;
mod groups;
mod recognise;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;

pub use annotation::{Annotation, Annotations, Role};
pub use recognise::{evident_start, stray_assertion};
