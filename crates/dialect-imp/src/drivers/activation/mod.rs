//! One statement as it is about to run, with its scope and the store.
//!
//! Assigning, declaring, calling and evaluating an expression are the same in all three semantics. So each driver
//! holds an [`Activation`], and hands those requests of a rule on to it.

mod evaluation;
mod statement;

pub(super) use statement::{Activation, Call, Driver};
