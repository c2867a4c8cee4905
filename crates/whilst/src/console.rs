//! Where results go.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use anstream::AutoStream;
use whilst_api::{Answer, Error, Exit, Format, Render};
use whilst_languages::Draft;

use crate::messages::{say, tell};
use crate::{watch, whole_json};

/// What a command writes its result to. A run may write to it as it goes.
pub(crate) type Out<'o> = &'o mut (dyn Write + Send);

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

fn stdout() -> Stdout {
    Stdout(AutoStream::always(io::stdout()))
}

/// Makes a file appear with all of its contents or not at all, and leaves an older one as it was otherwise.
pub(crate) fn write_whole<T>(
    path: &Path,
    contents: impl FnOnce(Out<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let named = |error: io::Error| Error::usage(format!("cannot write `{}`: {error}", path.display()));
    let fill = |file: Out<'_>| {
        let mut out = BufWriter::new(file);
        let filled = contents(&mut out).and_then(|result| Ok(out.flush().map(|()| result)?));
        filled.map_err(|error| if let Error::Output(error) = error { named(error) } else { error })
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
    let mut out = BufWriter::with_capacity(1 << 16, out);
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
