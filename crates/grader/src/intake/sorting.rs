//! Sorting a download into one folder for each student.

use std::collections::{BTreeMap, BTreeSet, btree_map};
use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::HandIn;
use super::archive::{Content, Source};
use super::attempts::{self, Attempt, Choice};
use super::download::{self, Download, Entry};
use super::inventory::TextMarker;
use super::names::archive_stem;
use super::platform::{self, Claim, Reading};
use super::shape::Shape;
use crate::assignment::file::Recipe;
use crate::sheet::Sheet;
use crate::student::Student;
use crate::{Unplaced, files};

/// What each entry of a download is, by its whole path.
pub(super) struct Plan {
    claims: BTreeMap<Vec<String>, Claim>,
}

/// By their owners, and by what tells the attempts of those apart.
type Attempts<'p> = BTreeMap<(&'p [Student], &'p str), Attempt>;

impl Plan {
    pub(super) fn of(source: &Source<'_>, recipe: &Recipe, sheet: Option<&Sheet>) -> io::Result<Plan> {
        let listing = download::list(source)?;
        let shape = Shape::of(&listing, recipe);
        let mut placed: Vec<(&Entry, Entry)> = Vec::new();
        let mut beside: Vec<(&Entry, &str)> = Vec::new();
        for whole in &listing {
            match shape.within_class(whole) {
                Ok(entry) => placed.push((whole, entry)),
                Err(why) => beside.push((whole, why)),
            }
        }
        let loose = placed.iter().filter(|(_, entry)| entry.is_loose()).map(|(whole, _)| *whole);
        let records = loose
            .chain(beside.iter().map(|(whole, _)| *whole))
            .filter(|whole| platform::is_record(whole.name()));
        let records: BTreeSet<&[String]> = records.map(|whole| whole.path.as_slice()).collect();
        let download = Download {
            name: shape.enclosing.last().cloned().unwrap_or_else(|| own_name(source.path)),
            entries: placed.iter().map(|(_, entry)| entry.clone()).collect(),
            records: download::records(source, &records)?,
            recipe,
            sheet,
        };

        let Reading { claims, paperwork } = platform::read(&download);
        let mut plan = Plan { claims: BTreeMap::new() };
        for ((whole, entry), claim) in placed.iter().zip(claims) {
            let claim = match claim {
                Claim::Work(placement) if placement.path.is_empty() && entry.format.is_some() => {
                    Claim::Stray("it is a file, where a student's folder would be")
                }
                claim => claim,
            };
            plan.claims.insert(whole.path.clone(), claim);
        }
        for (whole, why) in beside {
            let is_paperwork = paperwork.iter().any(|name| name == whole.name());
            plan.claims
                .insert(whole.path.clone(), if is_paperwork { Claim::Paperwork } else { Claim::Stray(why) });
        }
        Ok(plan)
    }

    /// Unpacks the download under `workshop`, and gives each student's attempt that counts.
    pub(super) fn unpack(
        &self,
        source: &Source<'_>,
        workshop: &Path,
        recipe: &Recipe,
        mark: TextMarker<'_>,
    ) -> io::Result<(Vec<HandIn>, Vec<Unplaced>)> {
        let (attempts, unplaced) = self.unpack_attempts(source, workshop)?;
        let mut by_student: BTreeMap<&Student, Vec<&Attempt>> = BTreeMap::new();
        let mut shared: BTreeSet<&Path> = BTreeSet::new();
        for ((owners, _), attempt) in &attempts {
            for owner in *owners {
                by_student.entry(owner).or_default().push(attempt);
            }
            if owners.len() > 1 {
                shared.insert(&attempt.destination.folder);
            }
        }
        let take = |(number, (student, own)): (usize, (&Student, Vec<&Attempt>))| {
            let Some(choice) = attempts::choose(&own, recipe, mark)? else { return Ok(None) };
            let mut folder = choice.attempt.destination.folder.clone();
            // Each member of a group is graded on a copy.
            if shared.contains(folder.as_path()) {
                folder = workshop.join(format!("member-{number}")).join("work");
            }
            hand_in(student, choice, folder, recipe, mark).map(Some)
        };
        let students = Vec::from_iter(by_student).into_par_iter().enumerate();
        let class: Vec<Option<HandIn>> = students.map(take).collect::<io::Result<_>>()?;
        Ok((class.into_iter().flatten().collect(), unplaced))
    }

    /// Unpacks each attempt into a numbered folder.
    fn unpack_attempts(
        &self,
        source: &Source<'_>,
        workshop: &Path,
    ) -> io::Result<(Attempts<'_>, Vec<Unplaced>)> {
        let mut attempts = Attempts::new();
        let mut unplaced: Vec<Unplaced> = Vec::new();
        source.read(&mut |path, content| {
            match (self.claims.get(path), content) {
                (Some(Claim::Work(placement)), content) => {
                    let folder = workshop.join(attempts.len().to_string()).join("work");
                    let attempt = match attempts.entry((&placement.owners, &placement.attempt)) {
                        btree_map::Entry::Occupied(known) => known.into_mut(),
                        btree_map::Entry::Vacant(new) => {
                            new.insert(Attempt::new(&placement.attempt, folder)?)
                        }
                    };
                    attempt.receive(placement, content)?;
                }
                (Some(Claim::Paperwork) | None, _) | (_, Content::Folder) => {}
                (_, Content::Refused(why)) => unplaced.push(Unplaced::new(path.join("/"), why)),
                (Some(Claim::Stray(why)), _) => unplaced.push(Unplaced::new(path.join("/"), why)),
            }
            Ok(())
        })?;
        Ok((attempts, unplaced))
    }
}

fn own_name(source: &Path) -> String {
    let name = files::name_of(&source.canonicalize().unwrap_or_default());
    archive_stem(&name).unwrap_or(&name).to_owned()
}

fn hand_in(
    student: &Student,
    choice: Choice<'_>,
    folder: PathBuf,
    recipe: &Recipe,
    mark: TextMarker<'_>,
) -> io::Result<HandIn> {
    let Choice { attempt, note, obstacle, doubt } = choice;
    let mut destination = attempt.destination.copy_to(folder)?;
    // An obstacle is among the notes too, so that a result from before it is not reused.
    destination.notes.extend(obstacle.clone().or(note));
    Ok(HandIn {
        student: student.clone(),
        attempt: attempt.label.clone(),
        receipt: attempt.receipt(recipe, mark)?,
        obstacle,
        doubt,
        destination,
    })
}
