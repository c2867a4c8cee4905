//! With `--format json`, standard output gets one whole object, however the command ends.
//!
//! A report in JSON is one line, unless it is written as it is computed. Then it starts with a list that has an item
//! on each line, as `{"steps":[` does. Only whole lines are passed on, so the object can always be ended.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// How much of the object standard output has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sent {
    Nothing,
    /// The start of its list, and perhaps some whole items.
    PartOfList,
    All,
}

/// None unless JSON is expected. Whoever writes to standard output holds the lock meanwhile.
static SENT: Mutex<Option<Sent>> = Mutex::new(None);

fn lock() -> MutexGuard<'static, Option<Sent>> {
    SENT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Notes that JSON was asked for.
pub(crate) fn expect() {
    *lock() = Some(Sent::Nothing);
}

/// Prints the `object` that stands in for a report, or adds its members to what has been sent of one.
/// While the result is kept, no other thread can write any more of the report.
pub(crate) fn end_with(object: &[u8]) -> impl Sized + use<> {
    let mut sent = lock();
    if let Some(so_far) = *sent {
        let mut out = io::stdout();
        // If that fails, the reader has gone.
        let _ = out.write_all(&ending(so_far, object)).and_then(|()| out.flush());
        *sent = Some(Sent::All);
    }
    sent
}

fn ending(sent: Sent, object: &[u8]) -> Vec<u8> {
    match (sent, object.strip_prefix(b"{")) {
        (Sent::Nothing, _) => object.to_vec(),
        (Sent::PartOfList, Some(members)) => [b"],", members].concat(),
        _ => Vec::new(),
    }
}

/// Passes whole lines on to standard output, and drops a last one that is unfinished.
pub(crate) struct Lines<W> {
    out: W,
    held: Vec<u8>,
}

impl<W: Write> Lines<W> {
    pub(crate) fn new(out: W) -> Lines<W> {
        Lines { out, held: Vec::new() }
    }
}

/// How many bytes of some whole `lines` may be sent, and what has been sent then.
fn sendable(lines: &[u8]) -> (usize, Sent) {
    match lines {
        // The comma waits for the item after it.
        [before @ .., b',', b'\n'] => (before.len(), Sent::PartOfList),
        [.., b'[', b'\n'] => (lines.len(), Sent::PartOfList),
        _ => (lines.len(), Sent::All),
    }
}

impl<W: Write> Write for Lines<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let earlier = self.held.len();
        self.held.extend_from_slice(bytes);
        if let Some(newline) = bytes.iter().rposition(|&byte| byte == b'\n') {
            let (length, now) = sendable(&self.held[..=earlier + newline]);
            let mut sent = lock();
            self.out.write_all(&self.held[..length])?;
            self.out.flush()?;
            *sent = Some(now);
            self.held.drain(..length);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value as Json, json};

    use super::*;

    #[test]
    fn a_report_that_breaks_off_at_any_byte_is_ended_as_one_object() -> Result<(), Box<dyn std::error::Error>>
    {
        let report =
            b"{\"start\":0,\"steps\":[\n{\"a\":\"],\\n\"},\n{\"a\":[2]}],\"outcome\":\"terminated\"}\n";
        let mut seen: Vec<Json> = Vec::new();
        for length in 0..=report.len() {
            expect();
            let mut lines = Lines::new(Vec::new());
            for piece in report[..length].chunks(3) {
                lines.write_all(piece)?;
            }
            let end = ending(lock().unwrap_or(Sent::Nothing), b"{\"outcome\":\"limit\"}\n");
            seen.push(serde_json::from_slice(&[lines.out, end].concat())?);
        }
        seen.dedup();
        let expected = [
            json!({"outcome": "limit"}),
            json!({"start": 0, "steps": [], "outcome": "limit"}),
            json!({"start": 0, "steps": [{"a": "],\n"}], "outcome": "limit"}),
            json!({"start": 0, "steps": [{"a": "],\n"}, {"a": [2]}], "outcome": "terminated"}),
        ];
        assert_eq!(seen, expected);
        Ok(())
    }
}
