//! The interpreter of rules, as its users see it.

mod observed;
mod printed_rules;
mod programs;
