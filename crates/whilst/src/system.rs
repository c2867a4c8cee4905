//! This machine's files, clock and solver, as the library asks for them.

use std::io::{self, BufRead, Read};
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

    /// A line at a time, so that what a run does not need is left for the next.
    fn input(&self) -> Box<dyn Iterator<Item = String> + Send> {
        Box::new(std::iter::from_fn(next_line))
    }

    fn solve(&self, script: String) -> Result<String, Obstacle> {
        self.solver.as_ref().ok_or(Obstacle::NoSolver)?.ask(script, &MONITOR)
    }
}

/// None at the end of standard input. A very long line comes in pieces.
fn next_line() -> Option<String> {
    const LONGEST_PIECE: u64 = 1 << 16;
    let mut line: Vec<u8> = Vec::new();
    watch::for_input(|| io::stdin().lock().take(LONGEST_PIECE).read_until(b'\n', &mut line)).ok()?;
    if line.is_empty() {
        return None;
    }
    Some(String::from_utf8_lossy(&line).into_owned())
}
