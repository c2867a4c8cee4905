//! Where results go.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anstream::AutoStream;
use whilst_api::{Answer, Error, Exit, Format, Render};
use whilst_languages::Draft;

use crate::messages::{say, tell};
use crate::{clock, watch, whole_json};

/// A long trace is written in pieces of this size.
const BUFFER_BYTES: usize = 1 << 16;

/// What a command writes its result to. A run may write to it as it goes.
pub(crate) type Out<'o> = &'o mut (dyn Write + Send);

/// Standard output, with the time spent waiting for its reader left out of the time limit.
struct Stdout(AutoStream<io::Stdout>);

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        clock::paused(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        clock::paused(|| self.0.flush())
    }
}

fn stdout() -> Stdout {
    Stdout(AutoStream::always(io::stdout()))
}

/// Makes a file appear with all of its contents or not at all, and leaves an older one as it was otherwise.
pub(crate) fn write_whole<T>(
    path: &Path,
    contents: impl FnOnce(Out<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    match replace(path, contents) {
        Err(Error::Output(error)) => Err(Error::usage(format!("cannot write `{}`: {error}", path.display()))),
        result => result,
    }
}

fn replace<T>(path: &Path, contents: impl FnOnce(Out<'_>) -> Result<T, Error>) -> Result<T, Error> {
    // A link stays, and its target is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    // A device or a pipe cannot be replaced, only written to.
    if target.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return buffered(File::create(&target)?, contents);
    }
    let mut draft = Draft::of(&target)?;
    let _cleanup = watch::remove_if_killed(draft.path());
    let result = buffered(&mut draft, contents)?;
    draft.finish()?;
    Ok(result)
}

/// Writes a report, between what is to be said before and after it.
pub(crate) fn present(report: &impl Render, format: Format, out: Out<'_>) -> Result<Exit, Error> {
    tell(report.introduction());
    report.write(format, out)?;
    close(report, out)
}

/// Says what there is to say once a result has been written.
pub(crate) fn close(answer: &impl Answer, out: Out<'_>) -> Result<Exit, Error> {
    out.flush()?;
    tell(answer.remarks());
    Ok(answer.exit())
}

/// Runs a command whose result goes to standard output.
pub(crate) fn to_stdout<T>(command: impl FnOnce(Out<'_>) -> Result<T, Error>) -> Result<T, Error> {
    buffered(stdout(), command)
}

/// The same for a report in JSON, which can then be ended properly if it breaks off.
pub(crate) fn json_to_stdout<T>(command: impl FnOnce(Out<'_>) -> Result<T, Error>) -> Result<T, Error> {
    buffered(whole_json::Lines::new(stdout()), command)
}

fn buffered<T>(
    out: impl Write + Send,
    command: impl FnOnce(Out<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    let result = command(&mut out)?;
    out.flush()?;
    Ok(result)
}

pub(crate) fn to_file_or_stdout<T>(
    file: Option<&Path>,
    command: impl FnOnce(Out<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    match file {
        Some(path) => write_whole(path, command),
        None => to_stdout(command),
    }
}

/// The exit status of a command. If it failed, this says why.
pub(crate) fn conclude(result: Result<Exit, Error>) -> Exit {
    match result {
        Ok(exit) => exit,
        // The reader has seen all that it wants, as with `| head`.
        Err(Error::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Exit::Success,
        Err(error) => {
            say(&error.text());
            error.exit()
        }
    }
}
