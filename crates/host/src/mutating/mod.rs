//! Small changes to a solution, by which a suite of cases is measured.

mod changes;
mod haskell;
mod mutant;
mod ocaml;
mod roles;
mod siblings;

pub use mutant::{Mutant, mutants};
