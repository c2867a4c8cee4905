//! Running one untrusted process under limits.
//!
//! A [`Cell`] runs commands in one folder, bounded in time, memory and output, on any system. A cell
//! from a [`Sandbox`] also contains them, on Linux, with the guards of its [`Protection`].

#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod portable;
mod quota;
mod supervise;

use std::ffi::OsString;
use std::fmt;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

#[cfg(target_os = "linux")]
use linux as system;
#[cfg(not(target_os = "linux"))]
use portable as system;
use quota::Quota;

/// What one command may use, all its processes together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// Processor time.
    pub cpu: Duration,
    /// Time by the clock.
    pub wall: Duration,
    /// Resident memory. A limit on address space would break GHC, the JVM and Go, which reserve far more than they use.
    pub memory_bytes: u64,
    /// Processes and threads. Only a contained command is held to this.
    pub processes: u64,
    /// Standard output and standard error, each.
    pub output_bytes: usize,
    /// Any one file that it writes. Only a contained command is held to this.
    pub file_bytes: u64,
}

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// By itself, with this status. A signal counts as 128 plus its number.
    Exited(i32),
    /// It used up its processor time or its time by the clock.
    Timeout,
    /// It used too much memory.
    Memory,
    /// It printed too much.
    Output,
    /// It started too many processes.
    Processes,
    /// The caller gave up on it.
    Cancelled,
    /// Its files took too much room.
    Disk,
}

/// What a command did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    /// How it ended.
    pub end: End,
    /// Its standard output, which need not be UTF-8.
    pub stdout: Vec<u8>,
    /// Its standard error.
    pub stderr: Vec<u8>,
    /// Whether it is known to have read none of its input.
    pub ignored_input: bool,
}

/// Why a command did not run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum SandboxError {
    #[error("cannot start `{command}`: {cause}")]
    Start { command: String, cause: io::Error },
    #[error("cannot set up containment: {0}")]
    Setup(#[from] io::Error),
}

/// The guards that are in force. Each depends on what the system allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Protection {
    /// Landlock: a command reads only the system, toolchains and its own folder, and writes only there.
    landlock: bool,
    /// The version of the kernel's Landlock.
    landlock_version: u32,
    /// seccomp: it opens no socket, and cannot leave its process group.
    seccomp: bool,
    /// Namespaces: it can signal no other process, and the filesystem outside its folder is read-only.
    namespaces: bool,
    /// It runs as a user of its own, which needs root.
    own_user: bool,
}

impl Protection {
    /// Whether anything keeps a command from other people's files.
    pub fn guards_files(self) -> bool {
        // Before version 3, which came with Linux 6.2, Landlock lets any file be truncated. A read-only mount does not.
        self.own_user || (self.landlock && (self.landlock_version >= 3 || self.namespaces))
    }

    /// Whether a command cannot move a file between its own folders, as under Landlock before Linux 5.19.
    pub fn refuses_moves(self) -> bool {
        self.landlock && self.landlock_version < 2
    }
}

impl fmt::Display for Protection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let guards = [
            (self.landlock, "Landlock"),
            (self.seccomp, "seccomp"),
            (self.namespaces, "namespaces"),
            (self.own_user, "an unprivileged user"),
        ];
        let named = |in_force: bool| {
            guards
                .iter()
                .filter(|guard| guard.0 == in_force)
                .map(|guard| guard.1)
                .collect::<Vec<&str>>()
                .join(", ")
        };
        match (named(true).as_str(), named(false).as_str()) {
            ("", _) => write!(out, "none"),
            (present, "" | "an unprivileged user") => write!(out, "{present}, resource limits"),
            (present, absent) => write!(out, "{present}, resource limits (not available: {absent})"),
        }
    }
}

/// What contained commands may read, beyond the system and the toolchains on `PATH`.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    /// Further folders to read.
    pub readable: Vec<PathBuf>,
    /// Files and folders that they must not read, even inside readable ones.
    pub hidden: Vec<PathBuf>,
    /// The folder that holds the cells' folders.
    pub workshop: PathBuf,
}

/// The strongest containment that this system allows.
pub struct Sandbox(system::Guards);

impl Sandbox {
    /// Finds out, by trying them, which guards work here.
    pub fn new(policy: &Policy) -> Result<Sandbox, SandboxError> {
        Ok(Sandbox(system::Guards::probe(policy)?))
    }

    /// The guards in force.
    pub fn protection(&self) -> Protection {
        self.0.protection
    }

    /// A cell whose commands can write only in `folder`, which from now on belongs to them.
    pub fn cell(&self, folder: &Path) -> Result<Cell, SandboxError> {
        Ok(Cell { walls: Some(self.0.walls(folder)?), ..Cell::open(folder) })
    }
}

/// A folder in which to run commands.
pub struct Cell {
    folder: PathBuf,
    walls: Option<system::Walls>,
    quota: Option<Quota>,
    search_first: Vec<(String, Vec<PathBuf>)>,
}

impl Cell {
    /// A cell without containment, for trusted commands. They keep the caller's environment.
    pub fn open(folder: &Path) -> Cell {
        Cell { folder: folder.to_owned(), walls: None, quota: None, search_first: Vec::new() }
    }

    /// The folder in which its commands start.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Stops a command once all the files in the folder come to more than `bytes`.
    pub fn with_quota(self, bytes: u64) -> Cell {
        Cell { quota: Some(Quota::new(&self.folder, bytes)), ..self }
    }

    /// Puts `folders` at the front of a `variable` such as `PATH`, before those of earlier calls.
    pub fn searching_first(mut self, variable: &str, folders: Vec<PathBuf>) -> Cell {
        self.search_first.push((variable.to_owned(), folders));
        self
    }

    fn extend_search_paths(&self, command: &mut Command) -> io::Result<()> {
        for (variable, first) in self.search_first.iter().filter(|(_, first)| !first.is_empty()) {
            let own = command.get_envs().find(|(name, _)| *name == variable.as_str());
            let inherited = || std::env::var_os(variable).filter(|_| self.walls.is_none());
            let rest = own.and_then(|(_, value)| value.map(OsString::from)).or_else(inherited);
            let all = first.iter().cloned().chain(rest.iter().flat_map(std::env::split_paths));
            command.env(variable, std::env::join_paths(all).map_err(io::Error::other)?);
        }
        Ok(())
    }

    /// Runs a program with its arguments, and leaves none of its process group behind.
    /// It stops early once `cancelled` is true.
    pub fn run(
        &self,
        arguments: &[OsString],
        input: &[u8],
        bounds: &Bounds,
        cancelled: &dyn Fn() -> bool,
    ) -> Result<Capture, SandboxError> {
        let (program, rest) = arguments
            .split_first()
            .map_or((Path::new(""), &[][..]), |(program, rest)| (Path::new(program), rest));
        // A relative path means the same on every system only once it is made absolute.
        let is_local = program.is_relative() && program.components().count() > 1;
        let mut command = Command::new(if is_local {
            std::path::absolute(self.folder.join(program))?
        } else {
            program.to_owned()
        });
        command.args(rest).current_dir(&self.folder);
        system::prepare(&mut command, self.walls.as_ref(), bounds);
        self.extend_search_paths(&mut command)?;
        let processes = if self.walls.is_some() { bounds.processes } else { u64::MAX };
        supervise::run(command, input, &Bounds { processes, ..*bounds }, self.quota.as_ref(), cancelled)
            .map_err(|cause| SandboxError::Start { command: program.display().to_string(), cause })
    }
}

#[cfg(test)]
mod tests {
    use super::Protection;

    #[test]
    fn an_old_landlock_is_not_enough_alone() {
        let landlock =
            |landlock_version| Protection { landlock: true, landlock_version, ..Protection::default() };
        assert_eq!([1, 2, 3].map(|version| landlock(version).guards_files()), [false, false, true]);
        assert_eq!([1, 2, 3].map(|version| landlock(version).refuses_moves()), [true, false, false]);
        assert!(Protection { namespaces: true, ..landlock(1) }.guards_files());
    }
}
