//! Telling whose each entry of a download is. Each platform has a module here, and a line in [`READERS`].

mod blackboard;
mod brightspace;
mod canvas;
mod classroom;
mod gradescope;
mod ilias;
mod moodle;
pub(super) mod plain;
mod workbook;

use std::collections::BTreeSet;

use super::download::{Download, Entry};
use super::student::Student;
use crate::moment::Moment;

/// How one platform lays out its downloads.
struct Reader {
    /// If this platform has named the top of the entry's path: something that tells its owner from others.
    owner: fn(&Entry) -> Option<String>,
    /// Whether one such name is enough, as people give none like it.
    is_unmistakable: bool,
    /// Whether a file of this name could be one that the platform writes about the submissions.
    is_record: fn(&str) -> bool,
    /// For each entry in turn what it is, unless this platform has not named it.
    claims: fn(&Download<'_>) -> Vec<Option<Claim>>,
}

/// The first to claim an entry has it, so the least distinctive names come last.
const READERS: [Reader; 7] = [
    moodle::READER,
    blackboard::READER,
    brightspace::READER,
    gradescope::READER,
    ilias::READER,
    classroom::READER,
    canvas::READER,
];

pub(super) enum Claim {
    Work(Box<Placement>),
    /// The platform's own, which nobody needs to hear of.
    Paperwork,
    /// Not graded, for this reason.
    Stray(&'static str),
}

/// Whose an entry is, and where it goes.
#[derive(Default)]
pub(super) struct Placement {
    /// Several for a group.
    pub(super) owners: Vec<Student>,
    /// What tells one attempt of theirs from another.
    pub(super) attempt: String,
    pub(super) submitted: Option<Moment>,
    pub(super) late: bool,
    /// Within the student's folder; empty for that folder itself.
    pub(super) path: Vec<String>,
    /// Of two files in one attempt, the one with the greater number is the later; 0 if that is not known.
    pub(super) upload: u64,
    /// Another name under which the file should also be there.
    pub(super) second_name: Option<String>,
    /// A guess that the instructor should know of.
    pub(super) note: Option<String>,
}

impl Placement {
    /// For an entry whose top is a student's folder, or has the name of a `file` at its end.
    fn new(owners: Vec<Student>, file: Option<&str>, entry: &Entry) -> Placement {
        let file = file.filter(|file| !matches!(*file, "" | "." | "..")).map(str::to_owned);
        Placement {
            owners,
            path: file.into_iter().chain(entry.inner().to_vec()).collect(),
            ..Placement::default()
        }
    }
}

impl From<Placement> for Claim {
    fn from(placement: Placement) -> Claim {
        Claim::Work(Box::new(placement))
    }
}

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

/// What all of several `names` start with, up to the last `separator` in that.
fn shared_start<'n>(names: &[&'n str], separator: char) -> Option<&'n str> {
    let [first, _, ..] = names else { return None };
    let mut starts = first.rmatch_indices(separator).map(|(at, _)| &first[..at + separator.len_utf8()]);
    starts.find(|start| names.iter().all(|name| name.len() > start.len() && name.starts_with(start)))
}
