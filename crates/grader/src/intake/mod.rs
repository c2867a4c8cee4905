//! From a download, in whatever shape, to one folder for each student.
//!
//! A class is taken in four steps:
//!
//! 1. `download` lists the entries, and `shape` finds the depth at which the students are.
//! 2. `platform` says whose each entry is. That gives a `plan`, before anything is written.
//! 3. `distribute` unpacks the entries, and `attempts` chooses the attempt of each student that counts.
//! 4. Just before a student is graded, `restore` opens their archives and finds the work among their files.

mod archive;
mod attempts;
mod destination;
mod distribute;
mod download;
mod fence;
mod hand_in;
mod inventory;
pub(crate) mod names;
mod plan;
mod platform;
mod restore;
mod shape;
#[cfg(test)]
mod tests;
mod unpack;
mod work;
mod wrapping;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::assignment::file::Recipe;
use crate::error::At;
use crate::sheet::Sheet;
use crate::student::Student;
use crate::{GradeError, Unplaced, files};
use archive::Source;
use destination::Destination;
use distribute::distribute;
pub(crate) use hand_in::HandIn;
use inventory::TextMarker;
use plan::Plan;
use restore::restore;
pub(crate) use restore::{Restored, WorkFolder};

/// Unpacks a class into numbered folders under `scratch`. Nothing under `except` is read.
///
/// Gives what each student handed in, and the files that belong to no student.
pub(crate) fn take_class(
    path: &Path,
    except: &Path,
    scratch: &Path,
    recipe: &Recipe,
    sheet: Option<&Sheet>,
    mark: TextMarker<'_>,
) -> Result<(Vec<HandIn>, Vec<Unplaced>), GradeError> {
    let except = except.canonicalize().ok();
    let source = Source::of_class(path, except.as_deref());
    let plan = Plan::of(&source, recipe, sheet).at("read", path)?;
    let (mut class, unplaced) = distribute(&plan, &source, scratch, recipe, mark).at("unpack", path)?;
    number_namesakes(&mut class);

    if let Some(sheet) = sheet {
        sheet.enrol(class.iter().map(|hand_in| &hand_in.student));
        for hand_in in &mut class {
            let from_sheet = sheet.receipt(&hand_in.student, &hand_in.attempt);
            hand_in.receipt = hand_in.receipt.or(from_sheet);
        }
    }
    Ok((class, unplaced))
}

/// Two students called `Kim` become `Kim (17)` and `Kim (23)` by their ids, or else `Kim` and `Kim (2)`.
///
/// `Kim` and `kim` are namesakes too, since a disk that ignores case would give them one file of feedback.
fn number_namesakes(class: &mut [HandIn]) {
    let mut by_name: BTreeMap<String, Vec<&mut Student>> = BTreeMap::new();
    for hand_in in class {
        let student = &mut hand_in.student;
        by_name.entry(student.name.to_lowercase()).or_default().push(student);
    }

    for namesakes in by_name.into_values().filter(|students| students.len() > 1) {
        for (student, position) in namesakes.into_iter().zip(1..) {
            if let Some(id) = &student.id {
                student.name += &format!(" ({id})");
            } else if position > 1 {
                student.name += &format!(" ({position})");
            }
        }
    }
}

/// Copies one submission, which is a folder, an archive or a single file, and gives the folder to grade in.
pub(crate) fn take_one(source: &Path, copy: &Path, recipe: &Recipe) -> Result<Restored, GradeError> {
    let destination = Destination::new(copy.to_owned()).at("make", copy)?;
    if source.metadata().at("read", source)?.is_dir() {
        files::copy_folder(source, copy).at("copy", source)?;
    } else {
        let name = source.file_name().unwrap_or_default();
        fs::copy(source, copy.join(name)).at("copy", source)?;
    }
    restore(destination, recipe, WorkFolder::Expected).at("unpack", source)
}

/// As [`take_one`] for a folder that is not trusted: links and oversized files are left out.
pub(crate) fn take_untrusted(source: &Path, copy: &Path, recipe: &Recipe) -> Result<Restored, GradeError> {
    let mut destination = Destination::new(copy.to_owned()).at("make", copy)?;
    Source::of_student(source)
        .read(&mut |path, content| destination.put(path, content))
        .at("read", source)?;
    restore(destination, recipe, WorkFolder::Expected).at("unpack", source)
}
