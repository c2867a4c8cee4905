//! The big-step rules as checks on one inference that someone has written.
//!
//! `read` parses a written `term`. For a statement, `statements` lists the rules that might apply, `route` finds
//! the way to one of them through the evaluator's own code, and `proof` follows that way through the written
//! premises. `expressions` does the same for an expression, and `meaning` works out side conditions.

mod calls;
mod derivable;
mod expressions;
mod meaning;
mod proof;
mod read;
mod route;
mod statements;
mod term;
#[cfg(test)]
mod tests;

pub(crate) use read::read;
