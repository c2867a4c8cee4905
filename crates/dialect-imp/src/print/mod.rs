//! Printing a phrase on one line, whether it is as the source has it or in the middle of running.
//!
//! `whilst_syntax::print` does the writing, and works out the brackets. It asks for one layer of a phrase at a time:
//! the template of the outermost construct, and the parts that go into it. `source` and `running` supply those.

mod printer;
mod running;
mod source;

pub(crate) use printer::{PhrasePrinter, Printable, Subject, phrase_of_key};
