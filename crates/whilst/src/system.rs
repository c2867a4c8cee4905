//! This machine's files, clock and solver, as the library asks for them.

use std::path::{Path, PathBuf};

use whilst_api::{FileError, Host, Monitor, Obstacle};
use whilst_reason::Solver;

use crate::watch::{self, MONITOR};

pub(crate) struct System {
    pub(crate) solver: Option<Solver>,
}

pub(crate) static WITHOUT_SOLVER: System = System { solver: None };

impl Host for System {
    fn read(&self, path: &Path, limit: u64) -> Result<String, FileError> {
        whilst_languages::read_text(path, limit)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }

    fn monitor(&self) -> Option<&Monitor> {
        Some(&MONITOR)
    }

    fn watch(&self, timeout: f64, unit: Option<&str>, work: &mut dyn FnMut()) {
        watch::watched(timeout, unit, work);
    }

    fn solve(&self, script: String) -> Result<String, Obstacle> {
        self.solver.as_ref().ok_or(Obstacle::NoSolver)?.ask(script, &MONITOR)
    }
}
