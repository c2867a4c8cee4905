//! One student's folder while it is filled.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::archive::Content;

/// What one student's files may come to, unpacked.
pub(super) const MOST_BYTES: u64 = 256 << 20;
const MOST_FILES: usize = 20_000;

/// One student's folder, which takes only so much.
pub(super) struct Tray {
    pub(super) folder: PathBuf,
    pub(super) notes: Vec<String>,
    /// For each file that is or came out of an upload to Canvas, the number of that.
    uploads: BTreeMap<PathBuf, u64>,
    bytes_left: u64,
    files_left: usize,
}

impl Tray {
    pub(super) fn new(folder: PathBuf) -> io::Result<Tray> {
        fs::create_dir_all(&folder)?;
        Ok(Tray {
            folder,
            notes: Vec::new(),
            uploads: BTreeMap::new(),
            bytes_left: MOST_BYTES,
            files_left: MOST_FILES,
        })
    }

    pub(super) fn upload_of(&self, file: &Path) -> Option<u64> {
        self.uploads.get(file).copied()
    }

    /// As [`Tray::put`], for a file of the upload with this number; 0 for none.
    pub(super) fn put_upload(
        &mut self,
        path: &[String],
        content: Content<'_>,
        upload: u64,
    ) -> io::Result<()> {
        if upload > 0 && self.files_left > 0 && matches!(content, Content::File(_)) {
            self.uploads.insert(path.join("/").into(), upload);
        }
        self.put(path, content)
    }

    /// Fails only for a fault of this machine. What is wrong with the entry becomes a note.
    pub(super) fn put(&mut self, path: &[String], content: Content<'_>) -> io::Result<()> {
        let refusal = match content {
            Content::Folder => return Ok(()),
            Content::Refused(why) => why,
            Content::File(_) if self.files_left == 0 => "there are too many files".to_owned(),
            Content::File(reader) => match self.write(&self.folder.join(path.join("/")), reader) {
                Ok(()) => return Ok(()),
                Err(error)
                    if matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded) =>
                {
                    return Err(error);
                }
                Err(error) => error.to_string(),
            },
        };
        const MOST_NOTES: usize = 10;
        if self.notes.len() < MOST_NOTES {
            self.notes.push(format!("`{}` was left out: {refusal}.", path.join("/")));
        }
        Ok(())
    }

    fn write(&mut self, target: &Path, reader: &mut dyn Read) -> io::Result<()> {
        self.files_left -= 1;
        fs::create_dir_all(target.parent().unwrap_or(&self.folder))?;
        // What an archive says of its sizes may be false, so count.
        let copied = io::copy(&mut reader.take(self.bytes_left + 1), &mut File::create(target)?);
        let left = copied.and_then(|bytes| {
            self.bytes_left.checked_sub(bytes).ok_or_else(|| io::Error::other("it is too large"))
        });
        if left.is_err() {
            // So that many oversized entries cannot each take the whole allowance in time.
            self.bytes_left /= 2;
            fs::remove_file(target)?;
        }
        left.map(|left| self.bytes_left = left)
    }
}
