//! Reading OCaml.

mod data;
pub(crate) mod declarations;
pub(crate) mod imports;
pub(crate) mod layout;
pub(crate) mod lexer;
pub(crate) mod types;
mod values;
