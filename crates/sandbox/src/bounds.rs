//! What a command may use, and what it has used.

use std::time::Duration;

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

/// What all the processes of a group use.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    pub(crate) cpu: Duration,
    pub(crate) memory_bytes: u64,
    pub(crate) processes: u64,
}
