//! Arithmetic and boolean expressions: their rules, and the same rules as code.
//!
//! `natural` and `structural` have the rules as on paper, and `big_step` and `small_step` follow them.

pub(crate) mod big_step;
pub(crate) mod natural;
pub(crate) mod small_step;
pub(crate) mod structural;
