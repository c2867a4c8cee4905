//! What one cell's commands are contained by.

use std::ffi::CString;
use std::os::fd::OwnedFd;
use std::path::PathBuf;
use std::sync::Arc;

use seccompiler::BpfProgram;

use super::temporary::Cover;

/// All that is needed between `clone` and `exec`, where nothing can be allocated.
pub(crate) struct Walls {
    pub(super) folder: CString,
    /// What the command has as `HOME` and `TMPDIR`, within its folder.
    pub(super) scratch: PathBuf,
    pub(super) namespaces: bool,
    /// For an ordinary user, the lines of a user namespace's `uid_map` and `gid_map`.
    pub(super) identity: Option<[CString; 2]>,
    /// The user that the command becomes, if it gets one of its own.
    pub(super) user: Option<u32>,
    /// Whether that user keeps root's power to enter any folder.
    pub(super) keeps_search: bool,
    /// For root, where it cannot become another user.
    pub(super) drops_capabilities: bool,
    /// How many of the user's own tasks count toward the kernel's limit on processes.
    pub(super) other_tasks: u64,
    /// Landlock's rules, if it works here.
    pub(super) ruleset: Option<OwnedFd>,
    /// Every right that those rules handle, to grant on each of the `covers`.
    pub(super) all_access: u64,
    pub(super) covers: Vec<Cover>,
    /// seccomp's filters. There are none if it does not work here.
    pub(super) filters: Arc<[BpfProgram]>,
    /// The filter that has the supervisor decide on each signal, if it must.
    pub(super) asking_filter: Option<BpfProgram>,
}
