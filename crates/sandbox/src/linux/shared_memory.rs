//! The machine's own `/dev/shm`, for a command that cannot be given an empty one.
//!
//! Semaphores are files there, and no variable moves them. Without it, Python's `multiprocessing.Lock()` fails.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use crate::Policy;

const FOLDER: &str = "/dev/shm";

/// Its path, if commands may use it. None if it is missing, or if opening it would give away something hidden.
pub(super) fn openable(policy: &Policy) -> Option<PathBuf> {
    let folder = Path::new(FOLDER).canonicalize().ok()?;
    for hidden in policy.hidden.iter().chain([&policy.workshop]) {
        // A hidden folder, such as the one for the output, may not have been made yet.
        let Ok(path) = std::path::absolute(hidden) else { continue };
        if path.canonicalize().unwrap_or(path).starts_with(&folder) {
            return None;
        }
    }
    Some(folder)
}

/// Removes what a `user` has left there.
pub(super) fn sweep(user: u32) {
    let Ok(entries) = Path::new(FOLDER).read_dir() else { return };
    for entry in entries.flatten() {
        let Ok(metadata) = entry.metadata() else { continue };
        if metadata.uid() == user {
            // What cannot be removed costs only memory.
            let _ = if metadata.is_dir() {
                std::fs::remove_dir_all(entry.path())
            } else {
                std::fs::remove_file(entry.path())
            };
        }
    }
}
