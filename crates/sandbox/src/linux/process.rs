//! A running command and its output, watched without threads.

use std::io::{self, PipeReader, Read};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::time::Duration;

use super::enter::check;
use super::start::start;
use super::walls::Walls;
use super::{shared_memory, signals};
use crate::Bounds;

pub(crate) struct Process {
    id: libc::pid_t,
    status: Option<ExitStatus>,
    /// Standard output and standard error, until they close.
    pipes: [Option<PipeReader>; 2],
    /// It becomes readable when the process ends. Older kernels have none.
    end: Option<OwnedFd>,
    /// Where it asks whether it may send a signal.
    listener: Option<OwnedFd>,
    /// Its own user, if that can leave files in the machine's `/dev/shm`.
    user_to_sweep: Option<u32>,
}

impl Process {
    pub(crate) fn start(
        mut command: Command,
        input: PipeReader,
        walls: Option<&Walls>,
        bounds: &Bounds,
    ) -> io::Result<Process> {
        let ((output, stdout), (errors, stderr)) = (io::pipe()?, io::pipe()?);
        let (id, listener) = match walls {
            Some(walls) => start(&command, &[input.into(), stdout.into(), stderr.into()], walls, bounds)?,
            None => {
                let child = command.process_group(0).stdin(input).stdout(stdout).stderr(stderr).spawn()?;
                (child.id() as libc::pid_t, None)
            }
        };
        // SAFETY: the call takes numbers, and the descriptor that it gives is new.
        let end = unsafe {
            let descriptor = libc::syscall(libc::SYS_pidfd_open, id, 0);
            (descriptor >= 0).then(|| OwnedFd::from_raw_fd(descriptor as libc::c_int))
        };
        let user_to_sweep = walls.filter(|walls| !walls.namespaces).and_then(|walls| walls.user);
        Ok(Process { id, status: None, pipes: [Some(output), Some(errors)], end, listener, user_to_sweep })
    }

    pub(crate) fn id(&self) -> u32 {
        self.id as u32
    }

    pub(crate) fn has_open_pipes(&self) -> bool {
        self.pipes.iter().any(Option::is_some)
    }

    /// Waits until there is output or the process ends, but no longer than `most`, and adds what came to the `streams`.
    pub(crate) fn listen(&mut self, most: Duration, streams: &mut [Vec<u8>; 2]) {
        let [output, errors] = self.pipes.each_ref().map(|pipe| pipe.as_ref().map(AsRawFd::as_raw_fd));
        let end = self.end.as_ref().map(AsRawFd::as_raw_fd);
        let listener = self.listener.as_ref().map(AsRawFd::as_raw_fd);
        let mut watched = [output, errors, end, listener].map(|descriptor| libc::pollfd {
            fd: descriptor.unwrap_or(-1),
            events: libc::POLLIN,
            revents: 0,
        });
        // With nothing to watch, the end is usually a moment away.
        let milliseconds =
            if output.or(errors).or(end).is_some() { most.as_millis() as libc::c_int } else { 1 };
        // SAFETY: the array outlives the call, and the count is its length. A failure leaves all unready.
        unsafe { libc::poll(watched.as_mut_ptr(), watched.len() as libc::nfds_t, milliseconds) };
        let [.., question] = watched;
        if let Some(listener) = self.listener.as_ref().filter(|_| question.revents & libc::POLLIN != 0) {
            signals::answer(listener, self.id);
        }
        let mut buffer = [0; 1 << 14];
        for ((pipe, stream), watch) in self.pipes.iter_mut().zip(streams).zip(watched) {
            match pipe.as_mut().filter(|_| watch.revents != 0).map(|pipe| pipe.read(&mut buffer)) {
                Some(Ok(length @ 1..)) => stream.extend(&buffer[..length]),
                Some(Err(error)) if error.kind() == io::ErrorKind::Interrupted => {}
                Some(_) => *pipe = None,
                None => {}
            }
        }
    }

    pub(crate) fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.wait(libc::WNOHANG)
    }

    /// Ends the process and its group.
    pub(crate) fn stop(&mut self) {
        // SAFETY: numbers only. The group was made for this command, and the id is ours until we have waited for it.
        unsafe {
            libc::killpg(self.id, libc::SIGKILL);
            if self.status.is_none() {
                libc::kill(self.id, libc::SIGKILL);
            }
        }
        while self.wait(0).is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {}
        self.listener = None;
        if let Some(user) = self.user_to_sweep.take() {
            shared_memory::sweep(user);
        }
    }

    pub(super) fn wait(&mut self, flags: libc::c_int) -> io::Result<Option<ExitStatus>> {
        if self.status.is_none() {
            let mut status: libc::c_int = 0;
            // SAFETY: `status` outlives the call.
            let ended = unsafe { libc::waitpid(self.id, &mut status, flags) };
            check(ended)?;
            if ended > 0 {
                (self.status, self.end) = (Some(ExitStatus::from_raw(status)), None);
            }
        }
        Ok(self.status)
    }
}
