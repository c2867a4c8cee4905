//! Arithmetic and boolean expressions: their rules, and the same rules as code.

pub(crate) mod big_step;
pub(crate) mod natural;
pub(crate) mod small_step;
pub(crate) mod structural;
