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
    pub(super) scratch: PathBuf,
    pub(super) namespaces: bool,
    /// For an ordinary user, the lines of a user namespace's `uid_map` and `gid_map`.
    pub(super) identity: Option<[CString; 2]>,
    pub(super) user: Option<u32>,
    pub(super) keeps_search: bool,
    /// For root, where it cannot become another user.
    pub(super) drops_capabilities: bool,
    /// How many of the user's own tasks count toward the kernel's limit on processes.
    pub(super) other_tasks: u64,
    pub(super) ruleset: Option<OwnedFd>,
    pub(super) all_access: u64,
    pub(super) covers: Vec<Cover>,
    pub(super) filters: Arc<[BpfProgram]>,
    /// The filter that has the supervisor decide on each signal, if it must.
    pub(super) asking_filter: Option<BpfProgram>,
}
