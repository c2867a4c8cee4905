//! Bounds on a run, and the way to stop it from outside.

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering};

/// The bound that stopped some work. The answer is then not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::fuel`].
    Fuel,
    /// [`Limits::steps`].
    Steps,
    /// [`Limits::source_bytes`].
    SourceBytes,
    /// [`Limits::nesting`].
    Nesting,
    /// [`Limits::integer_bits`].
    IntegerBits,
    /// [`Limits::term_size`].
    TermSize,
    /// [`Limits::call_depth`].
    CallDepth,
    /// [`Limits::nodes`].
    Nodes,
    /// [`Limits::configurations`].
    Configurations,
    /// [`Limits::memory_bytes`].
    Memory,
    /// [`Monitor::time_out`] was called.
    Timeout,
    /// [`Monitor::interrupt`] was called.
    Interrupted,
    /// [`Limits::output_bytes`].
    Output,
    /// [`Limits::havoc`].
    Havoc,
    /// The macros of a TeX file, which may expand only so deep and so far.
    Expansion,
}

impl Limit {
    /// Its name in JSON, which is also that of the flag that raises it.
    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        match self {
            Limit::Fuel => "fuel",
            Limit::Steps => "steps",
            Limit::SourceBytes => "max-source",
            Limit::Nesting => "max-nesting",
            Limit::IntegerBits => "max-integer-bits",
            Limit::TermSize => "max-term-size",
            Limit::CallDepth => "max-call-depth",
            Limit::Nodes => "max-nodes",
            Limit::Configurations => "max-configurations",
            Limit::Memory => "max-memory",
            Limit::Output => "max-output",
            Limit::Havoc => "havoc-range",
            Limit::Expansion => "expansion",
            Limit::Timeout => "timeout",
            Limit::Interrupted => "interrupted",
        }
    }

    /// Whether the stop came from outside, and so applies to every execution alike.
    #[doc(hidden)]
    pub fn is_external(self) -> bool {
        matches!(self, Limit::Timeout | Limit::Interrupted)
    }
}

const MEBIBYTE: u64 = 1 << 20;
const GIBIBYTE: u64 = 1 << 30;

/// How much work is allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Loop iterations and calls, in all.
    pub fuel: u64,
    /// Transitions in a trace.
    pub steps: u64,
    /// The size of a source file.
    pub source_bytes: u64,
    /// Brackets and bodies inside one another.
    pub nesting: u64,
    /// The size of one integer.
    pub integer_bits: u64,
    /// The characters of a term that grows by substitution, apart from its brackets.
    pub term_size: u64,
    /// Calls that have not returned.
    pub call_depth: u64,
    /// Nodes in a derivation tree.
    pub nodes: u64,
    /// Configurations that a search visits.
    pub configurations: u64,
    /// What a search, a derivation or a chain of operators takes, by estimate.
    pub memory_bytes: u64,
    /// The size of a program's output.
    pub output_bytes: u64,
    /// How far from 0 the integers are that `havoc` is tried with.
    pub havoc: u16,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            fuel: u64::MAX,
            steps: 10_000,
            source_bytes: 64 * MEBIBYTE,
            nesting: 10_000,
            integer_bits: 1 << 26,
            term_size: 10_000_000,
            call_depth: 1_000_000,
            nodes: 1_000_000,
            configurations: 10_000_000,
            memory_bytes: 2 * GIBIBYTE,
            output_bytes: 256 * MEBIBYTE,
            havoc: 10,
        }
    }
}

/// Lets another thread watch a run and stop it.
#[derive(Debug, Default)]
pub struct Monitor {
    /// One of the constants below.
    stop: AtomicU8,
    progress: AtomicU64,
}

impl Monitor {
    const RUNNING: u8 = 0;
    const TIMED_OUT: u8 = 1;
    const INTERRUPTED: u8 = 2;
    const OUT_OF_MEMORY: u8 = 3;

    /// A monitor that has not been stopped.
    pub const fn new() -> Monitor {
        Monitor { stop: AtomicU8::new(Monitor::RUNNING), progress: AtomicU64::new(0) }
    }

    /// Stops the run with [`Limit::Timeout`].
    pub fn time_out(&self) {
        self.stop.store(Monitor::TIMED_OUT, Ordering::Relaxed);
    }

    /// Stops the run with [`Limit::Interrupted`].
    pub fn interrupt(&self) {
        self.stop.store(Monitor::INTERRUPTED, Ordering::Relaxed);
    }

    /// Stops the run with [`Limit::Memory`].
    #[doc(hidden)]
    pub fn run_out_of_memory(&self) {
        self.stop.store(Monitor::OUT_OF_MEMORY, Ordering::Relaxed);
    }

    /// Readies the monitor for another run.
    pub fn reset(&self) {
        self.stop.store(Monitor::RUNNING, Ordering::Relaxed);
        self.report(0);
    }

    /// The fuel that a run has used so far, or the configurations that a search has seen.
    pub fn progress(&self) -> u64 {
        self.progress.load(Ordering::Relaxed)
    }

    /// Fails once the run has been told to stop.
    #[inline]
    pub fn check(&self) -> Result<(), Limit> {
        match self.stop.load(Ordering::Relaxed) {
            Monitor::RUNNING => Ok(()),
            Monitor::TIMED_OUT => Err(Limit::Timeout),
            Monitor::INTERRUPTED => Err(Limit::Interrupted),
            _ => Err(Limit::Memory),
        }
    }

    #[inline]
    pub(crate) fn report(&self, progress: u64) {
        self.progress.store(progress, Ordering::Relaxed);
    }
}
