//! The last word on time and memory. Evaluators stop by themselves when they are told to. This tells them, counting
//! reading and printing too, and ends the process if some phase goes on regardless.

use std::time::Duration;

use serde_json::json;
use whilst_api::{Action, Limit, Setup};

use crate::clock::{self, DutyGuard, is_past};
use crate::watch::{MONITOR, abandon};
use crate::whole_json;

/// How long the work has for saying what it found. Unoptimised, that takes far longer.
const GRACE: Duration = Duration::from_millis(if cfg!(debug_assertions) { 15_000 } else { 700 });

/// What the process needs for itself, beside the limit.
const OWN_BYTES: u64 = 32 * MIB;

/// The work is told to stop at this share of the memory limit, so that there is room for the report.
const WARNING_PERCENT: u64 = 80;

const KIB: u64 = 1 << 10;
pub(crate) const MIB: u64 = 1 << 20;

/// The key under which a command's JSON has its answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answers {
    Outcome,
    Verdict,
}

/// Holds the process to the limits of `setup` for as long as the result is kept.
pub(crate) fn enforce(setup: &Setup<'_>, answers: Answers) -> DutyGuard {
    let timeout = setup.timeout;
    let memory = setup.limits.memory_bytes;
    clock::at_each_tick(move |spent| {
        let held = resident_bytes().unwrap_or(0);
        if held > memory.saturating_add(OWN_BYTES) {
            give_up(Limit::Memory, &format!("this needs more than {} MiB of memory", memory / MIB), answers);
        }
        if is_past(spent.saturating_sub(GRACE), timeout) {
            give_up(Limit::Timeout, &format!("this takes more than {timeout} s"), answers);
        }

        let is_told_to_stop = MONITOR.check().is_err();
        if is_told_to_stop {
            return;
        }
        if held > memory / 100 * WARNING_PERCENT + OWN_BYTES / 2 {
            MONITOR.run_out_of_memory();
        } else if is_past(spent, timeout) {
            MONITOR.time_out();
        }
    })
}

/// Ends the process, with the JSON of a limit if that format was asked for.
fn give_up(limit: Limit, message: &str, answers: Answers) -> ! {
    let help = format!("raise {}", Action::Raise(limit));
    let mut object = json!({
        "outcome": "limit",
        "ok": false,
        "limit": limit.name(),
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
    let (_, rest) = status.split_once("RssAnon:")?;
    let kibibytes: u64 = rest.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * KIB)
}
