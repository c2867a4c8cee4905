//! One student's folder while it is filled.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::archive::{Content, MOST_BYTES};
use super::platform::Placement;
use crate::files;

const MOST_FILES: usize = 20_000;
const MOST_NOTES: usize = 10;

/// A file or an archive that is damaged or encrypted.
#[derive(Clone)]
pub(super) struct Loss {
    pub(super) name: String,
    pub(super) fault: String,
    /// Whether other files came out of it, which are then no sign that the work is whole.
    pub(super) is_partial: bool,
}

/// One student's folder, which takes only so much.
#[derive(Clone)]
pub(super) struct Destination {
    pub(super) folder: PathBuf,
    pub(super) notes: Vec<String>,
    /// What could not be read, in the order in which that was found.
    pub(super) losses: Vec<Loss>,
    /// For each file that is or came out of a numbered upload, that number.
    uploads: BTreeMap<PathBuf, u64>,
    bytes_left: u64,
    files_left: usize,
}

impl Destination {
    pub(super) fn new(folder: PathBuf) -> io::Result<Destination> {
        fs::create_dir_all(&folder)?;
        Ok(Destination {
            folder,
            notes: Vec::new(),
            losses: Vec::new(),
            uploads: BTreeMap::new(),
            bytes_left: MOST_BYTES,
            files_left: MOST_FILES,
        })
    }

    /// The same files in `folder`, which may be where they are.
    pub(super) fn copy_to(&self, folder: PathBuf) -> io::Result<Destination> {
        if folder != self.folder {
            files::copy_folder(&self.folder, &folder)?;
        }
        Ok(Destination { folder, ..self.clone() })
    }

    /// Of several files, the greatest is the one to grade.
    pub(super) fn rank(&self, file: &Path) -> impl Ord + use<> {
        (!files::is_stale(file), self.upload_of(file), files::likelihood(file))
    }

    /// Takes an entry of a download. Of two uploads under one name, it keeps the later.
    pub(super) fn receive(&mut self, placement: &Placement, content: Content<'_>) -> io::Result<()> {
        let Placement { path, upload, second_name, note, .. } = placement;
        let name = path.join("/");
        let kept = self.upload_of(name.as_ref()).filter(|kept| kept != upload);
        let repeated =
            kept.map(|_| format!("`{name}` was handed in more than once; the later one was graded."));
        if let Some(note) = note.clone().or(repeated).filter(|note| !self.notes.contains(note)) {
            self.notes.push(note);
        }
        if kept.is_some_and(|kept| kept > *upload) {
            return Ok(());
        }
        self.put_upload(path, content, *upload)?;
        match (second_name, File::open(self.folder.join(name))) {
            (Some(second), Ok(mut file)) => self.put(std::slice::from_ref(second), Content::File(&mut file)),
            _ => Ok(()),
        }
    }

    /// How many files it has been given.
    pub(super) fn received(&self) -> usize {
        MOST_FILES - self.files_left
    }

    pub(super) fn upload_of(&self, file: &Path) -> Option<u64> {
        self.uploads.get(file).copied()
    }

    /// As [`Destination::put`], for a file of the upload with this number; 0 for none.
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
            Content::Unreadable(why) => self.lose(path, why),
            Content::File(_) if self.files_left == 0 => {
                self.lose(path, "there are too many files".to_owned())
            }
            Content::File(reader) => match self.write(&self.folder.join(path.join("/")), reader) {
                Ok(()) => return Ok(()),
                Err(error)
                    if matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded) =>
                {
                    return Err(error);
                }
                Err(error) if error.kind() == io::ErrorKind::FileTooLarge => error.to_string(),
                Err(error) => self.lose(path, error.to_string()),
            },
        };
        if self.notes.len() < MOST_NOTES {
            self.notes.push(format!("`{}` was left out: {refusal}.", path.join("/")));
        }
        Ok(())
    }

    fn lose(&mut self, path: &[String], why: String) -> String {
        if self.losses.len() < MOST_NOTES {
            self.losses.push(Loss { name: path.join("/"), fault: why.clone(), is_partial: false });
        }
        why
    }

    fn write(&mut self, target: &Path, reader: &mut dyn Read) -> io::Result<()> {
        self.files_left -= 1;
        fs::create_dir_all(target.parent().unwrap_or(&self.folder))?;
        // What an archive says of its sizes may be false, so count.
        let copied = io::copy(&mut reader.take(self.bytes_left + 1), &mut File::create(target)?);
        let left = copied.and_then(|bytes| {
            self.bytes_left
                .checked_sub(bytes)
                .ok_or_else(|| io::Error::new(io::ErrorKind::FileTooLarge, "it is too large"))
        });
        if left.is_err() {
            // So that many oversized entries cannot each take the whole allowance in time.
            self.bytes_left /= 2;
            fs::remove_file(target)?;
        }
        left.map(|left| self.bytes_left = left)
    }
}
