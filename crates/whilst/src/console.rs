//! Where results and messages go.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use anstream::AutoStream;
use clap::ColorChoice;
use whilst_languages::Draft;

use crate::args::{Format, OutputArgs, TerminalArgs};
use crate::failure::{Exit, Failure};
use crate::watch;

/// How text should look on standard output and standard error.
#[derive(Clone, Copy, Default)]
pub(crate) struct Look {
    pub(crate) ascii: bool,
    pub(crate) color: bool,
    pub(crate) color_messages: bool,
    pub(crate) width: Option<usize>,
    pub(crate) fragment: bool,
    /// Whether results appear in a terminal as they are written.
    pub(crate) interactive: bool,
}

impl Look {
    pub(crate) fn of_terminal(args: TerminalArgs, to_stdout: bool) -> Look {
        let colored = |auto: anstream::ColorChoice| match args.color {
            ColorChoice::Auto => auto != anstream::ColorChoice::Never,
            choice => choice == ColorChoice::Always,
        };
        let interactive = to_stdout && io::stdout().is_terminal();
        let columns =
            || terminal_size::terminal_size().filter(|_| interactive).map(|(width, _)| usize::from(width.0));
        Look {
            ascii: args.ascii,
            color: colored(if to_stdout {
                AutoStream::choice(&io::stdout())
            } else {
                anstream::ColorChoice::Never
            }),
            color_messages: colored(AutoStream::choice(&io::stderr())),
            width: args.width.or_else(columns),
            fragment: false,
            interactive,
        }
    }

    pub(crate) fn of(args: &OutputArgs) -> Look {
        Look { fragment: args.fragment, ..Look::of_terminal(args.terminal, args.output.is_none()) }
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(crate) fn say(message: &str) {
    let _ = AutoStream::always(io::stderr()).write_all(message.as_bytes());
}

/// Standard output, with the time spent waiting for its reader left out of the time limit.
struct Stdout(AutoStream<io::Stdout>);

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        watch::off_the_clock(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        watch::off_the_clock(|| self.0.flush())
    }
}

fn stdout() -> impl Write {
    BufWriter::with_capacity(1 << 16, Stdout(AutoStream::always(io::stdout())))
}

/// Makes a file appear with all of its contents or not at all, and leaves an older one as it was otherwise.
pub(crate) fn write_whole<T>(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let named = |error: io::Error| Failure::usage(format!("cannot write `{}`: {error}", path.display()));
    let fill = |file: &mut dyn Write| {
        let mut out = BufWriter::new(file);
        let filled = contents(&mut out).and_then(|result| Ok(out.flush().map(|()| result)?));
        filled.map_err(|failure| if let Failure::Output(error) = failure { named(error) } else { failure })
    };
    // Through a link to its target; and a device or a pipe cannot be replaced, only written to.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if target.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fill(&mut std::fs::File::create(&target).map_err(named)?);
    }
    let mut draft = Draft::of(&target).map_err(named)?;
    let _cleanup = watch::remove_if_killed(draft.path());
    let result = fill(&mut draft)?;
    draft.finish().map(|()| result).map_err(named)
}

/// Runs a command that has the given `formats`, sends its result where it was asked to go, and reports a failure.
pub(crate) fn deliver(
    args: &OutputArgs,
    formats: &[Format],
    command: impl FnOnce(&mut dyn Write) -> Result<Exit, Failure>,
) -> Exit {
    let result = args.check(formats).and_then(|()| to_file_or_stdout(args.output.as_deref(), command));
    if let Some(members) =
        result.as_ref().err().filter(|_| args.format == Format::Json).and_then(Failure::json)
    {
        let _ = to_stdout(|out| Ok(whilst_render::json::write(&members, out)?));
    }
    conclude(result)
}

pub(crate) fn to_stdout<T>(command: impl FnOnce(&mut dyn Write) -> Result<T, Failure>) -> Result<T, Failure> {
    let mut out = stdout();
    let result = command(&mut out)?;
    out.flush()?;
    Ok(result)
}

pub(crate) fn to_file_or_stdout<T>(
    file: Option<&Path>,
    command: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
) -> Result<T, Failure> {
    match file {
        Some(path) => write_whole(path, command),
        None => to_stdout(command),
    }
}

pub(crate) fn conclude(result: Result<Exit, Failure>) -> Exit {
    match result {
        Ok(exit) => exit,
        // The reader has seen all that it wants, as with `| head`.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Exit::Success,
        Err(failure) => {
            say(&failure.to_string());
            failure.exit()
        }
    }
}
