//! What a download holds, as far as that is known before anything is unpacked.

use std::collections::BTreeSet;
use std::io::{self, Read};

use super::archive::{Content, Format, Source};
use super::names::{endings, is_prose};
use crate::assignment::file::Recipe;
use crate::sheet::Sheet;

/// All records together may be this large. Gradescope's metadata has all that an autograder ever printed.
const MOST_RECORD_BYTES: u64 = 256 << 20;

/// A file or a folder in a download.
#[derive(Clone)]
pub(super) struct Entry {
    /// Its path in parts. There is at least one.
    pub(super) path: Vec<String>,
    /// None for a folder.
    pub(super) format: Option<Format>,
}

impl Entry {
    /// The first part of its path.
    pub(super) fn top(&self) -> &str {
        self.path.first().map_or("", String::as_str)
    }

    /// The rest of its path.
    pub(super) fn inner(&self) -> &[String] {
        self.path.get(1..).unwrap_or_default()
    }

    /// The last part of its path.
    pub(super) fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    /// The parts of its path that are folders, which is all of them unless it is a file.
    pub(super) fn folders(&self) -> &[String] {
        match self.path.split_last() {
            Some((_, folders)) if self.is_file() => folders,
            _ => &self.path,
        }
    }

    pub(super) fn is_file(&self) -> bool {
        self.format.is_some()
    }

    /// Whether it is a file in no folder.
    pub(super) fn is_loose(&self) -> bool {
        self.is_file() && self.path.len() == 1
    }

    pub(super) fn is_archive(&self) -> bool {
        self.format.is_some_and(Format::is_archive)
    }

    /// The entry as it is seen from within `folder`, if it is in there.
    pub(super) fn within(&self, folder: &[String]) -> Option<Entry> {
        let path = self.path.strip_prefix(folder).filter(|path| !path.is_empty())?;
        Some(Entry { path: path.to_vec(), format: self.format })
    }

    /// The entry as it is seen from within its outermost folder.
    pub(super) fn within_top(&self) -> Option<Entry> {
        self.within(self.path.get(..1)?)
    }

    /// Whether it is a plain file that is not called like a report on the work.
    pub(super) fn may_be_source(&self) -> bool {
        self.format == Some(Format::Plain) && !is_prose(self.name())
    }
}

/// Those `entries` that are in `folder`, as they are seen from there.
pub(super) fn inside(entries: &[Entry], folder: &[String]) -> Vec<Entry> {
    entries.iter().filter_map(|entry| entry.within(folder)).collect()
}

/// A file that a platform has written about the submissions.
pub(super) struct Record {
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
}

impl Record {
    pub(super) fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).trim_start_matches('\u{FEFF}').to_owned()
    }
}

/// The folder that the students are in.
pub(super) struct Download<'a> {
    /// The name of that folder, or of the archive without its ending.
    pub(super) name: String,
    pub(super) entries: Vec<Entry>,
    /// The records in that folder or beside it, but never one from a student's folder.
    pub(super) records: Vec<Record>,
    pub(super) recipe: &'a Recipe,
    pub(super) sheet: Option<&'a Sheet>,
}

impl Download<'_> {
    /// The names of the folders in it, but for hidden ones.
    pub(super) fn folders(&self) -> BTreeSet<&str> {
        let nested = self.entries.iter().filter(|entry| !entry.is_loose());
        nested.map(Entry::top).filter(|name| !name.starts_with('.')).collect()
    }

    /// The longest end of `name`, after a `separator`, that the gradebook has as someone's login.
    /// For `hw-2-ana-kim` that is `ana-kim`, even if `kim` is in the class too.
    pub(super) fn known_ending<'n>(&self, name: &'n str, separator: char) -> Option<&'n str> {
        let sheet = self.sheet?;
        endings(name, separator).find(|ending| sheet.has_key(ending))
    }
}

/// Lists the entries. Of each file it reads only enough to tell its format.
pub(super) fn list(source: &Source<'_>) -> io::Result<Vec<Entry>> {
    let mut entries: Vec<Entry> = Vec::new();
    source.read(&mut |path, content| {
        let name = path.last().map_or("", String::as_str);
        let format = match content {
            Content::Folder => None,
            Content::File(reader) => {
                let mut start: Vec<u8> = Vec::new();
                // Damage is reported when the file is unpacked.
                let _ = reader.take(Format::START).read_to_end(&mut start);
                Some(Format::of(name, &start))
            }
            Content::Refused(_) | Content::Unreadable(_) => Some(Format::of(name, &[])),
        };
        entries.push(Entry { path: path.to_vec(), format });
        Ok(())
    })?;
    Ok(entries)
}

/// Reads the files at the `wanted` paths. One that is damaged or too large is left out.
pub(super) fn records(source: &Source<'_>, wanted: &BTreeSet<&[String]>) -> io::Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    if wanted.is_empty() {
        return Ok(records);
    }

    let mut bytes_left = MOST_RECORD_BYTES;
    source.read(&mut |path, content| {
        if wanted.contains(path)
            && let Some(name) = path.last()
            && let Content::File(reader) = content
        {
            let mut bytes: Vec<u8> = Vec::new();
            let is_read = reader.take(bytes_left).read_to_end(&mut bytes).is_ok();
            bytes_left -= bytes.len() as u64;
            if is_read && bytes_left > 0 {
                records.push(Record { name: name.clone(), bytes });
            }
        }
        Ok(())
    })?;
    Ok(records)
}
