//! The folder into which one student's files are unpacked.
//!
//! Every entry of a download or an archive is written through here, so this is where a student's files are held to
//! their limits, and where what was left out is noted.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::archive::{Content, Format, MOST_BYTES};
use super::platform::{Placement, UNNUMBERED};
use crate::files;

/// More files than this are not homework, and would take long to write.
const MOST_FILES: usize = 20_000;
/// A damaged archive would otherwise get a note for each of its entries.
const MOST_NOTES: usize = 10;

/// A file or an archive that is damaged or encrypted.
#[derive(Clone)]
pub(super) struct UnreadableFile {
    pub(super) name: String,
    pub(super) fault: String,
    /// Whether it is an archive out of which some files did come. Those may be only a part of the work.
    pub(super) is_partly_read: bool,
}

/// One student's folder, and what is known of the files in it.
#[derive(Clone)]
pub(super) struct Destination {
    pub(super) folder: PathBuf,
    /// What the student and the instructor are told about the files.
    pub(super) notes: Vec<String>,
    /// In the order in which they were met.
    pub(super) unreadable: Vec<UnreadableFile>,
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
            unreadable: Vec::new(),
            uploads: BTreeMap::new(),
            bytes_left: MOST_BYTES,
            files_left: MOST_FILES,
        })
    }

    /// The same files in `folder`. Nothing is copied if they are there already.
    pub(super) fn copy_to(&self, folder: PathBuf) -> io::Result<Destination> {
        if folder != self.folder {
            files::copy_folder(&self.folder, &folder)?;
        }
        Ok(Destination { folder, ..self.clone() })
    }

    /// The files that are in it now, relative to its folder and in order.
    pub(super) fn files(&self) -> Vec<PathBuf> {
        files::files_in(&self.folder)
    }

    pub(super) fn format_of(&self, file: &Path) -> Format {
        Format::of_file(&self.folder.join(file))
    }

    pub(super) fn upload_of(&self, file: &Path) -> Option<u64> {
        self.uploads.get(file).copied()
    }

    /// Of several files, the one of the greatest rank is graded: one that is not called old, and then the later upload.
    pub(super) fn rank(&self, file: &Path) -> impl Ord + use<> {
        (!files::is_stale(file), self.upload_of(file), files::likelihood(file))
    }

    /// How many files it has been given.
    pub(super) fn received(&self) -> usize {
        MOST_FILES - self.files_left
    }

    /// Takes an entry of a download. Of two uploads under one name, it keeps the later.
    pub(super) fn receive(&mut self, placement: &Placement, content: Content<'_>) -> io::Result<()> {
        let name = placement.path.join("/");
        let other_upload = self.upload_of(name.as_ref()).filter(|other| *other != placement.upload);
        if let Some(note) = &placement.note {
            self.note_once(note.clone());
        } else if other_upload.is_some() {
            self.note_once(format!("`{name}` was handed in more than once; the later one was graded."));
        }
        if other_upload.is_some_and(|other| other > placement.upload) {
            return Ok(());
        }

        self.put_upload(&placement.path, content, placement.upload)?;
        if let Some(second_name) = &placement.second_name
            && let Ok(mut file) = File::open(self.folder.join(name))
        {
            self.put(std::slice::from_ref(second_name), Content::File(&mut file))?;
        }
        Ok(())
    }

    /// As [`Destination::put`], for a file of the upload with this number.
    pub(super) fn put_upload(
        &mut self,
        path: &[String],
        content: Content<'_>,
        upload: u64,
    ) -> io::Result<()> {
        if upload != UNNUMBERED && self.files_left > 0 && matches!(content, Content::File(_)) {
            self.uploads.insert(path.join("/").into(), upload);
        }
        self.put(path, content)
    }

    /// Writes an entry. It fails only if this machine's disk is full: what is wrong with the entry becomes a note.
    pub(super) fn put(&mut self, path: &[String], content: Content<'_>) -> io::Result<()> {
        let name = path.join("/");
        match content {
            Content::Folder => {}
            Content::Refused(reason) => self.leave_out(&name, &reason),
            Content::Unreadable(fault) => self.leave_out_unreadable(name, fault),
            Content::File(_) if self.files_left == 0 => {
                self.leave_out_unreadable(name, "there are too many files".to_owned());
            }
            Content::File(reader) => {
                let Err(error) = self.write(&self.folder.join(&name), reader) else { return Ok(()) };
                match error.kind() {
                    ErrorKind::StorageFull | ErrorKind::QuotaExceeded => return Err(error),
                    ErrorKind::FileTooLarge => self.leave_out(&name, &error.to_string()),
                    _ => self.leave_out_unreadable(name, error.to_string()),
                }
            }
        }
        Ok(())
    }

    fn write(&mut self, target: &Path, reader: &mut dyn Read) -> io::Result<()> {
        self.files_left -= 1;
        fs::create_dir_all(target.parent().unwrap_or(&self.folder))?;

        // What an archive says of its sizes may be false, so the bytes are counted as they come.
        let copied = io::copy(&mut reader.take(self.bytes_left + 1), &mut File::create(target)?);
        let error = match copied {
            Ok(bytes) if bytes <= self.bytes_left => {
                self.bytes_left -= bytes;
                return Ok(());
            }
            Ok(_) => io::Error::new(ErrorKind::FileTooLarge, "it is too large"),
            Err(error) => error,
        };

        // Each failure halves the allowance, or else a thousand oversized entries would each be inflated in full.
        self.bytes_left /= 2;
        fs::remove_file(target)?;
        Err(error)
    }

    fn note_once(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn leave_out(&mut self, name: &str, reason: &str) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(format!("`{name}` was left out: {reason}."));
        }
    }

    /// Also remembers the file, since the work may be in it.
    fn leave_out_unreadable(&mut self, name: String, fault: String) {
        self.leave_out(&name, &fault);
        if self.unreadable.len() < MOST_NOTES {
            self.unreadable.push(UnreadableFile { name, fault, is_partly_read: false });
        }
    }
}
