//! Which of a course's forms are the textbook's, and writing programs with them.
//!
//! `recognise` finds the roles by running small programs on the solution. A [`Builder`] then says `x := 1` in
//! the course's own terms, whatever those are.

mod builder;
mod guesses;
mod operators;
mod probes;
mod recognise;
mod roles;
mod translate;

pub(crate) use builder::Builder;
pub(crate) use guesses::lookalikes;
pub(crate) use operators::find_operators;
pub(crate) use recognise::recognise;
pub(crate) use roles::{Declaration, Display, Role, Vocabulary};
