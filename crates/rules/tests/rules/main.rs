//! The interpreter of rules, as its users see it.

#![allow(clippy::unwrap_used, clippy::panic)]

mod faults;
mod limits;
mod meaning;
mod observed;
mod printed_rules;
mod programs;

mod shipped;
mod support;
