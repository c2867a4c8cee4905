//! From a signature and a running solution to the cases of an assignment.

mod adopt;
mod confirm;
mod course;
mod doubts;
mod generated;
mod own_rules;
mod suite;

pub use adopt::{Adopted, adopt};
pub use course::Course;
