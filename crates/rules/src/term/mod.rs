//! The terms that rules work on: programs, their parts, and all that those step to.

mod conversion;
mod node;
mod printing;
mod substitution;

pub(crate) use conversion::{Converter, labelled_nodes, syntax_of_nodes};
pub(crate) use node::{Callee, Declaration, Term};
pub(crate) use printing::{Look, Shown};
pub(crate) use substitution::Substitution;
