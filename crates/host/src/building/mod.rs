//! The shell commands that call a compiler.

pub(crate) mod inference;
pub(crate) mod sources;
pub(crate) mod toolchain;
