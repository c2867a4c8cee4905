//! Counting the work of a run against its limits.

use std::fmt;
use std::panic::RefUnwindSafe;

use crate::{Halt, Limit, Limits, Monitor, Slot, Span};

/// An operation on an integer takes about as long as one small iteration for each so many bits.
const BITS_PER_EFFORT: u64 = 1024;

/// Where a run's output goes as it comes.
pub trait Screen: Sync + RefUnwindSafe {
    /// Shows some output. Fails if the run had better stop.
    fn show(&self, text: &str) -> Result<(), Limit>;

    /// Lets all output so far be seen.
    fn flush(&self);
}

impl fmt::Debug for dyn Screen + '_ {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Screen")
    }
}

/// Counts the work of one execution against its [`Limits`].
#[derive(Debug)]
pub struct Meter<'a> {
    pub(crate) limits: Limits,
    pub(crate) monitor: &'a Monitor,
    pub(crate) fuel_used: u64,
    /// Work on large integers, in units of about one small iteration. It makes searches fair in time.
    arithmetic: u64,
    pub(crate) last_iteration: Option<Span>,
    pub(crate) reports_progress: bool,
    /// The fuel that loops within one step may use. A search bounds it, since it cannot interrupt a step.
    pub(crate) fuel_per_step: u64,
    pub(crate) screen: Option<&'a dyn Screen>,
    /// The bytes of output that went to the screen.
    pub(crate) shown: u64,
    /// The variable that last got one of infinitely many values, of which only some are tried.
    #[doc(hidden)]
    pub guessed: Option<Slot>,
}

impl<'a> Meter<'a> {
    /// A meter at zero.
    pub fn new(limits: Limits, monitor: &'a Monitor) -> Meter<'a> {
        Meter {
            limits,
            monitor,
            fuel_used: 0,
            arithmetic: 0,
            last_iteration: None,
            reports_progress: true,
            fuel_per_step: u64::MAX,
            screen: None,
            shown: 0,
            guessed: None,
        }
    }

    /// Pays for one iteration of the loop at `place`, just before its body starts.
    #[inline]
    pub fn iterate(&mut self, place: Span) -> Result<(), Halt> {
        self.last_iteration = Some(place);
        if self.fuel_used >= self.limits.fuel {
            return Err(Halt::Limit(Limit::Fuel));
        }
        self.fuel_used += 1;
        if self.reports_progress {
            self.monitor.report(self.fuel_used);
        }
        self.monitor.check().map_err(Halt::Limit)
    }

    /// Pays for `count` iterations that are over, within [`Meter::fuel_left`]. The last was of the loop at `place`.
    pub fn iterated(&mut self, count: u64, place: Span) {
        self.fuel_used += count;
        self.last_iteration = Some(place);
    }

    /// Fails if the work has been told to stop.
    #[doc(hidden)]
    #[inline]
    pub fn check(&self) -> Result<(), Halt> {
        self.monitor.check().map_err(Halt::Limit)
    }

    /// The iterations and calls that can still be paid for.
    pub fn fuel_left(&self) -> u64 {
        self.limits.fuel.saturating_sub(self.fuel_used)
    }

    /// How many calls may be active at once.
    #[doc(hidden)]
    pub fn deepest_call(&self) -> u64 {
        self.limits.call_depth
    }

    /// Pays for the call at `place`, which makes `depth` calls active.
    pub fn call(&mut self, place: Span, depth: u32) -> Result<(), Halt> {
        self.iterate(place)?;
        if u64::from(depth) > self.limits.call_depth {
            return Err(Halt::Limit(Limit::CallDepth));
        }
        Ok(())
    }

    /// Fails if a term may not grow to `size`.
    pub fn admit_term(&self, size: u64) -> Result<(), Halt> {
        if size > self.limits.term_size { Err(Halt::Limit(Limit::TermSize)) } else { Ok(()) }
    }

    /// Fails if an evaluator may not keep that many `bytes`.
    pub fn admit_memory(&self, bytes: u64) -> Result<(), Halt> {
        if bytes > self.limits.memory_bytes { Err(Halt::Limit(Limit::Memory)) } else { Ok(()) }
    }

    /// The iterations and calls paid for so far.
    #[inline]
    pub fn fuel_used(&self) -> u64 {
        self.fuel_used
    }

    /// Fails if an integer may not have that many `bits`, and otherwise counts the work on it.
    #[inline]
    pub(crate) fn admit_integer(&mut self, bits: u64) -> Result<(), Limit> {
        if bits > self.limits.integer_bits {
            return Err(Limit::IntegerBits);
        }
        if bits > BITS_PER_EFFORT {
            self.arithmetic += bits / BITS_PER_EFFORT;
            self.monitor.check()?;
        }
        Ok(())
    }

    /// The work so far, in small iterations. Unlike time, it is the same in every run.
    pub(crate) fn effort(&self) -> u64 {
        self.fuel_used + self.arithmetic
    }
}
