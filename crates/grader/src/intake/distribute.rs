//! Unpacking a download by its plan, so that each student has a folder with the attempt that counts.

use std::collections::{BTreeMap, BTreeSet, btree_map};
use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::archive::{Content, Source};
use super::attempts::{self, Attempt, Caveat, Choice};
use super::hand_in::HandIn;
use super::inventory::TextMarker;
use super::plan::Plan;
use super::platform::Claim;
use crate::Unplaced;
use crate::assignment::file::Recipe;
use crate::student::Student;

/// Each attempt, by its owners and its label.
type Attempts<'p> = BTreeMap<(&'p [Student], &'p str), Attempt>;

/// Unpacks the download under `scratch`. Gives each student's attempt that counts, and the files that are nobody's.
pub(super) fn distribute(
    plan: &Plan,
    source: &Source<'_>,
    scratch: &Path,
    recipe: &Recipe,
    mark: TextMarker<'_>,
) -> io::Result<(Vec<HandIn>, Vec<Unplaced>)> {
    let (attempts, unplaced) = unpack_attempts(plan, source, scratch)?;

    let mut by_student: BTreeMap<&Student, Vec<&Attempt>> = BTreeMap::new();
    let mut group_folders: BTreeSet<&Path> = BTreeSet::new();
    for ((owners, _), attempt) in &attempts {
        for owner in *owners {
            by_student.entry(owner).or_default().push(attempt);
        }
        if owners.len() > 1 {
            group_folders.insert(&attempt.destination.folder);
        }
    }

    let choose_for = |number: usize, student: &Student, attempts: &[&Attempt]| {
        let Some(choice) = attempts::choose(attempts, recipe, mark)? else { return Ok(None) };
        let mut folder = choice.attempt.destination.folder.clone();
        if group_folders.contains(folder.as_path()) {
            // Grading changes the files, so each member of a group gets a copy.
            folder = scratch.join(format!("member-{number}")).join("work");
        }
        hand_in(student, choice, folder, recipe, mark).map(Some)
    };
    let class: Vec<Option<HandIn>> = Vec::from_iter(by_student)
        .into_par_iter()
        .enumerate()
        .map(|(number, (student, attempts))| choose_for(number, student, &attempts))
        .collect::<io::Result<_>>()?;
    Ok((class.into_iter().flatten().collect(), unplaced))
}

/// Unpacks each attempt into a folder that is called by a number, since a name from a download cannot be trusted.
fn unpack_attempts<'p>(
    plan: &'p Plan,
    source: &Source<'_>,
    scratch: &Path,
) -> io::Result<(Attempts<'p>, Vec<Unplaced>)> {
    let mut attempts = Attempts::new();
    let mut unplaced: Vec<Unplaced> = Vec::new();
    source.read(&mut |path, content| {
        match plan.claim(path) {
            Some(Claim::Work(placement)) => {
                let folder = scratch.join(attempts.len().to_string()).join("work");
                let attempt = match attempts.entry((&placement.owners, &placement.attempt)) {
                    btree_map::Entry::Occupied(known) => known.into_mut(),
                    btree_map::Entry::Vacant(new) => new.insert(Attempt::new(&placement.attempt, folder)?),
                };
                attempt.receive(placement, content)?;
            }
            Some(Claim::Stray(reason)) => match content {
                Content::Folder => {}
                Content::Refused(refusal) => unplaced.push(Unplaced::new(path.join("/"), refusal)),
                _ => unplaced.push(Unplaced::new(path.join("/"), reason)),
            },
            Some(Claim::Record) | None => {}
        }
        Ok(())
    })?;
    Ok((attempts, unplaced))
}

/// The chosen attempt, with its files in `folder`.
fn hand_in(
    student: &Student,
    choice: Choice<'_>,
    folder: PathBuf,
    recipe: &Recipe,
    mark: TextMarker<'_>,
) -> io::Result<HandIn> {
    let Choice { attempt, note, caveat } = choice;
    let mut destination = attempt.destination.copy_to(folder)?;
    if let Some(Caveat::NoMark(reason)) = &caveat {
        // A saved result is reused only while the notes stay the same, and one from before this must not be.
        destination.notes.push(reason.clone());
    } else if let Some(note) = note {
        destination.notes.push(note);
    }

    Ok(HandIn {
        student: student.clone(),
        attempt: attempt.label.clone(),
        receipt: attempt.receipt(recipe, mark)?,
        caveat,
        destination,
    })
}
