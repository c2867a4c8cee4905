//! Marking, from a file's text to its faults and its credit.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod calculi;
mod credit;
mod documents;
mod generate;
mod grammar;
mod handwriting;
mod layouts;
mod notations;
mod properties;
mod released;
mod shown;
mod steps;
mod support;
mod terms;
mod trees;
mod unspecified;
