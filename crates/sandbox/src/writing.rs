//! Keeping the writing of programs apart from the starting of commands.
//!
//! A new process has a copy of every open file of ours until it has started its command. If another thread is
//! writing a script just then, that script cannot be run for a while: Linux says "Text file busy".

use std::sync::{PoisonError, RwLock};

/// Shared by the threads that are starting a command, and held alone by one that is writing.
static TURN: RwLock<()> = RwLock::new(());

/// Calls `write`, which opens, writes and closes a file that may later be run.
#[doc(hidden)]
pub fn write_program<T>(write: impl FnOnce() -> T) -> T {
    let _alone = TURN.write().unwrap_or_else(PoisonError::into_inner);
    write()
}

/// Calls `start`, which starts a process.
#[doc(hidden)]
pub fn start_process<T>(start: impl FnOnce() -> T) -> T {
    let _shared = TURN.read().unwrap_or_else(PoisonError::into_inner);
    start()
}
