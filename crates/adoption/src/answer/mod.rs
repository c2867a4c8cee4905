//! What an interpreter does with one program, and getting a driver to say it.

mod batch;
mod outcome;
mod protocol;

pub(crate) use batch::Questioner;
pub use batch::{Driver, Limit, Printed};
pub(crate) use outcome::Compared;
pub use outcome::{Answer, Ending, Value};
pub(crate) use protocol::{ending_from_line, line_of_ending};
