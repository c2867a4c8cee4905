//! The languages in which students write their interpreters: the *host* languages, OCaml and Haskell.
//!
//! These items are shared among whilst's crates, and are not offered to other programs.

#![doc(hidden)]

mod signature;

pub use signature::{Constructor, DataType, Shape, Signature};
