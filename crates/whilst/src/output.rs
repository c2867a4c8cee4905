//! The flags that say how a result looks and where it goes.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anstream::AutoStream;
use clap::{Args, ColorChoice, ValueEnum};
use whilst_api::{Error, Exit, Format, Look};

use crate::console::{self, Out};
use crate::messages::warn;
use crate::whole_json;

#[derive(ValueEnum, Clone, Copy, Default)]
enum FormatName {
    #[default]
    Text,
    Json,
    #[value(alias = "tex")]
    Latex,
    Html,
    Dot,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Format {
        match name {
            FormatName::Text => Format::Text,
            FormatName::Json => Format::Json,
            FormatName::Latex => Format::Latex,
            FormatName::Html => Format::Html,
            FormatName::Dot => Format::Dot,
        }
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    /// How to write the result, where the command has that format
    #[arg(long, value_enum, default_value_t)]
    format: FormatName,

    /// Write the result to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// With --format latex, leave out the preamble, for \input
    #[arg(long)]
    fragment: bool,

    #[command(flatten)]
    terminal: TerminalArgs,
}

impl OutputArgs {
    fn format(&self) -> Format {
        self.format.into()
    }

    pub(crate) fn look(&self) -> Look {
        let mut look = self.terminal.look(self.output.is_none());
        look.fragment = self.fragment;
        look
    }

    /// Runs a command that has the given `formats`, sends its result where it was asked to go, and reports a failure.
    pub(crate) fn deliver(
        &self,
        formats: &[Format],
        command: impl FnOnce(Format, Out<'_>) -> Result<Exit, Error>,
    ) -> Exit {
        if self.format() == Format::Json {
            whole_json::expect();
        }
        let result = self.perform(formats, command);
        if let Err(error) = &result {
            let mut object: Vec<u8> = Vec::new();
            if error.write_json(&mut object).is_ok() {
                whole_json::end_with(&object);
            }
        }
        console::conclude(result)
    }

    fn perform(
        &self,
        formats: &[Format],
        command: impl FnOnce(Format, Out<'_>) -> Result<Exit, Error>,
    ) -> Result<Exit, Error> {
        self.check(formats)?;
        let format = self.format();
        match (self.output.as_deref(), format) {
            (None, Format::Json) => console::json_to_stdout(|out| command(format, out)),
            (file, _) => console::to_file_or_stdout(file, |out| command(format, out)),
        }
    }

    /// Fails unless the format is one of those that the command has, and warns if the file's name asks for another.
    fn check(&self, formats: &[Format]) -> Result<(), Error> {
        let format = self.format().among(formats)?;
        if self.fragment && format != Format::Latex {
            return Err(Error::usage("`--fragment` needs `--format latex`"));
        }
        if format == Format::Text
            && let Some(named) = self.format_of_file_name()
            && named != format
            && formats.contains(&named)
        {
            warn(&format!("the file gets plain text; for what its name says, add `--format {named}`"));
        }
        Ok(())
    }

    fn format_of_file_name(&self) -> Option<Format> {
        let extension = self.output.as_ref()?.extension()?.to_str()?;
        let ignore_case = true;
        FormatName::from_str(extension, ignore_case).ok().map(Format::from)
    }
}

#[derive(Args, Clone, Copy, Default)]
pub(crate) struct TerminalArgs {
    /// Use plain symbols
    #[arg(long)]
    ascii: bool,

    /// When to colour text; auto follows the terminal and NO_COLOR
    #[arg(long, value_name = "WHEN", default_value_t, num_args = 0..=1, require_equals = true, default_missing_value = "always")]
    color: clap::ColorChoice,

    /// The columns that a tree may take [default: the terminal's, or 100]
    #[arg(long, value_name = "N")]
    width: Option<usize>,
}

impl TerminalArgs {
    /// The look of results that go `to_stdout`, or else to a file.
    pub(crate) fn look(self, to_stdout: bool) -> Look {
        let takes_color = |choice: anstream::ColorChoice| choice != anstream::ColorChoice::Never;
        let mut look = Look::default();
        look.ascii = self.ascii;
        look.interactive = to_stdout && io::stdout().is_terminal();
        if self.color == ColorChoice::Auto {
            look.color = to_stdout && takes_color(AutoStream::choice(&io::stdout()));
            look.color_messages = takes_color(AutoStream::choice(&io::stderr()));
        } else {
            look.color = self.color == ColorChoice::Always;
            look.color_messages = look.color;
        }
        look.width = self.width;
        if look.width.is_none() && look.interactive {
            look.width = terminal_size::terminal_size().map(|(width, _)| usize::from(width.0));
        }
        look
    }
}
