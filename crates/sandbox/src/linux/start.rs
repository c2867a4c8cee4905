//! Starting a command inside its walls.
//!
//! `fork` copies the page tables of the whole grader, so each case would cost more as the class's results grow.
//! Here the child borrows its parent's memory until `exec`, as with `vfork`, and is born in its namespaces.
//! When it changes its user, the kernel marks that memory as not to be traced or dumped. That must stay so: it guards the grader.

use std::ffi::{CString, OsStr};
use std::io;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::process::Command;
use std::ptr::{null, null_mut};

use libc::{c_char, c_int, c_void};

use super::enter::{check, enter, namespaces};
use super::signals;
use super::temporary::c_path;
use super::walls::Walls;
use crate::Bounds;

/// Enough for `enter`, and for the copy of the arguments with which libc starts a script that has no `#!` line.
const STACK_BYTES: usize = 64 << 10;

/// What the child reads, and the two things that it writes.
struct Launch<'a> {
    walls: &'a Walls,
    bounds: &'a Bounds,
    streams: &'a [OwnedFd; 3],
    /// Where the program may be, in the order of `PATH`.
    programs: Vec<CString>,
    arguments: Vec<*const c_char>,
    environment: Vec<*const c_char>,
    failure: Option<c_int>,
    listener: Option<c_int>,
}

/// Gives the id of the new process, which leads a group of its own, and where it asks about signals if it must.
/// It has only the variables that `command` sets.
pub(super) fn start(
    command: &Command,
    streams: &[OwnedFd; 3],
    walls: &Walls,
    bounds: &Bounds,
) -> io::Result<(libc::pid_t, Option<OwnedFd>)> {
    // The child cannot allocate, so all that it needs is made here.
    let mut words = vec![CString::new(command.get_program().as_bytes())?];
    for argument in command.get_args() {
        words.push(CString::new(argument.as_bytes())?);
    }
    let mut variables: Vec<CString> = Vec::new();
    for (name, value) in command.get_envs() {
        if let Some(value) = value {
            variables.push(CString::new([name, value].join(OsStr::new("=")).as_bytes())?);
        }
    }
    let mut launch = Launch {
        walls,
        bounds,
        streams,
        programs: places(command).iter().map(|path| c_path(path)).collect::<io::Result<_>>()?,
        arguments: pointers(&words),
        environment: pointers(&variables),
        failure: None,
        listener: None,
    };

    // Its elements are as aligned as a stack must be.
    let mut stack: Vec<u128> = Vec::with_capacity(STACK_BYTES / size_of::<u128>() + words.len());
    let top = stack.spare_capacity_mut().as_mut_ptr_range().end;
    let shares_descriptors = if walls.asking_filter.is_some() { libc::CLONE_FILES } else { 0 };
    let flags = libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD | shares_descriptors | namespaces(walls);

    // SAFETY: `CLONE_VFORK` suspends this thread until the child has called `exec` or ended, so the stack and all
    // that `launch` points to outlive their use, and nothing else touches them. Signals are blocked meanwhile,
    // so none of our handlers runs in the child.
    let id = unsafe {
        let [mut all, mut before]: [libc::sigset_t; 2] = std::mem::zeroed();
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        let id = libc::clone(child, top.cast(), flags, (&raw mut launch).cast());
        let cloned = check(id);
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, null_mut());
        cloned.map(|()| id)?
    };

    // SAFETY: the child opened it in our own table, and nothing else here knows of it.
    let listener = launch.listener.map(|descriptor| unsafe { OwnedFd::from_raw_fd(descriptor) });
    let Some(failure) = launch.failure else { return Ok((id, listener)) };
    // SAFETY: the status may be null, and the process is our own child.
    unsafe { libc::waitpid(id, null_mut(), 0) };
    Err(io::Error::from_raw_os_error(failure))
}

/// A list as C takes it, which ends in null.
fn pointers(texts: &[CString]) -> Vec<*const c_char> {
    texts.iter().map(|text| text.as_ptr()).chain([null()]).collect()
}

/// Where the program may be, by the command's own `PATH`.
fn places(command: &Command) -> Vec<PathBuf> {
    let program = command.get_program();
    if program.as_bytes().contains(&b'/') {
        return vec![program.into()];
    }
    let Some((_, Some(path))) = command.get_envs().find(|(name, _)| *name == "PATH") else {
        return Vec::new();
    };
    // With a `/` in each, libc does not search our own `PATH`.
    let place = |folder: PathBuf| PathBuf::from(".").join(folder).join(program);
    std::env::split_paths(path).map(place).collect()
}

/// The new process starts here. It returns only if the command cannot be started.
extern "C" fn child(launch: *mut c_void) -> c_int {
    // SAFETY: `start` passes its own `Launch`, and waits.
    let launch = unsafe { &mut *launch.cast::<Launch<'_>>() };
    let cause = launch.set_up_child().err().unwrap_or_else(|| launch.exec());
    launch.failure = Some(cause.raw_os_error().unwrap_or(libc::EINVAL));
    1
}

impl Launch<'_> {
    /// Gives the child its own group, its pipes and the usual signals, and then goes within the walls.
    fn set_up_child(&mut self) -> io::Result<()> {
        // First, since only then has the child a table of descriptors to itself.
        if let Some(filter) = &self.walls.asking_filter {
            signals::submit(filter, &mut self.listener)?;
        }
        // SAFETY: the calls take numbers, or values that outlive them. They change only the child's own tables.
        unsafe {
            check(libc::setpgid(0, 0))?;
            for (number, stream) in (0..).zip(self.streams) {
                check(libc::dup2(stream.as_raw_fd(), number))?;
            }
            // The standard signals: we handle no others.
            (1..32).for_each(|signal| _ = libc::signal(signal, libc::SIG_DFL));
            let mut none: libc::sigset_t = std::mem::zeroed();
            libc::sigemptyset(&mut none);
            check(libc::sigprocmask(libc::SIG_SETMASK, &none, null_mut()))?;
        }
        enter(self.walls, self.bounds)
    }

    /// Returns only if the program is nowhere, or cannot start.
    fn exec(&self) -> io::Error {
        let mut cause = io::Error::from_raw_os_error(libc::ENOENT);
        for program in &self.programs {
            // SAFETY: both lists end in null, and their strings outlive the call.
            unsafe { libc::execvpe(program.as_ptr(), self.arguments.as_ptr(), self.environment.as_ptr()) };
            let error = io::Error::last_os_error();
            match error.raw_os_error() {
                Some(libc::ENOENT | libc::ENOTDIR) => {}
                Some(libc::EACCES) => cause = error,
                _ => return error,
            }
        }
        cause
    }
}
