//! Building a student's interpreter, with whatever repairs it takes to run on this machine.
//!
//! [`prepare`] is the way in. It has `search` try sets of repairs. Each `trial` of one is a `build` of a fresh copy
//! and a `first_try` of the program, and each `failure` suggests the repairs to try next.

pub(crate) mod adopted;
mod build;
mod failure;
pub(crate) mod find;
mod first_try;
mod main_file;
mod notes;
mod runnable;
mod search;
mod supplied_error;
mod terms;
#[cfg(test)]
#[cfg(unix)]
mod tests;
mod toolchain;
mod trial;

pub(crate) use runnable::{Prepared, Runnable, prepare};
pub(crate) use toolchain::check_toolchain;
