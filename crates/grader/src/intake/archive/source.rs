//! A folder or an archive to be read, and what an entry of it can be.

use std::io::Read;
use std::path::Path;

/// What one student's files may come to, unpacked.
pub(in crate::intake) const MOST_BYTES: u64 = 256 << 20;

pub(in crate::intake) enum Content<'a> {
    Folder,
    File(&'a mut dyn Read),
    /// Something that will not be unpacked, and why.
    Refused(String),
    /// A file that cannot be, and why.
    Unreadable(String),
}

/// A folder or an archive.
pub(in crate::intake) struct Source<'a> {
    pub(in crate::intake) path: &'a Path,
    /// A folder in it that is not read.
    pub(super) except: Option<&'a Path>,
    /// Where entries are compressed together, even those that are passed over must be inflated.
    pub(super) most_inflated: u64,
}

impl<'a> Source<'a> {
    pub(in crate::intake) fn of_class(path: &'a Path, except: Option<&'a Path>) -> Source<'a> {
        Source { path, except, most_inflated: 16 * MOST_BYTES }
    }

    pub(in crate::intake) fn of_student(path: &'a Path) -> Source<'a> {
        Source { path, except: None, most_inflated: 4 * MOST_BYTES }
    }
}
