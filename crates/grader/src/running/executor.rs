//! Running submissions' commands, on a machine that they share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::RwLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use whilst_core::Monitor;
use whilst_sandbox::{Bounds, Capture, Cell, End, Sandbox};

use super::log;
use super::log::Log;
use crate::machine::Packages;
use crate::{Assignment, GradeError, files};

/// How the log of a build ends that was stopped for its time.
pub(crate) const OUT_OF_TIME: &str = "\nerror: it ran out of time";

/// A folder for one student's builds, which goes when the student is done.
pub(crate) struct Bench(pub(crate) PathBuf);

impl Drop for Bench {
    fn drop(&mut self) {
        files::remove_folder(&self.0);
    }
}

/// What the submissions of one run share.
pub(crate) struct Executor<'a> {
    pub(crate) assignment: &'a Assignment,
    /// None to run without containment.
    pub(crate) sandbox: Option<&'a Sandbox>,
    pub(crate) monitor: &'a Monitor,
    pub(crate) workshop: &'a Path,
    benches: AtomicUsize,
    pub(crate) packages: Packages,
    /// Held shared by every command, and alone by one that is tried again after a timeout.
    machine: RwLock<()>,
}

impl<'a> Executor<'a> {
    pub(crate) fn new(
        assignment: &'a Assignment,
        sandbox: Option<&'a Sandbox>,
        monitor: &'a Monitor,
        workshop: &'a Path,
    ) -> Self {
        let packages = Packages::of(assignment);
        Executor {
            assignment,
            sandbox,
            monitor,
            workshop,
            benches: AtomicUsize::new(0),
            packages,
            machine: RwLock::new(()),
        }
    }

    pub(crate) fn bench(&self) -> Bench {
        Bench(self.workshop.join(format!("bench-{}", self.benches.fetch_add(1, Ordering::Relaxed))))
    }

    pub(crate) fn cell(&self, folder: &Path) -> Result<Cell, GradeError> {
        let cell = self.sandbox.map_or_else(|| Ok(Cell::open(folder)), |sandbox| sandbox.cell(folder))?;
        Ok(cell.with_quota(u64::from(self.assignment.limits.disk_mib) << 20))
    }

    pub(crate) fn run_once(
        &self,
        cell: &Cell,
        command: &[OsString],
        input: &[u8],
        bounds: &Bounds,
    ) -> Result<Capture, GradeError> {
        let _shared = self.machine.read();
        self.watched(cell, command, input, bounds)
    }

    /// Runs a command. After a timeout it gets the machine to itself and a second try.
    pub(crate) fn run(
        &self,
        cell: &Cell,
        command: &[OsString],
        input: &[u8],
        building: bool,
    ) -> Result<Capture, GradeError> {
        let bounds = self.assignment.bounds(building);
        let capture = self.run_once(cell, command, input, &bounds)?;
        if capture.end != End::Timeout {
            return Ok(capture);
        }
        let _alone = self.machine.write();
        self.watched(cell, command, input, &bounds)
    }

    fn watched(
        &self,
        cell: &Cell,
        command: &[OsString],
        input: &[u8],
        bounds: &Bounds,
    ) -> Result<Capture, GradeError> {
        let capture = cell.run(command, input, bounds, &|| self.monitor.check().is_err())?;
        // Ctrl-C may have reached the command first, and that must not count as its crash.
        self.monitor.check().map(|()| capture).map_err(|_| GradeError::Interrupted)
    }

    /// What a script printed, as an error if it failed.
    pub(crate) fn run_script(&self, cell: &Cell, script: &str) -> Result<Log, GradeError> {
        let [shell, flag] = if cfg!(windows) { ["cmd", "/C"] } else { ["/bin/sh", "-c"] };
        let capture = self.run(cell, &[shell, flag, script].map(OsString::from), b"", true)?;
        let log = log::ends(&capture.stdout) + &log::ends(&capture.stderr);
        Ok(match capture.end {
            End::Exited(0) => Ok(log),
            End::Exited(_) => Err(log),
            End::Timeout => Err(log + OUT_OF_TIME),
            End::Memory => Err(log + "\nerror: it ran out of memory"),
            End::Disk => Err(log
                + &format!("\nerror: its files came to more than {} MiB", self.assignment.limits.disk_mib)),
            _ => Err(log + "\nerror: it printed too much, or started too many processes"),
        })
    }
}
