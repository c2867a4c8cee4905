//! Telling whose each entry of a download is. Each platform has a module here, and a line in [`READERS`].

mod blackboard;
mod brightspace;
mod canvas;
mod claim;
mod classroom;
mod classroom50;
mod gradescope;
mod ilias;
mod moodle;
pub(super) mod plain;
mod reader;
mod table;
mod workbook;
mod yaml;

use std::collections::BTreeSet;

use super::download::{Download, Entry};
pub(super) use claim::{Claim, Placement};
use reader::Reader;

/// The first to claim an entry has it, so the least distinctive names come last.
const READERS: [Reader; 8] = [
    moodle::READER,
    blackboard::READER,
    brightspace::READER,
    gradescope::READER,
    ilias::READER,
    classroom50::READER,
    classroom::READER,
    canvas::READER,
];

pub(super) fn owner(entry: &Entry) -> Option<String> {
    READERS.iter().find_map(|reader| (reader.owner)(entry))
}

/// The most students that any one platform has named at the top of these entries.
pub(super) fn named_owners(entries: &[Entry]) -> usize {
    let count = |reader: &Reader| entries.iter().filter_map(reader.owner).collect::<BTreeSet<String>>().len();
    READERS.iter().map(count).max().unwrap_or(0)
}

pub(super) fn is_unmistakable(entry: &Entry) -> bool {
    READERS.iter().any(|reader| reader.is_unmistakable && (reader.owner)(entry).is_some())
}

pub(super) fn is_record(name: &str) -> bool {
    READERS.iter().any(|reader| (reader.is_record)(name))
}

/// What the platforms make of a download.
pub(super) struct Reading {
    /// One for each entry.
    pub(super) claims: Vec<Claim>,
    /// The names of the records of the platforms that it is from.
    pub(super) paperwork: Vec<String>,
}

pub(super) fn read(download: &Download<'_>) -> Reading {
    let mut claims: Vec<Option<Claim>> = download.entries.iter().map(|_| None).collect();
    let mut paperwork: Vec<String> = Vec::new();
    for reader in &READERS {
        let own = (reader.claims)(download);
        if own.iter().any(Option::is_some) {
            let names = download.records.iter().map(|record| record.name.clone());
            paperwork.extend(names.filter(|name| (reader.is_record)(name)));
        }
        claims.iter_mut().zip(own).filter(|(claim, _)| claim.is_none()).for_each(|(claim, own)| *claim = own);
    }
    let unclaimed = |entry: &Entry| match entry.is_loose() && paperwork.iter().any(|name| name == entry.top())
    {
        true => Claim::Paperwork,
        false => plain::claim(entry, download.recipe),
    };
    let claims = claims.into_iter().zip(&download.entries);
    Reading {
        claims: claims.map(|(claim, entry)| claim.unwrap_or_else(|| unclaimed(entry))).collect(),
        paperwork,
    }
}
