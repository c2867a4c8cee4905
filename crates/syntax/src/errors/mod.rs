//! Syntax errors: what to tell the author.

mod expected;
pub(crate) mod foreign;
mod slips;

pub(crate) use slips::explain;
