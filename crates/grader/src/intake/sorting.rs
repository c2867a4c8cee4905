//! Sorting a download into one folder for each student.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;

use super::HandIn;
use super::archive::{Content, Source};
use super::attempts::{AttemptKey, Attempts, Choice, key_of};
use super::download::{self, Download, Entry};
use super::names::archive_stem;
use super::platform::{self, Claim, Reading};
use super::shape::Shape;
use super::student::Student;
use super::tray::Tray;
use crate::assignment::file::Recipe;
use crate::report::Sheet;
use crate::{Unplaced, files};

/// What each entry of a download is, by its whole path.
pub(super) struct Plan {
    claims: BTreeMap<Vec<String>, Claim>,
    attempts: Attempts,
}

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
        let mut plan = Plan { claims: BTreeMap::new(), attempts: Attempts::default() };
        for ((whole, entry), claim) in placed.iter().zip(claims) {
            let claim = match claim {
                Claim::Work(placement) if placement.path.is_empty() && entry.format.is_some() => {
                    Claim::Stray("it is a file, where a student's folder would be")
                }
                claim => claim,
            };
            if let Claim::Work(placement) = &claim {
                plan.attempts.add(entry, placement);
            }
            plan.claims.insert(whole.path.clone(), claim);
        }
        for (whole, why) in beside {
            let is_paperwork = paperwork.iter().any(|name| name == whole.name());
            plan.claims
                .insert(whole.path.clone(), if is_paperwork { Claim::Paperwork } else { Claim::Stray(why) });
        }
        Ok(plan)
    }

    /// Unpacks the attempts that count into numbered folders under `workshop`.
    pub(super) fn unpack(
        &self,
        source: &Source<'_>,
        workshop: &Path,
    ) -> io::Result<(Vec<HandIn>, Vec<Unplaced>)> {
        let choices = self.attempts.choose();
        let folder = |number: usize| workshop.join(number.to_string()).join("work");
        // A group's files are unpacked for its first member, and copied for the others.
        let mut trays: BTreeMap<&AttemptKey, Tray> = BTreeMap::new();
        for (number, choice) in choices.values().enumerate() {
            if !trays.contains_key(choice.key) {
                trays.insert(choice.key, Tray::new(folder(number))?);
            }
        }
        let mut unplaced: Vec<Unplaced> = Vec::new();
        source.read(&mut |path, content| {
            match (self.claims.get(path), content) {
                (Some(Claim::Work(placement)), content) => {
                    trays
                        .get_mut(&key_of(placement))
                        .map_or(Ok(()), |tray| tray.receive(placement, content))?;
                }
                (Some(Claim::Paperwork) | None, _) | (_, Content::Folder) => {}
                (_, Content::Refused(why)) => unplaced.push(Unplaced::new(path.join("/"), why)),
                (Some(Claim::Stray(why)), _) => unplaced.push(Unplaced::new(path.join("/"), why)),
            }
            Ok(())
        })?;
        let mut class: Vec<HandIn> = Vec::new();
        for (number, (student, choice)) in choices.into_iter().enumerate() {
            if let Some(tray) = trays.get(choice.key) {
                class.push(hand_in(student, choice, tray.copy_to(folder(number))?));
            }
        }
        Ok((class, unplaced))
    }
}

fn own_name(source: &Path) -> String {
    let name = files::name_of(&source.canonicalize().unwrap_or_default());
    archive_stem(&name).unwrap_or(&name).to_owned()
}

fn hand_in(student: &Student, Choice { attempt, note, .. }: Choice<'_>, mut tray: Tray) -> HandIn {
    let obstacle = note.clone().err();
    // An obstacle is among the notes too, so that a result from before it is not reused.
    tray.notes.extend(note.unwrap_or_else(Some));
    HandIn { student: student.clone(), late: attempt.is_late(), submitted: attempt.submitted, obstacle, tray }
}
