//! From a download, in whatever shape, to one folder for each student.

mod archive;
mod attempts;
mod destination;
mod download;
mod fence;
mod hand_in;
mod inventory;
pub(crate) mod names;
mod platform;
mod settle;
mod shape;
mod sorting;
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
pub(crate) use hand_in::HandIn;
use inventory::TextMarker;
use settle::settle;
pub(crate) use settle::{Settled, Top};
use sorting::Plan;

/// Unpacks a class into numbered folders under `workshop`. Nothing under `except` is read.
pub(crate) fn take_class(
    path: &Path,
    except: &Path,
    workshop: &Path,
    recipe: &Recipe,
    sheet: Option<&Sheet>,
    mark: TextMarker<'_>,
) -> Result<(Vec<HandIn>, Vec<Unplaced>), GradeError> {
    let except = except.canonicalize().ok();
    let source = Source::of_class(path, except.as_deref());
    let plan = Plan::of(&source, recipe, sheet).at("read", path)?;
    let (class, unplaced) = plan.unpack(&source, workshop, recipe, mark).at("unpack", path)?;
    let mut class = distinguish(class);
    if let Some(sheet) = sheet {
        sheet.enrol(class.iter().map(|hand_in| &hand_in.student));
        for hand_in in &mut class {
            hand_in.receipt = hand_in.receipt.or(sheet.receipt(&hand_in.student, &hand_in.attempt));
        }
    }
    Ok((class, unplaced))
}

/// Two students of one name are told apart by their numbers, also where a disk ignores the case of letters.
fn distinguish(mut class: Vec<HandIn>) -> Vec<HandIn> {
    let mut namesakes: BTreeMap<String, Vec<&mut Student>> = BTreeMap::new();
    for hand_in in &mut class {
        namesakes.entry(hand_in.student.name.to_lowercase()).or_default().push(&mut hand_in.student);
    }
    for students in namesakes.into_values().filter(|students| students.len() > 1) {
        for (student, position) in students.into_iter().zip(1..) {
            let number = student.id.clone().or((position > 1).then(|| position.to_string()));
            student.name.extend(number.map(|number| format!(" ({number})")));
        }
    }
    class
}

/// Copies one submission, which is a folder, an archive or a single file, and gives the folder to grade in.
pub(crate) fn take_one(source: &Path, copy: &Path, recipe: &Recipe) -> Result<Settled, GradeError> {
    let destination = Destination::new(copy.to_owned()).at("make", copy)?;
    match source.metadata().at("read", source)?.is_dir() {
        true => files::copy_folder(source, copy).at("copy", source)?,
        false => {
            fs::copy(source, copy.join(source.file_name().unwrap_or_default())).at("copy", source)?;
        }
    }
    settle(destination, recipe, Top::Expected).at("unpack", source)
}

/// As [`take_one`] for a folder that is not trusted: links and oversized files are left out.
pub(crate) fn take_untrusted(source: &Path, copy: &Path, recipe: &Recipe) -> Result<Settled, GradeError> {
    let mut destination = Destination::new(copy.to_owned()).at("make", copy)?;
    Source::of_student(source)
        .read(&mut |path, content| destination.put(path, content))
        .at("read", source)?;
    settle(destination, recipe, Top::Expected).at("unpack", source)
}
