//! What a download holds, as far as that is known before anything is unpacked.

use std::collections::BTreeSet;
use std::io::{self, Read};

use super::archive::{Content, Format, Source};
use super::names::is_prose;
use crate::assignment::file::Recipe;
use crate::sheet::Sheet;

/// Gradescope's metadata has all that an autograder ever printed.
const MOST_RECORD_BYTES: u64 = 256 << 20;

#[derive(Clone)]
pub(super) struct Entry {
    /// Never empty.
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

    pub(super) fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    /// Whether it is a file in no folder.
    pub(super) fn is_loose(&self) -> bool {
        self.format.is_some() && self.path.len() == 1
    }

    pub(super) fn is_archive(&self) -> bool {
        self.format.is_some_and(Format::is_archive)
    }

    /// The entry as it is seen from within `folder`.
    pub(super) fn within(&self, folder: &[String]) -> Option<Entry> {
        let path = self.path.strip_prefix(folder).filter(|path| !path.is_empty())?;
        Some(Entry { path: path.to_vec(), format: self.format })
    }

    /// Whether a file under this `name` could be more than a report on the work.
    pub(super) fn is_substantial(&self, name: &str) -> bool {
        self.is_archive() || (self.format == Some(Format::Plain) && !is_prose(name))
    }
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
    pub(super) name: String,
    pub(super) entries: Vec<Entry>,
    /// Those in that folder or beside it, but never a student's.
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
    pub(super) fn known_ending<'n>(&self, name: &'n str, separator: char) -> Option<&'n str> {
        let mut endings = name.match_indices(separator).map(|(at, _)| &name[at + separator.len_utf8()..]);
        endings.find(|ending| self.sheet.is_some_and(|sheet| sheet.has_key(ending)))
    }
}

pub(super) fn list(source: &Source<'_>) -> io::Result<Vec<Entry>> {
    let mut entries: Vec<Entry> = Vec::new();
    source.read(&mut |path, content| {
        let (is_file, mut start) = (!matches!(content, Content::Folder), Vec::new());
        if let Content::File(reader) = content {
            // Damage is reported when the file is unpacked.
            let _ = reader.take(Format::START).read_to_end(&mut start);
        }
        let format = path.last().filter(|_| is_file).map(|name| Format::of(name, &start));
        entries.push(Entry { path: path.to_vec(), format });
        Ok(())
    })?;
    Ok(entries)
}

/// Reads the files at the `wanted` paths. One that is damaged or too large is left out.
pub(super) fn records(source: &Source<'_>, wanted: &BTreeSet<&[String]>) -> io::Result<Vec<Record>> {
    let (mut records, mut room) = (Vec::new(), MOST_RECORD_BYTES);
    if wanted.is_empty() {
        return Ok(records);
    }
    source.read(&mut |path, content| {
        if let (true, Some(name), Content::File(reader)) = (wanted.contains(path), path.last(), content) {
            let mut bytes: Vec<u8> = Vec::new();
            let is_read = reader.take(room).read_to_end(&mut bytes).is_ok();
            room -= bytes.len() as u64;
            records.extend((is_read && room > 0).then(|| Record { name: name.clone(), bytes }));
        }
        Ok(())
    })?;
    Ok(records)
}
