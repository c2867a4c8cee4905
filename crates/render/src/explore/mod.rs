//! The results of a search of every execution: as text, as JSON, or as the graph of transitions.

mod decisions;
mod graph;
mod json;
mod text;

pub use graph::{dot, graph};
pub use json::json;
pub use text::text;
