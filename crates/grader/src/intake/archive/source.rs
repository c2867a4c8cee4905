//! A folder or an archive to be read, and what an entry of it can be.

use std::io::Read;
use std::path::Path;

/// What one student's files may come to, unpacked.
pub(in crate::intake) const MOST_BYTES: u64 = 256 << 20;

/// How much is inflated of one student's archive. It is more than is kept, so that work after a huge file is reached.
const MOST_INFLATED_OF_STUDENT: u64 = 4 * MOST_BYTES;
/// The same for the download of a whole class.
const MOST_INFLATED_OF_CLASS: u64 = 16 * MOST_BYTES;

/// What an entry of a source is.
pub(in crate::intake) enum Content<'a> {
    Folder,
    File(&'a mut dyn Read),
    /// Something that is not safe to unpack, such as a link, and why.
    Refused(String),
    /// A file that is damaged or encrypted, and what is wrong.
    Unreadable(String),
}

/// A folder or an archive.
pub(in crate::intake) struct Source<'a> {
    pub(in crate::intake) path: &'a Path,
    /// A folder in it that is not read.
    pub(super) except: Option<&'a Path>,
    /// The limit in bytes for an archive whose entries are compressed together, as in a `.tar.gz`. There even the
    /// entries that are passed over must be inflated.
    pub(super) most_inflated: u64,
}

impl<'a> Source<'a> {
    pub(in crate::intake) fn of_class(path: &'a Path, except: Option<&'a Path>) -> Source<'a> {
        Source { path, except, most_inflated: MOST_INFLATED_OF_CLASS }
    }

    pub(in crate::intake) fn of_student(path: &'a Path) -> Source<'a> {
        Source { path, except: None, most_inflated: MOST_INFLATED_OF_STUDENT }
    }
}
