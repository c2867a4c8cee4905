//! From what a student handed in to the files that are built.

mod arrangement;
mod constructors;
mod finding;
mod outcome;
mod unread;

pub use arrangement::arrange;
pub use finding::is_made_by_a_tool;
pub use outcome::{Arrangement, Unarranged};
pub use unread::arrange_unread;
