//! Where a program comes from: a file, standard input or `-e`.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use whilst_api::{Error, Exit, FileError, Format, Program, Setup, Source};

use crate::args::{InputArgs, LanguageArgs, LimitArgs, folder_of};
use crate::backstop::{self, Answers};
use crate::console::Out;
use crate::messages::tell;
use crate::output::OutputArgs;
use crate::system::WITHOUT_SOLVER;

// Everything that a command which reads one program takes.
#[derive(Args)]
pub(crate) struct ProgramArgs {
    /// The program's file, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    pub(crate) file: Option<PathBuf>,

    /// The program itself
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,

    #[command(flatten)]
    language: LanguageArgs,

    #[command(flatten)]
    inputs: InputArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

impl ProgramArgs {
    /// Reads the program, reports its warnings, and hands it to a command that has these `formats`.
    pub(crate) fn execute(
        &self,
        formats: &[Format],
        command: impl FnOnce(&Program<'_>, Format, Out<'_>) -> Result<Exit, Error>,
    ) -> Exit {
        self.execute_on(false, formats, command)
    }

    /// As `execute`. If `takes_expressions`, a bare expression will do for a program.
    pub(crate) fn execute_on(
        &self,
        takes_expressions: bool,
        formats: &[Format],
        command: impl FnOnce(&Program<'_>, Format, Out<'_>) -> Result<Exit, Error>,
    ) -> Exit {
        self.execute_on_source(formats, |source, setup, format, out| {
            let read = if takes_expressions { Program::read_phrase } else { Program::read };
            let program = read(source, setup)?;
            tell(program.introduction());
            command(&program, format, out)
        })
    }

    /// As `execute`, for a command that finds out by itself what the text is.
    pub(crate) fn execute_on_source(
        &self,
        formats: &[Format],
        command: impl FnOnce(Source<'_>, &Setup<'_>, Format, Out<'_>) -> Result<Exit, Error>,
    ) -> Exit {
        self.output.deliver(formats, |format, out| {
            let mut setup = self.language.setup(
                &WITHOUT_SOLVER,
                &self.limits,
                self.output.look(),
                folder_of(self.file.as_ref()),
            )?;
            self.inputs.apply_to(&mut setup)?;
            let text = Text::given(self.file.as_deref(), self.text.as_deref(), &setup)?;
            let _limits = backstop::enforce(&setup, Answers::Outcome);
            command(text.source(), &setup, format, out)
        })
    }
}

/// Whether an argument is `-`, which stands for standard input.
pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A source, and what to call it.
pub(crate) struct Text {
    name: String,
    text: String,
}

impl Text {
    /// That of the `file`, if there is one, or else that of `-e`.
    pub(crate) fn given(file: Option<&Path>, typed: Option<&str>, setup: &Setup<'_>) -> Result<Text, Error> {
        match file {
            Some(path) => Text::read(path, setup),
            None => Ok(Text::typed("<text>", typed.unwrap_or(""))),
        }
    }

    /// That of a file, or of standard input for `-`.
    pub(crate) fn read(path: &Path, setup: &Setup<'_>) -> Result<Text, Error> {
        if is_stdin(path) {
            let name = "<stdin>".to_owned();
            let text = setup.read_stream(&name, io::stdin())?;
            return Ok(Text { name, text });
        }
        let name = path.display().to_string();
        match setup.read_file(path) {
            Ok(text) => Ok(Text { name, text }),
            Err(Error::File(_, FileError::Missing)) if name.contains(":=") => Err(Error::usage(format!(
                "there is no file `{name}`; to give the program itself, put `-e` before it"
            ))),
            Err(error) => Err(error),
        }
    }

    /// A text from `-e`, with the line endings that a file's text would have.
    pub(crate) fn typed(name: &str, text: &str) -> Text {
        Text { name: name.to_owned(), text: text.replace("\r\n", "\n").replace('\r', "\n") }
    }

    pub(crate) fn source(&self) -> Source<'_> {
        Source { name: &self.name, text: &self.text }
    }
}
