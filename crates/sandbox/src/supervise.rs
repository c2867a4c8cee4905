//! Watching a running command.

use std::io::{self, PipeReader, Write};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use crate::bounds::Usage;
use crate::quota::Quota;
use crate::system::{Process, Walls};
use crate::writing::start_process;
use crate::{Bounds, Capture, End, system};

/// How often memory and processor time are measured.
const MEASURE_EVERY: Duration = Duration::from_millis(20);

/// How long to wait for output after the end, in case a process that escaped holds a pipe open.
const GRACE: Duration = Duration::from_millis(250);

/// A pipe of any system holds this much without a reader.
const PIPE_CAPACITY: usize = 4096;

/// Ends the group however the function that holds it returns.
struct Running(Process);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.stop();
    }
}

/// A pipe with the `input` in it, or on its way. For a short one, also a way to see what was left in it.
fn feed(input: &[u8]) -> io::Result<(PipeReader, Option<PipeReader>)> {
    let (reader, mut writer) = io::pipe()?;
    if input.len() <= PIPE_CAPACITY {
        writer.write_all(input)?;
        return Ok((reader.try_clone()?, Some(reader)));
    }
    // A command need not read its input, so failing to write it is no error.
    let input = input.to_vec();
    std::thread::Builder::new().spawn(move || drop(writer.write_all(&input)))?;
    Ok((reader, None))
}

/// How much waits in a pipe. Reading it could block, since a process that escaped may hold it open.
#[cfg(unix)]
fn unread(pipe: &PipeReader) -> Option<usize> {
    let mut bytes: libc::c_int = 0;
    // SAFETY: the descriptor is open, and this request writes one `c_int`.
    let result = unsafe { libc::ioctl(std::os::fd::AsRawFd::as_raw_fd(pipe), libc::FIONREAD, &mut bytes) };
    usize::try_from(bytes).ok().filter(|_| result == 0)
}

#[cfg(not(unix))]
fn unread(_: &PipeReader) -> Option<usize> {
    None
}

pub(crate) fn run(
    command: Command,
    walls: Option<&Walls>,
    input: &[u8],
    bounds: &Bounds,
    quota: Option<&Quota>,
    cancelled: &dyn Fn() -> bool,
) -> io::Result<Capture> {
    let (stdin, leftover) = feed(input)?;
    let mut running = Running(start_process(|| Process::start(command, stdin, walls, bounds))?);
    let started = Instant::now();
    let is_full = |group: Option<u32>| quota.is_some_and(|quota| quota.is_exceeded(group));
    let mut streams: [Vec<u8>; 2] = Default::default();
    let mut measured = started;
    let is_flooded = |streams: &[Vec<u8>; 2]| streams.iter().any(|stream| stream.len() > bounds.output_bytes);

    let end = loop {
        running.0.listen(MEASURE_EVERY, &mut streams);
        if let Some(status) = running.0.status()? {
            break end_of(status);
        } else if is_flooded(&streams) {
            break End::Output;
        } else if cancelled() {
            break End::Cancelled;
        } else if started.elapsed() > bounds.wall {
            break End::Timeout;
        } else if measured.elapsed() >= MEASURE_EVERY {
            if let Some(end) = exceeded(system::usage(running.0.id()), bounds) {
                break end;
            } else if is_full(Some(running.0.id())) {
                break End::Disk;
            }
            measured = Instant::now();
        }
    };

    running.0.stop();
    let deadline = Instant::now() + GRACE;
    while running.0.has_open_pipes() && !is_flooded(&streams) && Instant::now() < deadline {
        running.0.listen(MEASURE_EVERY, &mut streams);
    }
    let end = if is_flooded(&streams) && matches!(end, End::Exited(_)) { End::Output } else { end };
    let [stdout, stderr] = streams;
    let end = if end != End::Cancelled && is_full(None) { End::Disk } else { end };
    let ignored_input = !input.is_empty() && leftover.as_ref().and_then(unread) == Some(input.len());
    Ok(Capture { end, stdout, stderr, ignored_input })
}

fn exceeded(usage: Usage, bounds: &Bounds) -> Option<End> {
    let checks = [
        (usage.memory_bytes > bounds.memory_bytes, End::Memory),
        (usage.processes > bounds.processes, End::Processes),
        (usage.cpu > bounds.cpu, End::Timeout),
    ];
    checks.into_iter().find_map(|(is_over, end)| is_over.then_some(end))
}

fn end_of(status: ExitStatus) -> End {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return End::Exited(128 + signal);
    }
    End::Exited(status.code().unwrap_or(1))
}
