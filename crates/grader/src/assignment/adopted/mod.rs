//! Homework that was set up from a course's starter and solution: one function, which a driver calls.

mod homework;
mod sources;

pub(crate) use homework::AdoptedHomework;
pub(crate) use sources::read_sources;
