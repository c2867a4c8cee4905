//! A `/tmp` and a `/dev/shm` of a command's own. Java, C's `tmpfile` and many scripts take no notice of `TMPDIR`.

use std::ffi::CString;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

const SHARED_FOLDERS: &[&str] = &["/tmp", "/dev/shm"];

/// An empty filesystem in memory, which covers a shared folder while one command runs.
pub(super) struct Cover {
    pub(super) folder: CString,
    /// What must still be found under it.
    pub(super) kept: Vec<Kept>,
}

/// A file or a folder that is mounted again under a cover, at the path that it had.
pub(super) struct Kept {
    /// The folders to make on the way to it, outermost first.
    pub(super) parents: Vec<CString>,
    pub(super) absolute: CString,
    /// From the covered folder.
    pub(super) relative: CString,
    pub(super) is_folder: bool,
}

pub(super) fn c_path(path: &Path) -> io::Result<CString> {
    Ok(CString::new(path.as_os_str().as_bytes())?)
}

/// The shared folders that can be covered. All that is kept under a cover can be read, so it must hide nothing.
pub(super) fn coverable(roots: &[PathBuf], readable: &[PathBuf]) -> Vec<PathBuf> {
    let mut folders: Vec<PathBuf> =
        SHARED_FOLDERS.iter().filter_map(|folder| Path::new(folder).canonicalize().ok()).collect();
    for root in roots {
        // A root that is not readable as a whole has something hidden in it.
        let hides_something = !readable.contains(root);
        folders.retain(|folder| {
            let lies_in_root = folder.starts_with(root);
            let would_show_hidden = root.starts_with(folder) && hides_something;
            !lies_in_root && !would_show_hidden
        });
    }
    folders
}

impl Cover {
    /// A cover for `folder` that keeps those of the `wanted` paths that are in it.
    pub(super) fn new<'p>(folder: &Path, wanted: impl Iterator<Item = &'p PathBuf>) -> io::Result<Cover> {
        let mut kept: Vec<Kept> = Vec::new();
        for path in wanted {
            let Ok(relative) = path.strip_prefix(folder) else { continue };
            let mut parents: Vec<CString> = Vec::new();
            for parent in path.ancestors().skip(1).take_while(|parent| *parent != folder) {
                parents.push(c_path(parent)?);
            }
            parents.reverse();
            kept.push(Kept {
                parents,
                absolute: c_path(path)?,
                relative: c_path(relative)?,
                is_folder: path.is_dir(),
            });
        }
        Ok(Cover { folder: c_path(folder)?, kept })
    }
}
