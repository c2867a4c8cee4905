//! What containment leaves open, or keeps from honest work, where the system lacks a guard.

use std::fmt;
use std::path::PathBuf;

/// Something that whoever runs untrusted commands should be told.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gap {
    StaysRoot,
    ReadsPublicFiles,
    ChangesAttributes,
    SharesMemory,
    NoSharedMemory,
    NoSignals,
    /// Folders that were meant to be readable.
    Unreachable(Vec<PathBuf>),
}

impl fmt::Display for Gap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Gap::StaysRoot => {
                "no other user can be taken on here, so submissions run as root, though without its capabilities"
            }
            Gap::ReadsPublicFiles => {
                "without Landlock, a submission can read every file that all users may read; \
                 keep the assignment and the download in a private folder"
            }
            Gap::ChangesAttributes => {
                "without namespaces, a submission can change the permissions and times of your files (`chmod`), \
                 though it cannot read or write them outside `/dev/shm`; to prevent that, grade from a spare account"
            }
            Gap::SharesMemory => {
                "without namespaces, submissions share `/dev/shm` with each other and with this machine, \
                 and one could keep a hidden case there to show in its feedback"
            }
            Gap::NoSharedMemory => {
                "`/dev/shm` is closed, as it is missing or holds files of this run, so work that uses a \
                 semaphore fails; keep those files and `TMPDIR` elsewhere"
            }
            Gap::NoSignals => "submissions can send no signal here, so work that ends a process of its own may fail",
            Gap::Unreachable(folders) => {
                let folders: Vec<String> = folders.iter().map(|path| format!("`{}`", path.display())).collect();
                return write!(out, "submissions cannot use the tools that only root can reach: {}", folders.join(", "));
            }
        })
    }
}
