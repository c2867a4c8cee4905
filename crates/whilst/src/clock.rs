//! The one thread that keeps time while a command works.
//!
//! Whoever needs something done at each tick gives the clock a duty: to stop the work at its time limit, to show
//! progress, or to watch the memory. Time spent waiting for others, such as a pager, does not count.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// Memory can grow by a gigabyte a second, so the ticks are close together.
const TICK: Duration = Duration::from_millis(10);

static DUTIES: Mutex<Vec<Duty>> = Mutex::new(Vec::new());
static DUTY_ADDED: Condvar = Condvar::new();
static IS_PAUSED: AtomicBool = AtomicBool::new(false);

struct Duty {
    id: u64,
    /// The working time since it was given.
    spent: Duration,
    last_tick: Instant,
    perform: Box<dyn FnMut(Duration) + Send>,
}

/// Keeps a duty with the clock. Once this is dropped, the duty is not performed again.
#[must_use]
pub(crate) struct DutyGuard {
    id: u64,
}

impl Drop for DutyGuard {
    fn drop(&mut self) {
        duties().retain(|duty| duty.id != self.id);
    }
}

/// Calls `perform` at each tick, with the working time since now.
///
/// All duties share one thread and one lock. So a duty must never wait, as for a terminal, nor add or drop a duty.
pub(crate) fn at_each_tick(perform: impl FnMut(Duration) + Send + 'static) -> DutyGuard {
    static NEXT_ID: AtomicU64 = AtomicU64::new(0);
    static STARTED: Once = Once::new();

    let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
    duties().push(Duty { id, spent: Duration::ZERO, last_tick: Instant::now(), perform: Box::new(perform) });
    DUTY_ADDED.notify_one();
    STARTED.call_once(|| {
        // Without a thread to spare, the work goes ahead unwatched.
        let _ = thread::Builder::new().spawn(keep_time);
    });
    DutyGuard { id }
}

/// Does something that waits for others, such as writing to a pager.
pub(crate) fn paused<T>(wait: impl FnOnce() -> T) -> T {
    IS_PAUSED.store(true, Ordering::Relaxed);
    let result = wait();
    IS_PAUSED.store(false, Ordering::Relaxed);
    result
}

/// Whether `spent` has reached a limit in seconds. A limit of 0 is none.
pub(crate) fn is_past(spent: Duration, timeout: f64) -> bool {
    timeout > 0.0 && spent.as_secs_f64() >= timeout
}

fn duties() -> MutexGuard<'static, Vec<Duty>> {
    DUTIES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn keep_time() {
    loop {
        thread::sleep(TICK);
        let waited = DUTY_ADDED.wait_while(duties(), |duties| duties.is_empty());
        for duty in waited.unwrap_or_else(PoisonError::into_inner).iter_mut() {
            let now = Instant::now();
            if !IS_PAUSED.load(Ordering::Relaxed) {
                duty.spent += now - duty.last_tick;
            }
            duty.last_tick = now;
            (duty.perform)(duty.spent);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn each_duty_is_performed_until_its_guard_is_dropped() {
        let (first, first_ticks) = mpsc::channel();
        let (second, second_ticks) = mpsc::channel();
        let first_guard = at_each_tick(move |spent| first.send(spent).unwrap());
        let second_guard = at_each_tick(move |spent| second.send(spent).unwrap());
        let earlier = first_ticks.recv().unwrap();
        assert!(first_ticks.recv().unwrap() > earlier);

        // The channel closes only when the clock has let go of the duty.
        drop(first_guard);
        while first_ticks.recv().is_ok() {}

        while second_ticks.try_recv().is_ok() {}
        assert!(second_ticks.recv().is_ok());
        drop(second_guard);
    }
}
