//! Which of a student's attempts is graded, and whether that is late.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use super::archive::Content;
use super::destination::Destination;
use super::inventory::{Holding, Inventory, TextMarker};
use super::platform::Placement;
use crate::assignment::file::Recipe;
use crate::files;
use crate::moment::{Lateness, Receipt};

/// What was handed in at one time, by one student or a group.
pub(super) struct Attempt {
    /// What the platform calls it.
    pub(super) label: String,
    pub(super) destination: Destination,
    /// That of the files that are not late.
    receipt: Receipt,
    /// ILIAS says of each file whether it is late.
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

    pub(super) fn receive(&mut self, placement: &Placement, content: Content<'_>) -> io::Result<()> {
        self.receipt.submitted = self.receipt.submitted.or(placement.submitted);
        if matches!(content, Content::Folder) {
            return Ok(());
        }
        if placement.lateness == Lateness::Late {
            self.late_files.insert(placement.path.iter().collect());
        } else if !self.has_other_files || placement.lateness == Lateness::Unknown {
            self.receipt.lateness = placement.lateness;
            self.has_other_files = true;
        }
        self.destination.receive(placement, content)
    }

    /// A note that comes late does not make the work late.
    pub(super) fn receipt(&self, recipe: &Recipe, mark: TextMarker<'_>) -> io::Result<Receipt> {
        if self.late_files.is_empty() {
            return Ok(self.receipt);
        }
        let is_late = |file: &Path| self.late_files.contains(file);
        if self.has_other_files
            && Inventory::of(&self.destination, is_late, recipe, mark)?.holding < Holding::Part
        {
            return Ok(self.receipt);
        }
        Ok(Receipt { lateness: Lateness::Late, ..self.receipt })
    }

    fn time(&self) -> String {
        self.receipt.submitted.map_or_else(|| format!("`{}`", self.label), |time| time.to_string())
    }
}

/// The attempt of one student that counts.
pub(super) struct Choice<'a> {
    pub(super) attempt: &'a Attempt,
    /// What to say if there were others.
    pub(super) note: Option<String>,
    /// Why it can get no mark.
    pub(super) obstacle: Option<String>,
    /// Why it can get no 0.
    pub(super) doubt: Option<String>,
}

/// An attempt, and what is in it.
struct Candidate<'a> {
    attempt: &'a Attempt,
    inventory: Inventory,
}

/// The latest of a student's `attempts` that holds the work. People hand in a note after the work, and do not
/// mean to take the work back.
pub(super) fn choose<'a>(
    attempts: &[&'a Attempt],
    recipe: &Recipe,
    mark: TextMarker<'_>,
) -> io::Result<Option<Choice<'a>>> {
    if let [attempt] = attempts {
        return Ok(Some(Choice { attempt, note: None, obstacle: None, doubt: None }));
    }
    let mut all: Vec<Candidate<'a>> = Vec::new();
    for attempt in attempts {
        all.push(Candidate {
            attempt,
            inventory: Inventory::of(&attempt.destination, |_| true, recipe, mark)?,
        });
    }
    all.sort_by_key(|candidate| candidate.attempt.receipt.submitted.and_then(|time| time.instant()));
    let contenders = contenders(&all);
    let Some((latest, earlier)) = contenders.split_last() else { return Ok(None) };

    let mut choice =
        Choice { attempt: latest.attempt, note: Some(note(latest, &all)), obstacle: None, doubt: None };
    if let Some(why) = unordered(&contenders) {
        choice.obstacle = Some(why);
    } else if let Some(whole) = fullest(earlier)
        && let Some(why) = only_adds(latest, whole)
    {
        if latest.inventory.holding >= whole.inventory.holding {
            choice.doubt = Some(why);
        } else {
            choice.obstacle = Some(why);
        }
    }
    Ok(Some(choice))
}

/// What to say if there are several, and not all have a time.
fn unordered(contenders: &[&Candidate<'_>]) -> Option<String> {
    if contenders.len() < 2 || contenders.iter().all(|one| one.attempt.receipt.submitted.is_some()) {
        return None;
    }
    let labels: Vec<String> = contenders.iter().map(|one| format!("`{}`", one.attempt.label)).collect();
    Some(format!("there is no telling which attempt is the latest: {}; remove the others", labels.join(", ")))
}

/// What to say if the `latest` lacks a file of the `earlier` one.
fn only_adds(latest: &Candidate<'_>, earlier: &Candidate<'_>) -> Option<String> {
    let is_kept = |old: &String| latest.inventory.names.iter().any(|new| is_version_of(old, new));
    let lacking = earlier.inventory.names.iter().find(|old| !is_kept(old))?;
    let (time, before) = (latest.attempt.time(), earlier.attempt.time());
    Some(format!(
        "the attempt of {time} lacks `{lacking}`, and may only add to that of {before}; \
         put the two together, or remove one"
    ))
}

/// Whether `new` is the name `old`, or one such as `gcd_v2.while` for `gcd.while`.
fn is_version_of(old: &str, new: &str) -> bool {
    match old.rsplit_once('.') {
        Some((stem, extension)) => new.starts_with(stem) && new.ends_with(extension),
        None => new == old,
    }
}

/// The latest of those that hold most of the work, if any holds some.
fn fullest<'c, 'a>(candidates: &[&'c Candidate<'a>]) -> Option<&'c Candidate<'a>> {
    let fullest = candidates.iter().copied().max_by_key(|candidate| candidate.inventory.holding)?;
    (fullest.inventory.holding >= Holding::Part).then_some(fullest)
}

/// Those that hold work, or a new version of it however broken. Failing that, those that come nearest.
fn contenders<'c, 'a>(all: &'c [Candidate<'a>]) -> Vec<&'c Candidate<'a>> {
    let most = all.iter().map(|candidate| candidate.inventory.holding).max().unwrap_or(Holding::Nothing);
    let enough = most.min(Holding::Part);
    let holds_enough = |candidate: &&Candidate<'_>| candidate.inventory.holding >= enough;
    let is_version = |candidate: &&Candidate<'_>| {
        all.iter().filter(holds_enough).any(|other| candidate.inventory.replaces(&other.inventory))
    };
    all.iter().filter(|candidate| holds_enough(candidate) || is_version(candidate)).collect()
}

fn note(chosen: &Candidate<'_>, all: &[Candidate<'_>]) -> String {
    let (count, time) = (all.len(), chosen.attempt.time());
    let is_other = |candidate: &&Candidate<'_>| !std::ptr::eq(*candidate, chosen);
    let passed_over: Vec<&Candidate<'_>> =
        if all.iter().all(|candidate| candidate.attempt.receipt.submitted.is_some()) {
            all.iter().skip_while(is_other).skip(1).collect()
        } else {
            all.iter().filter(is_other).collect()
        };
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
