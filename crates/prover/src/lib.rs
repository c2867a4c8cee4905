//! The former name of `whilst-marking`, kept for the programs that use it.

#![deprecated = "use `whilst-marking`, or `whilst_api::mark`"]

pub use whilst_marking::*;
