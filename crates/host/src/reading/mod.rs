//! From the text of one file to its tokens and declarations.

pub(crate) mod brackets;
pub(crate) mod files;
pub(crate) mod haskell;
pub(crate) mod items;
pub(crate) mod ocaml;
mod plain;
pub(crate) mod token;
