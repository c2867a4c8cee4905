//! The machine's own `/dev/shm`, for a command that cannot be given an empty one.
//!
//! Semaphores are files there, and no variable moves them. Without it, Python's `multiprocessing.Lock()` fails.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use crate::Policy;

const FOLDER: &str = "/dev/shm";

/// None if it is missing, or if opening it would give away something hidden.
pub(super) fn openable(policy: &Policy) -> Option<PathBuf> {
    let folder = Path::new(FOLDER).canonicalize().ok()?;
    let mut hidden =
        policy.hidden.iter().chain([&policy.workshop]).filter_map(|path| std::path::absolute(path).ok());
    let is_inside = |path: PathBuf| path.canonicalize().unwrap_or(path).starts_with(&folder);
    if hidden.any(is_inside) { None } else { Some(folder) }
}

/// Removes what a `user` has left there.
pub(super) fn sweep(user: u32) {
    for entry in Path::new(FOLDER).read_dir().into_iter().flatten().flatten() {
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
