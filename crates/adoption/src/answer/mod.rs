//! What an interpreter does with one program, and getting a driver to say it.

mod batch;
mod outcome;
mod protocol;

pub use batch::{Driver, Limit, Printed};
pub(crate) use batch::Questioner;
pub use outcome::{Answer, Ending, Value};
pub(crate) use outcome::Compared;
pub(crate) use protocol::{ending_from_line, line_of_ending};
