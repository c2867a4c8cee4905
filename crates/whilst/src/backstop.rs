//! The last word on time and memory. Evaluators stop by themselves when they are told to. This tells them, counting
//! reading and printing too, and ends the process if some phase goes on regardless.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use serde_json::json;
use whilst_api::{Limit, Setup};
use whilst_render::outcome::limit_name;

use crate::watch::{Clock, MONITOR, abandon};
use crate::whole_json;

/// How long the work has for saying what it found. Unoptimised, that takes far longer.
const GRACE: Duration = Duration::from_millis(if cfg!(debug_assertions) { 15_000 } else { 700 });

/// What the process needs for itself, beside the limit.
const OWN_BYTES: u64 = 32 << 20;

/// Memory can grow by a gigabyte a second.
const LOOK_EVERY: Duration = Duration::from_millis(10);

/// The key under which a command's JSON has its answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answers {
    Outcome,
    Verdict,
}

/// Holds the process to the limits of `setup` for as long as the result is kept.
#[must_use]
pub(crate) fn enforce(setup: &Setup<'_>, answers: Answers) -> Sender<()> {
    let (timeout, memory) = (setup.timeout, setup.limits.memory_bytes);
    let (guard, dropped) = mpsc::channel::<()>();
    // Without a thread to spare, the evaluators' own checks remain.
    let _ = std::thread::Builder::new().spawn(move || {
        let mut clock = Clock::start();
        while dropped.recv_timeout(LOOK_EVERY) == Err(RecvTimeoutError::Timeout) {
            let (spent, held) = (clock.spent(), resident_bytes().unwrap_or(0));
            let is_past = |time: Duration| timeout > 0.0 && time.as_secs_f64() >= timeout;
            if held > memory.saturating_add(OWN_BYTES) {
                give_up(
                    Limit::Memory,
                    &format!("this needs more than {} MiB of memory", memory >> 20),
                    answers,
                );
            } else if is_past(spent.saturating_sub(GRACE)) {
                give_up(Limit::Timeout, &format!("this takes more than {timeout} s"), answers);
            } else if MONITOR.check().is_ok() && held > memory / 5 * 4 + OWN_BYTES / 2 {
                // Early, so that there is room for the report.
                MONITOR.run_out_of_memory();
            } else if MONITOR.check().is_ok() && is_past(spent) {
                MONITOR.time_out();
            }
        }
    });
    guard
}

/// Ends the process, with the JSON of a limit if that format was asked for.
fn give_up(limit: Limit, message: &str, answers: Answers) -> ! {
    let flag = limit_name(limit);
    let help = format!("raise `--{flag}`");
    let mut object = json!({
        "outcome": "limit",
        "ok": false,
        "limit": flag,
        "message": message,
        "diagnostics": [{"message": message, "line": null, "column": null, "severity": "error", "help": help}],
    });
    if answers == Answers::Verdict {
        object["verdict"] = json!("unknown");
        object["witness"] = json!(null);
    }
    let _silence = whole_json::end_with(format!("{object}\n").as_bytes());
    abandon(&format!("error: {message}\n  = help: {help}\n"))
}

/// Only Linux says this in a file. Elsewhere the evaluators' estimates are all that there is.
fn resident_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 = status.split_once("RssAnon:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes << 10)
}
