//! Systems other than Linux: no containment, and only the clock and the output are bounded.

use std::io::{self, PipeReader, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::Duration;

use crate::bounds::Usage;
use crate::{Bounds, Gap, Policy, Protection};

pub(crate) struct Guards {
    pub(crate) protection: Protection,
}

pub(crate) struct Walls;

impl Guards {
    pub(crate) fn probe(_: &Policy) -> io::Result<Guards> {
        Ok(Guards { protection: Protection::default() })
    }

    pub(crate) fn gaps(&self) -> Vec<Gap> {
        Vec::new()
    }

    pub(crate) fn walls(&self, _: &Path) -> io::Result<Walls> {
        Ok(Walls)
    }
}

pub(crate) fn prepare(_: &mut Command, _: Option<&Walls>) {}

pub(crate) fn usage(_: u32) -> Usage {
    Usage::default()
}

pub(crate) fn nameless_bytes(_: u32) -> u64 {
    0
}

/// Bytes from standard output, which is 0, or standard error.
type Chunk = (usize, Vec<u8>);

/// A running command. Each of its pipes is read by a thread.
pub(crate) struct Process {
    child: Child,
    /// Until both pipes close.
    chunks: Option<Receiver<Chunk>>,
}

impl Process {
    pub(crate) fn start(
        mut command: Command,
        input: PipeReader,
        _: Option<&Walls>,
        _: &Bounds,
    ) -> io::Result<Process> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let ((output, stdout), (errors, stderr)) = (io::pipe()?, io::pipe()?);
        let (sender, chunks) = mpsc::sync_channel(16);
        drain(output, 0, sender.clone())?;
        drain(errors, 1, sender)?;
        let child = command.stdin(Stdio::from(input)).stdout(stdout).stderr(stderr).spawn()?;
        Ok(Process { child, chunks: Some(chunks) })
    }

    pub(crate) fn id(&self) -> u32 {
        self.child.id()
    }

    pub(crate) fn has_open_pipes(&self) -> bool {
        self.chunks.is_some()
    }

    pub(crate) fn listen(&mut self, most: Duration, streams: &mut [Vec<u8>; 2]) {
        match self.chunks.as_ref().map(|chunks| chunks.recv_timeout(most)) {
            Some(Ok((stream, bytes))) => streams[stream].extend(bytes),
            Some(Err(RecvTimeoutError::Timeout)) => {}
            Some(Err(RecvTimeoutError::Disconnected)) => self.chunks = None,
            // The end is usually a moment away.
            None => std::thread::sleep(Duration::from_millis(1)),
        }
    }

    pub(crate) fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.child.try_wait()
    }

    pub(crate) fn stop(&mut self) {
        #[cfg(unix)]
        // SAFETY: `killpg` takes no pointers. The group is the one that was made for this command.
        unsafe {
            libc::killpg(self.child.id() as libc::pid_t, libc::SIGKILL)
        };
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn drain(mut pipe: PipeReader, stream: usize, chunks: SyncSender<Chunk>) -> io::Result<()> {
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
