//! The temporary folder of one run. It holds students' work, so it must not outlast the run, however that ends.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::error::At;
use crate::{GradeError, files};

const PREFIX: &str = "whilst-";

const ROOT: u32 = 0;

/// A file in the folder that is locked for as long as the run lives. If it is not locked, the run was killed.
const LOCK_FILE: &str = "in-use";

pub(crate) struct ScratchFolder {
    folder: PathBuf,
    _lock: File,
}

impl ScratchFolder {
    /// Makes the folder, and removes those that killed runs have left.
    pub(crate) fn new() -> Result<ScratchFolder, GradeError> {
        let temporary = std::env::temp_dir();
        let scratch = ScratchFolder::within(&temporary).at("make a folder in", &temporary)?;
        for entry in files::entries_in(&temporary) {
            if scratch.is_abandoned_sibling(&entry.path()) {
                files::remove_folder(&entry.path());
            }
        }
        Ok(scratch)
    }

    fn within(temporary: &Path) -> io::Result<ScratchFolder> {
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir_in(temporary)?;
        files::set_mode(folder.path(), files::PRIVATE_FOLDER)?;

        // Locked before it has its name, so that no other run takes it for abandoned.
        let unnamed = folder.path().join("starting");
        let lock = File::create_new(&unnamed)?;
        if lock.try_lock().is_ok() {
            fs::rename(unnamed, folder.path().join(LOCK_FILE))?;
        }
        Ok(ScratchFolder { folder: folder.keep().canonicalize()?, _lock: lock })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.folder
    }

    pub(crate) fn belongs_to_root(&self) -> bool {
        cfg!(unix) && owner(&self.folder) == Some(ROOT)
    }

    /// Whether `other` is the folder of a run that this same user started, and that has ended.
    fn is_abandoned_sibling(&self, other: &Path) -> bool {
        let name = files::name_of(other);
        if !name.starts_with(PREFIX) || name == files::name_of(&self.folder) {
            return false;
        }
        let is_same_user = owner(other).is_some_and(|user| Some(user) == owner(&self.folder));
        is_same_user && File::open(other.join(LOCK_FILE)).is_ok_and(|lock| lock.try_lock().is_ok())
    }
}

impl Drop for ScratchFolder {
    fn drop(&mut self) {
        files::remove_folder(&self.folder);
    }
}

/// The user who owns a folder. None for a link or a file. Outside Unix, all folders have one owner.
fn owner(folder: &Path) -> Option<u32> {
    let metadata = folder.symlink_metadata().ok().filter(fs::Metadata::is_dir);
    #[cfg(unix)]
    return metadata.as_ref().map(std::os::unix::fs::MetadataExt::uid);
    #[cfg(not(unix))]
    metadata.map(|_| 0)
}
