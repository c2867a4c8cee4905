//! Watching a piece of work: its time limit, Ctrl-C and the progress line.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use whilst_api::{Exit, Monitor};
use whilst_render::count;

use crate::clock;
use crate::messages::say;

/// Through this the work reports its progress, and learns that it must stop.
pub(crate) static MONITOR: Monitor = Monitor::new();

/// Whether some work will notice a request to stop. If none will, Ctrl-C ends the process.
static IS_LISTENING: AtomicBool = AtomicBool::new(false);
static IS_WATCHING: AtomicBool = AtomicBool::new(false);

/// The files that are being written, and are of no use unless they are finished.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Work that is quicker than this shows no progress.
const QUIET_START: Duration = Duration::from_secs(1);

/// Does `work`, and tells [`MONITOR`] to stop it after `timeout` seconds or at Ctrl-C.
/// If it counts some `unit`, a terminal shows the count once it takes long.
/// Work within work that is watched already goes by the same clock.
pub(crate) fn watched<T>(timeout: f64, unit: Option<&str>, work: impl FnOnce() -> T) -> T {
    let was_watching = IS_WATCHING.swap(true, Ordering::Relaxed);
    if was_watching {
        return work();
    }
    handle_ctrl_c();
    MONITOR.reset();
    IS_LISTENING.store(true, Ordering::Relaxed);

    let time_limit = clock::at_each_tick(move |spent| {
        if clock::is_past(spent, timeout) && MONITOR.check().is_ok() {
            MONITOR.time_out();
        }
    });
    let result = match unit {
        Some(unit) if io::stderr().is_terminal() => with_progress(unit, work),
        _ => work(),
    };
    drop(time_limit);

    IS_LISTENING.store(false, Ordering::Relaxed);
    IS_WATCHING.store(false, Ordering::Relaxed);
    result
}

/// Does `work`, with a line such as "5,000 iterations in 2 s" on the terminal once it takes long.
///
/// A terminal can hold up whoever writes to it, so the clock only passes on the time, and another thread writes.
fn with_progress<T>(unit: &str, work: impl FnOnce() -> T) -> T {
    let (sender, times) = mpsc::sync_channel(1);
    thread::scope(|scope| {
        // Without a thread to spare, no progress is shown.
        let _ = thread::Builder::new().spawn_scoped(scope, || show_progress(unit, times));
        let _duty = clock::at_each_tick(move |spent| {
            if spent > QUIET_START {
                let _ = sender.try_send(spent);
            }
        });
        work()
    })
}

/// Writes the line anew for each of the `times`, and clears it when they end.
fn show_progress(unit: &str, times: Receiver<Duration>) {
    let mut line: Option<ProgressBar> = None;
    for spent in times {
        let line =
            line.get_or_insert_with(|| ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear));
        let done = count(MONITOR.progress(), unit);
        line.set_message(format!("{done} in {} s; Ctrl-C stops", spent.as_secs()));
    }
}

/// A bar on the terminal for work whose size is known once it has begun.
pub(crate) fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len}  {elapsed}  {wide_msg}");
    ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// Waits for someone to type. The work cannot notice Ctrl-C meanwhile, so that ends the process.
pub(crate) fn for_input<T>(wait: impl FnOnce() -> T) -> T {
    let was_listening = IS_LISTENING.swap(false, Ordering::Relaxed);
    let result = clock::paused(wait);
    IS_LISTENING.store(was_listening, Ordering::Relaxed);
    result
}

fn handle_ctrl_c() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        // If no handler can be set, Ctrl-C still ends the process.
        let _ = ctrlc::set_handler(stop);
    });
}

/// From now on `kill`, and a terminal that closes, stop the work as Ctrl-C does, so that it can clear up.
pub(crate) fn stop_on_termination() {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGTERM};

        let mut wanted = vec![SIGTERM];
        // `nohup` leaves no terminal, and its user wants the work to go on.
        if io::stderr().is_terminal() {
            wanted.push(SIGHUP);
        }
        let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
        let _ = std::thread::Builder::new().spawn(move || {
            for _signal in signals.forever() {
                stop();
            }
        });
    }
}

/// Asks the work to stop; or, if none is listening any more, ends the process.
fn stop() {
    let was_listening = IS_LISTENING.swap(false, Ordering::Relaxed);
    if was_listening {
        MONITOR.interrupt();
    } else {
        abandon("interrupted\n");
    }
}

/// Ends the process without an answer, and leaves no unfinished file.
pub(crate) fn abandon(message: &str) -> ! {
    for draft in drafts().iter() {
        let _ = std::fs::remove_file(draft);
    }
    say(message);
    std::process::exit(Exit::Unknown as i32);
}

/// While the guard lives, a Ctrl-C that ends the process removes this unfinished file first.
pub(crate) fn remove_if_killed(path: &Path) -> DraftGuard {
    handle_ctrl_c();
    drafts().push(path.to_owned());
    DraftGuard(path.to_owned())
}

/// Keeps a file among the [`DRAFTS`].
pub(crate) struct DraftGuard(PathBuf);

impl Drop for DraftGuard {
    fn drop(&mut self) {
        drafts().retain(|draft| *draft != self.0);
    }
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}
