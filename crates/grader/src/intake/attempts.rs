//! Which of a student's attempts is graded, and whether that is late.
//!
//! The latest attempt is not always the one. A student who hands in `gcd.while`, and next day `collaborators.txt`,
//! does not mean to take the program back. Where the intent is unclear, the instructor is asked.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use super::archive::Content;
use super::destination::Destination;
use super::inventory::{Completeness, Inventory, TextMarker};
use super::platform::Placement;
use crate::assignment::file::Recipe;
use crate::files;
use crate::moment::{Lateness, Receipt};

/// What was handed in at one time, by one student or a group.
pub(super) struct Attempt {
    /// What the platform calls it.
    pub(super) label: String,
    pub(super) destination: Destination,
    /// When it came, and what the platform says of the files that are not among the `late_files`.
    receipt: Receipt,
    /// ILIAS says of each file whether it is late, so an attempt can be late in part.
    late_files: BTreeSet<PathBuf>,
    has_other_files: bool,
}

impl Attempt {
    pub(super) fn new(label: &str, folder: PathBuf) -> io::Result<Attempt> {
        Ok(Attempt {
            label: label.to_owned(),
            destination: Destination::new(folder)?,
            receipt: Receipt::default(),
            late_files: BTreeSet::new(),
            has_other_files: false,
        })
    }

    /// Adds one entry of the download.
    pub(super) fn receive(&mut self, placement: &Placement, content: Content<'_>) -> io::Result<()> {
        self.receipt.submitted = self.receipt.submitted.or(placement.submitted);
        if matches!(content, Content::Folder) {
            return Ok(());
        }

        if placement.lateness == Lateness::Late {
            self.late_files.insert(placement.path.iter().collect());
        } else if !self.has_other_files || placement.lateness == Lateness::Unknown {
            // The first file speaks for all, but one that may be late leaves the whole attempt in doubt.
            self.receipt.lateness = placement.lateness;
            self.has_other_files = true;
        }
        self.destination.receive(placement, content)
    }

    /// When it came and whether that was late. A note that comes late does not make the work late.
    pub(super) fn receipt(&self, recipe: &Recipe, mark: TextMarker<'_>) -> io::Result<Receipt> {
        if self.late_files.is_empty() {
            return Ok(self.receipt);
        }
        if self.has_other_files {
            let is_late = |file: &Path| self.late_files.contains(file);
            let late = Inventory::of(&self.destination, is_late, recipe, mark)?;
            if late.completeness < Completeness::Partial {
                return Ok(self.receipt);
            }
        }
        Ok(Receipt { lateness: Lateness::Late, ..self.receipt })
    }

    /// How a message names it: by its time, or else by its label.
    fn description(&self) -> String {
        match self.receipt.submitted {
            Some(time) => time.to_string(),
            None => format!("`{}`", self.label),
        }
    }
}

/// The attempt of one student that counts.
pub(super) struct Choice<'a> {
    pub(super) attempt: &'a Attempt,
    /// What to tell the student if there were others.
    pub(super) note: Option<String>,
    pub(super) caveat: Option<Caveat>,
}

/// A reason why the chosen attempt may not be what the student meant to have graded.
pub(super) enum Caveat {
    /// It is not graded at all.
    NoMark(String),
    /// It is graded, but a 0 is left to the instructor, as it may be only a part of the work.
    NoZero(String),
}

/// An attempt, and what is in it.
struct Candidate<'a> {
    attempt: &'a Attempt,
    inventory: Inventory,
}

impl Candidate<'_> {
    fn completeness(&self) -> Completeness {
        self.inventory.completeness
    }

    fn has_time(&self) -> bool {
        self.attempt.receipt.submitted.is_some()
    }
}

/// The latest of a student's `attempts` that holds the work.
pub(super) fn choose<'a>(
    attempts: &[&'a Attempt],
    recipe: &Recipe,
    mark: TextMarker<'_>,
) -> io::Result<Option<Choice<'a>>> {
    if let [attempt] = attempts {
        return Ok(Some(Choice { attempt, note: None, caveat: None }));
    }

    let mut all: Vec<Candidate<'a>> = Vec::new();
    for attempt in attempts {
        let inventory = Inventory::of(&attempt.destination, |_| true, recipe, mark)?;
        all.push(Candidate { attempt, inventory });
    }
    all.sort_by_key(|candidate| candidate.attempt.receipt.submitted.and_then(|time| time.instant()));

    let contenders = contenders(&all);
    let Some((latest, earlier)) = contenders.split_last() else { return Ok(None) };
    let caveat = unordered(&contenders).or_else(|| may_only_add(latest, earlier));
    Ok(Some(Choice { attempt: latest.attempt, note: Some(note(latest, &all)), caveat }))
}

/// Those that hold work, or a new version of it however broken. If none holds work, those that come nearest.
fn contenders<'c, 'a>(all: &'c [Candidate<'a>]) -> Vec<&'c Candidate<'a>> {
    let best = all.iter().map(Candidate::completeness).max().unwrap_or(Completeness::Nothing);
    let enough = best.min(Completeness::Partial);
    let holds_enough = |candidate: &Candidate<'_>| candidate.completeness() >= enough;
    let is_new_version = |candidate: &Candidate<'_>| {
        all.iter().any(|other| holds_enough(other) && candidate.inventory.replaces(&other.inventory))
    };
    all.iter().filter(|candidate| holds_enough(candidate) || is_new_version(candidate)).collect()
}

/// Several contenders cannot be put in order unless each has a time.
fn unordered(contenders: &[&Candidate<'_>]) -> Option<Caveat> {
    if contenders.len() < 2 || contenders.iter().all(|contender| contender.has_time()) {
        return None;
    }
    let labels: Vec<String> =
        contenders.iter().map(|contender| format!("`{}`", contender.attempt.label)).collect();
    let labels = labels.join(", ");
    Some(Caveat::NoMark(format!(
        "there is no telling which attempt is the latest: {labels}; remove the others"
    )))
}

/// If the `latest` lacks a file of the fullest `earlier` attempt, it may be meant as an addition to that.
fn may_only_add(latest: &Candidate<'_>, earlier: &[&Candidate<'_>]) -> Option<Caveat> {
    let fullest = earlier.iter().max_by_key(|candidate| candidate.completeness())?;
    if fullest.completeness() < Completeness::Partial {
        return None;
    }
    let is_kept = |old: &str| latest.inventory.names.iter().any(|new| is_version_of(old, new));
    let lacking = fullest.inventory.names.iter().find(|old| !is_kept(old))?;

    let reason = format!(
        "the attempt of {} lacks `{lacking}`, and may only add to that of {}; put the two together, or remove one",
        latest.attempt.description(),
        fullest.attempt.description(),
    );
    if latest.completeness() >= fullest.completeness() {
        Some(Caveat::NoZero(reason))
    } else {
        Some(Caveat::NoMark(reason))
    }
}

/// Whether `new` is the name `old`, or one such as `gcd_v2.while` for `gcd.while`.
fn is_version_of(old: &str, new: &str) -> bool {
    match old.rsplit_once('.') {
        Some((stem, extension)) => new.starts_with(stem) && new.ends_with(extension),
        None => new == old,
    }
}

/// Tells the student which attempt was graded, and why no later one was. `all` are in the order of their times.
fn note(chosen: &Candidate<'_>, all: &[Candidate<'_>]) -> String {
    let is_other = |candidate: &&Candidate<'_>| !std::ptr::eq(*candidate, chosen);
    let passed_over: Vec<&Candidate<'_>> = if all.iter().all(Candidate::has_time) {
        all.iter().skip_while(is_other).skip(1).collect()
    } else {
        // Any of the others may be later.
        all.iter().filter(is_other).collect()
    };

    let count = all.len();
    let time = chosen.attempt.description();
    if passed_over.is_empty() {
        return format!("Of {count} attempts the latest, of {time}, was graded.");
    }
    let files: Vec<PathBuf> = passed_over
        .iter()
        .flat_map(|candidate| files::files_in(&candidate.attempt.destination.folder))
        .collect();
    let rest = if files.is_empty() { "the others".to_owned() } else { files::listed(&files) };
    format!("Of {count} attempts that of {time} was graded, as the work was not found in {rest}.")
}
