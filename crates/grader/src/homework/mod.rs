//! Marking one submission, of any kind.

mod conform;
mod derivation;
mod interpreter;
mod line;
mod mark;
mod marked;
mod program;
mod proof;
mod prose;
mod select;
mod texts;
mod view;

pub use conform::{Candidate, conform};
pub use interpreter::rehearsal::Response;
pub(crate) use mark::mark;
pub(crate) use marked::Marked;
pub use select::{ConformOptions, list_cases};
