//! Deciding what each entry of a download is, before anything is unpacked.
//!
//! One name rarely says whose a file is. The other names, the platform's records and the gradebook all have a say,
//! so the download is read once for the plan, and again to unpack it.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;

use super::archive::Source;
use super::download::{self, Download, Entry};
use super::names::archive_stem;
use super::platform::{self, Claim};
use super::shape::Shape;
use crate::assignment::file::Recipe;
use crate::files;
use crate::sheet::Sheet;

/// What each entry of a download is, by its full path.
pub(super) struct Plan {
    claims: BTreeMap<Vec<String>, Claim>,
}

/// An entry in the folder that the students are in.
struct Inside<'l> {
    full_path: &'l [String],
    /// The entry as it is seen from that folder.
    entry: Entry,
}

/// An entry that can be no student's.
struct Outside<'l> {
    entry: &'l Entry,
    reason: &'static str,
}

impl Plan {
    pub(super) fn of(source: &Source<'_>, recipe: &Recipe, sheet: Option<&Sheet>) -> io::Result<Plan> {
        let listing = download::list(source)?;
        let shape = Shape::of(&listing, recipe);
        let mut inside: Vec<Inside<'_>> = Vec::new();
        let mut outside: Vec<Outside<'_>> = Vec::new();
        for listed in &listing {
            match shape.within_class(listed) {
                Ok(entry) => inside.push(Inside { full_path: &listed.path, entry }),
                Err(reason) => outside.push(Outside { entry: listed, reason }),
            }
        }

        let download = Download {
            name: shape.enclosing.last().cloned().unwrap_or_else(|| download_name(source.path)),
            entries: inside.iter().map(|inside| inside.entry.clone()).collect(),
            records: download::records(source, &record_paths(&inside, &outside))?,
            recipe,
            sheet,
        };
        let reading = platform::read(&download);

        let mut claims: BTreeMap<Vec<String>, Claim> = BTreeMap::new();
        for (Inside { full_path, entry }, claim) in inside.into_iter().zip(reading.claims) {
            claims.insert(full_path.to_vec(), unless_nameless(claim, &entry));
        }
        for Outside { entry, reason } in outside {
            let is_record = reading.record_names.iter().any(|name| name == entry.name());
            let claim = if is_record { Claim::Record } else { Claim::Stray(reason) };
            claims.insert(entry.path.clone(), claim);
        }
        Ok(Plan { claims })
    }

    pub(super) fn claim(&self, full_path: &[String]) -> Option<&Claim> {
        self.claims.get(full_path)
    }
}

/// The files that a platform may have written. None is in a student's folder, where the student could forge it.
fn record_paths<'l>(inside: &[Inside<'l>], outside: &[Outside<'l>]) -> BTreeSet<&'l [String]> {
    let loose = inside.iter().filter(|inside| inside.entry.is_loose()).map(|inside| inside.full_path);
    let beside = outside.iter().map(|outside| outside.entry.path.as_slice());
    loose.chain(beside).filter(|path| path.last().is_some_and(|name| platform::is_record(name))).collect()
}

/// A file that is named as a student's folder would be has no name left within that folder.
fn unless_nameless(claim: Claim, entry: &Entry) -> Claim {
    match claim {
        Claim::Work(placement) if placement.path.is_empty() && entry.is_file() => {
            Claim::Stray("it is a file, where a student's folder would be")
        }
        claim => claim,
    }
}

/// `hw1` for `downloads/hw1.zip`.
fn download_name(source: &Path) -> String {
    let name = files::name_of(&source.canonicalize().unwrap_or_default());
    archive_stem(&name).unwrap_or(&name).to_owned()
}
