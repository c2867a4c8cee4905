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
mod plain;
mod reader;
mod table;
mod workbook;
mod yaml;

use std::collections::BTreeSet;

use super::download::{Download, Entry};
pub(super) use claim::{Claim, Placement, UNNUMBERED};
pub(super) use plain::loose_owner;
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

/// If a platform has named the top of the entry's path: something that tells its owner from others.
pub(super) fn owner(entry: &Entry) -> Option<String> {
    READERS.iter().find_map(|reader| (reader.owner)(entry))
}

/// The most students that any one platform has named at the top of these entries.
pub(super) fn named_owners(entries: &[Entry]) -> usize {
    let count = |reader: &Reader| entries.iter().filter_map(reader.owner).collect::<BTreeSet<String>>().len();
    READERS.iter().map(count).max().unwrap_or(0)
}

/// Whether its name alone shows that the students are at this level.
pub(super) fn is_unmistakable(entry: &Entry) -> bool {
    READERS.iter().any(|reader| reader.is_unmistakable && (reader.owner)(entry).is_some())
}

/// Whether some platform writes a file of this name about the submissions.
pub(super) fn is_record(name: &str) -> bool {
    READERS.iter().any(|reader| (reader.is_record)(name))
}

/// What the platforms make of a download.
pub(super) struct Reading {
    /// One for each entry.
    pub(super) claims: Vec<Claim>,
    /// The names of the records that were written by the platforms that it is from.
    pub(super) record_names: Vec<String>,
}

/// Asks each platform in turn. An entry that none has named belongs to the student after whom it is called.
pub(super) fn read(download: &Download<'_>) -> Reading {
    let mut platform_claims: Vec<Option<Claim>> = download.entries.iter().map(|_| None).collect();
    let mut record_names: Vec<String> = Vec::new();
    for reader in &READERS {
        let new_claims = (reader.claims)(download);
        let is_from_here = new_claims.iter().any(Option::is_some);
        if is_from_here {
            let names = download.records.iter().map(|record| record.name.clone());
            record_names.extend(names.filter(|name| (reader.is_record)(name)));
        }
        for (claim, new_claim) in platform_claims.iter_mut().zip(new_claims) {
            if claim.is_none() {
                *claim = new_claim;
            }
        }
    }

    let mut claims: Vec<Claim> = Vec::new();
    for (entry, claim) in download.entries.iter().zip(platform_claims) {
        claims.push(match claim {
            Some(claim) => claim,
            None if entry.is_loose() && record_names.iter().any(|name| name == entry.top()) => Claim::Record,
            None => plain::claim(entry, download.recipe),
        });
    }
    Reading { claims, record_names }
}
