//! Grading on Gradescope: the autograder's zip, and what runs inside it.

mod autograde;
mod bundle;
mod metadata;
mod results;
mod scripts;

pub use autograde::autograde;
pub use bundle::bundle;
