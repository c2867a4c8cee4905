//! A writer that shows a program's output as it comes.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use whilst_core::{Limit, Screen};
use whilst_render::printable;

/// So many pieces of output are passed on one by one. A program that prints more is not being watched line by line.
const FLUSHED_SINGLY: u64 = 1_000;

/// A [`Screen`] that writes to a stream. A screen is shared, so what changes is behind a lock.
pub(crate) struct Streaming<'w>(Mutex<State<'w>>);

struct State<'w> {
    out: &'w mut (dyn Write + Send),
    is_terminal: bool,
    pieces: u64,
    is_within_line: bool,
    failure: Option<io::Error>,
}

impl<'w> Streaming<'w> {
    pub(crate) fn new(out: &'w mut (dyn Write + Send), is_terminal: bool) -> Self {
        Streaming(Mutex::new(State { out, is_terminal, pieces: 0, is_within_line: false, failure: None }))
    }

    fn state(&self) -> MutexGuard<'_, State<'w>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes the `rest` of the output, and ends its last line.
    pub(crate) fn finish(&self, rest: &str) -> io::Result<()> {
        let mut state = self.state();
        if let Some(failure) = state.failure.take() {
            return Err(failure);
        }
        state.write(rest)?;
        if state.is_within_line {
            state.write("\n")?;
        }
        Ok(())
    }
}

impl State<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        if !text.is_empty() {
            self.is_within_line = !text.ends_with('\n');
        }
        if self.is_terminal {
            self.out.write_all(printable(text).as_bytes())?;
        } else {
            self.out.write_all(text.as_bytes())?;
        }
        self.pieces += 1;
        if self.is_terminal || self.pieces <= FLUSHED_SINGLY {
            self.out.flush()?;
        }
        Ok(())
    }
}

impl Screen for Streaming<'_> {
    fn show(&self, text: &str) -> Result<(), Limit> {
        let mut state = self.state();
        state.failure = state.write(text).err();
        if state.failure.is_some() { Err(Limit::Interrupted) } else { Ok(()) }
    }

    /// A failure shows again at the next write.
    fn flush(&self) {
        let _ = self.state().out.flush();
    }
}
