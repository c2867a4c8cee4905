//! Values of the students' language: the programs that they are given, and the results that they return.

mod lexer;
mod parse;
mod print;
mod value;

pub(crate) use parse::parse;
pub use print::Notation;
pub(crate) use value::{Shadowing, Term, numbers_in};
