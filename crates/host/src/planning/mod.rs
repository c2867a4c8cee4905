//! From the types of a starter to what its driver does.

mod accessors;
mod arguments;
mod calling;
pub(crate) mod entry;
mod form;
mod globals;
pub(crate) mod grammar;
pub(crate) mod interface;
mod monads;
pub(crate) mod observing;
mod purpose;
mod starting;
mod stepping;
mod stores;
pub(crate) mod summary;
mod syntax;
mod views;
