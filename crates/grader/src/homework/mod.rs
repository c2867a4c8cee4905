//! Marking one submission, of any kind.

mod ask;
mod build;
mod causes;
mod conclude;
mod conform;
mod derivation;
mod find;
mod first_try;
mod interview;
mod judge;
mod line;
mod log;
mod mark;
mod marker;
mod prepare;
mod probe;
mod program;
mod proof;
mod prose;
mod rehearsal;
mod search;
mod select;
mod terms;
mod texts;
mod toolchain;
mod trial;
mod view;

pub use conform::{Candidate, conform};
pub(crate) use marker::Marked;
pub(crate) use marker::Marker;
pub use rehearsal::Response;
pub use select::{ConformOptions, list_cases};
pub(crate) use toolchain::check_toolchain;
