//! Running one untrusted process under limits.
//!
//! A [`Cell`] runs commands in one folder, bounded in time, memory and output, on any system. A cell
//! from a [`Sandbox`] also contains them, on Linux, with the guards of its [`Protection`].

mod bounds;
mod capture;
mod gap;
#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod portable;
mod protection;
mod quota;
mod supervise;
mod system;
mod writing;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use bounds::Bounds;
pub use capture::{Capture, End};
#[doc(hidden)]
pub use gap::Gap;
pub use protection::{Policy, Protection};
use quota::Quota;
#[doc(hidden)]
pub use writing::{start_process, write_program};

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

    /// What the missing guards leave open or in the way.
    #[doc(hidden)]
    pub fn gaps(&self) -> Vec<Gap> {
        self.0.gaps()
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
        system::prepare(&mut command, self.walls.as_ref());
        self.extend_search_paths(&mut command)?;
        let processes = if self.walls.is_some() { bounds.processes } else { u64::MAX };
        let bounds = Bounds { processes, ..*bounds };
        supervise::run(command, self.walls.as_ref(), input, &bounds, self.quota.as_ref(), cancelled)
            .map_err(|cause| SandboxError::Start { command: program.display().to_string(), cause })
    }
}
