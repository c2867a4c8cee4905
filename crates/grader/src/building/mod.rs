//! Building a submission, with whatever repairs it takes to run on this machine.

mod build;
pub(crate) mod find;
mod first_try;
pub(crate) mod prepare;
mod search;
mod terms;
pub(crate) mod toolchain;
mod trial;

pub(crate) use toolchain::check_toolchain;
