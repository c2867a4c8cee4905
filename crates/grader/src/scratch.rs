//! The temporary folder of one run. It holds students' work, so it must not outlast the run, however that ends.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::error::At;
use crate::{GradeError, files};

const PREFIX: &str = "whilst-";

/// A file that is locked for as long as the run lives.
const SIGN_OF_LIFE: &str = "in-use";

pub(crate) struct ScratchFolder {
    folder: PathBuf,
    _lock: File,
}

impl ScratchFolder {
    /// Also removes those that killed runs have left.
    pub(crate) fn new() -> Result<ScratchFolder, GradeError> {
        let temporary = std::env::temp_dir();
        let scratch = ScratchFolder::within(&temporary).at("make a folder in", &temporary)?;
        let others = temporary.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        others.filter(|other| scratch.may_remove(other)).for_each(|other| files::remove_folder(&other));
        Ok(scratch)
    }

    fn within(temporary: &Path) -> io::Result<ScratchFolder> {
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir_in(temporary)?;
        files::set_mode(folder.path(), 0o700)?;
        // Locked before it has its name, so that no other run takes it for abandoned.
        let unnamed = folder.path().join("starting");
        let lock = File::create_new(&unnamed)?;
        if lock.try_lock().is_ok() {
            fs::rename(unnamed, folder.path().join(SIGN_OF_LIFE))?;
        }
        Ok(ScratchFolder { folder: folder.keep().canonicalize()?, _lock: lock })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.folder
    }

    pub(crate) fn belongs_to_root(&self) -> bool {
        cfg!(unix) && owner(&self.folder) == Some(0)
    }

    fn may_remove(&self, other: &Path) -> bool {
        files::name_of(other).starts_with(PREFIX)
            && files::name_of(other) != files::name_of(&self.folder)
            && owner(other).is_some_and(|user| Some(user) == owner(&self.folder))
            && File::open(other.join(SIGN_OF_LIFE)).is_ok_and(|sign| sign.try_lock().is_ok())
    }
}

impl Drop for ScratchFolder {
    fn drop(&mut self) {
        files::remove_folder(&self.folder);
    }
}

/// None for anything but a folder.
fn owner(folder: &Path) -> Option<u32> {
    let metadata = folder.symlink_metadata().ok().filter(fs::Metadata::is_dir);
    #[cfg(unix)]
    return metadata.as_ref().map(std::os::unix::fs::MetadataExt::uid);
    #[cfg(not(unix))]
    metadata.map(|_| 0)
}
