//! Small courses, from their files to the answers of their drivers.

#![allow(clippy::unwrap_used, clippy::panic, reason = "these are tests")]

mod arranging;
mod damage;
mod haskell;
mod mutants;
mod ocaml;
mod planning;
mod reading;
mod support;
mod terms;
