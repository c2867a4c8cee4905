//! The flags that say how a result looks and where it goes.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anstream::AutoStream;
use clap::{Args, ColorChoice, ValueEnum};
use whilst_api::{Error, Exit, Format, Look};

use crate::console::{self, Out};
use crate::messages::say;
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
        let format = self.format();
        if format == Format::Json {
            whole_json::expect();
        }
        let result = self.check(formats).and_then(|()| match (self.output.as_deref(), format) {
            (None, Format::Json) => console::json_to_stdout(|out| command(format, out)),
            (file, _) => console::to_file_or_stdout(file, |out| command(format, out)),
        });
        let mut object: Vec<u8> = Vec::new();
        if let Err(error) = &result
            && error.write_json(&mut object).is_ok()
        {
            whole_json::end_with(&object);
        }
        console::conclude(result)
    }

    /// Fails unless the format is one of those that the command has, and warns if the file's name asks for another.
    fn check(&self, formats: &[Format]) -> Result<(), Error> {
        let format = self.format().among(formats)?;
        if self.fragment && format != Format::Latex {
            return Err(Error::usage("`--fragment` needs `--format latex`"));
        }
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        if let Some(named) =
            extension.and_then(|name| FormatName::from_str(name, true).ok()).map(Format::from)
            && format == Format::Text
            && named != format
            && formats.contains(&named)
        {
            say(&format!(
                "warning: the file gets plain text; for what its name says, add `--format {named}`\n"
            ));
        }
        Ok(())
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
    pub(crate) fn look(self, to_stdout: bool) -> Look {
        let colored = |auto: anstream::ColorChoice| match self.color {
            ColorChoice::Auto => auto != anstream::ColorChoice::Never,
            choice => choice == ColorChoice::Always,
        };
        let interactive = to_stdout && io::stdout().is_terminal();
        let columns =
            || terminal_size::terminal_size().filter(|_| interactive).map(|(width, _)| usize::from(width.0));
        let mut look = Look::default();
        look.color =
            colored(if to_stdout { AutoStream::choice(&io::stdout()) } else { anstream::ColorChoice::Never });
        look.color_messages = colored(AutoStream::choice(&io::stderr()));
        (look.ascii, look.width, look.interactive) = (self.ascii, self.width.or_else(columns), interactive);
        look
    }
}
