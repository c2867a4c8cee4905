//! Watching a running command.

use std::io::{self, PipeReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use crate::bounds::Usage;
use crate::quota::Quota;
use crate::{Bounds, Capture, End, system};

/// How often memory and processor time are measured.
const MEASURE_EVERY: Duration = Duration::from_millis(20);

/// How long to wait for output after the end, in case a process that escaped holds a pipe open.
const GRACE: Duration = Duration::from_millis(250);

/// A pipe of any system holds this much without a reader.
const PIPE_CAPACITY: usize = 4096;

/// Bytes from standard output, which is 0, or standard error.
type Chunk = (usize, Vec<u8>);

fn drain(mut pipe: impl Read + Send + 'static, stream: usize, chunks: SyncSender<Chunk>) -> io::Result<()> {
    let forward = move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(length @ 1..) = pipe.read(&mut buffer) {
            if chunks.send((stream, buffer[..length].to_vec())).is_err() {
                break;
            }
        }
    };
    std::thread::Builder::new().stack_size(1 << 16).spawn(forward).map(drop)
}

/// Ends the group however the function that holds it returns.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Running {
    fn stop(&mut self) {
        kill_group(self.0.id());
        let _ = self.0.kill();
        let _ = self.0.wait();
    }

    fn connect(&mut self) -> io::Result<Receiver<Chunk>> {
        let (sender, chunks) = mpsc::sync_channel(16);
        self.0.stdout.take().map(|pipe| drain(pipe, 0, sender.clone())).transpose()?;
        self.0.stderr.take().map(|pipe| drain(pipe, 1, sender)).transpose()?;
        Ok(chunks)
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
    mut command: Command,
    input: &[u8],
    bounds: &Bounds,
    quota: Option<&Quota>,
    cancelled: &dyn Fn() -> bool,
) -> io::Result<Capture> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let (stdin, leftover) = feed(input)?;
    let mut running = Running(command.stdin(stdin).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?);
    let (chunks, started) = (running.connect()?, Instant::now());
    let is_full = |group: Option<u32>| quota.is_some_and(|quota| quota.is_exceeded(group));
    let mut streams: [Vec<u8>; 2] = Default::default();
    let (mut measured, mut pause) = (started, Duration::from_micros(50));
    let is_flooded = |streams: &[Vec<u8>; 2]| streams.iter().any(|stream| stream.len() > bounds.output_bytes);

    let mut end = loop {
        match chunks.recv_timeout(MEASURE_EVERY) {
            Ok((stream, bytes)) => streams[stream].extend(bytes),
            Err(RecvTimeoutError::Timeout) => {}
            // Both pipes are closed, so the exit is usually a moment away.
            Err(RecvTimeoutError::Disconnected) => {
                std::thread::sleep(pause);
                pause = (pause * 3 / 2).min(MEASURE_EVERY);
            }
        }
        if let Some(status) = running.0.try_wait()? {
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

    running.stop();
    let deadline = Instant::now() + GRACE;
    while let Some((stream, bytes)) =
        deadline.checked_duration_since(Instant::now()).and_then(|left| chunks.recv_timeout(left).ok())
    {
        streams[stream].extend(bytes);
        if is_flooded(&streams) {
            end = if matches!(end, End::Exited(_)) { End::Output } else { end };
            break;
        }
    }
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

#[cfg(unix)]
fn kill_group(leader: u32) {
    // SAFETY: `killpg` takes no pointers. The group is the one that was made for this command.
    unsafe { libc::killpg(leader as libc::pid_t, libc::SIGKILL) };
}

#[cfg(not(unix))]
fn kill_group(_: u32) {}
