//! What all reports have in common.

use std::fmt;
use std::io::Write;

use whilst_core::Run;

use crate::{Error, Exit, Message};

/// What a report says besides its result.
pub trait Answer {
    /// The exit status that it means.
    fn exit(&self) -> Exit;

    /// What to say before the result, such as how a text was understood.
    fn introduction(&self) -> Vec<Message> {
        Vec::new()
    }

    /// What to say after the result, such as why a run is stuck.
    fn remarks(&self) -> Vec<Message> {
        Vec::new()
    }
}

/// A report that holds its result, and so can write it any number of times.
pub trait Render: Answer {
    /// The formats that it has.
    const FORMATS: &'static [Format];

    /// Writes the result as the command does. Fails for a format that it does not have.
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error>;

    /// The same as a string.
    fn render(&self, format: Format) -> Result<String, Error> {
        let mut out: Vec<u8> = Vec::new();
        self.write(format, &mut out)?;
        Ok(String::from_utf8_lossy(&out).into_owned())
    }
}

/// The report of a request that wrote its result as it went.
#[derive(Clone, Debug)]
pub struct Streamed {
    /// How the execution ended.
    pub run: Run,
    pub(crate) remarks: Vec<Message>,
}

impl Answer for Streamed {
    fn exit(&self) -> Exit {
        Exit::of(&self.run)
    }

    fn remarks(&self) -> Vec<Message> {
        self.remarks.clone()
    }
}

/// A way to write a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For a terminal.
    #[default]
    Text,
    /// One JSON object.
    Json,
    /// A LaTeX document, or a fragment of one.
    Latex,
    /// A page that needs no other file.
    Html,
    /// A graph for Graphviz.
    Dot,
}

impl Format {
    /// Fails unless it is one of the `formats` of a command.
    #[doc(hidden)]
    pub fn among(self, formats: &[Format]) -> Result<Format, Error> {
        if formats.contains(&self) {
            return Ok(self);
        }
        let known: Vec<String> = formats.iter().map(Format::to_string).collect();
        Err(Error::usage(format!("this command has no {self} format; it has {}", known.join(", "))))
    }
}

/// The name that `--format` takes.
impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}
