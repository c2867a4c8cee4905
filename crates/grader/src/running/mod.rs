//! Running a submission's commands in containment, and judging what they print.

mod ask;
pub(crate) mod executor;
pub(crate) mod interview;
mod judge;
pub(crate) mod log;

pub(crate) use executor::Executor;
