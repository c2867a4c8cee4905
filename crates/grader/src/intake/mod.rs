//! From a download, in whatever shape, to one folder for each student.

mod archive;
mod canvas;
mod names;
mod settle;
mod shape;
mod tray;

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::assignment::file::Recipe;
use crate::error::At;
use crate::moment::Moment;
use crate::report::Sheet;
use crate::{GradeError, Unplaced, files};
use archive::Content;
pub(crate) use names::Student;
use names::{Naming, lms_owner};
use shape::Shape;
use tray::Tray;

/// One student's files, as they came.
pub(crate) struct HandIn {
    pub(crate) student: Student,
    /// Whether the platform calls it late.
    pub(crate) late: bool,
    /// When it was handed in, if the download or the gradebook says.
    pub(crate) submitted: Option<Moment>,
    tray: Tray,
}

/// One student's files, as they were on that student's machine.
pub(crate) struct Settled {
    /// The folder to grade in.
    pub(crate) folder: PathBuf,
    /// What was noticed on the way.
    pub(crate) notes: Vec<String>,
    /// If a file could not be opened: which, in what format, and what to do. The work may be in it, so no 0 is given.
    pub(crate) unopened: Option<String>,
}

impl Settled {
    fn new(folder: PathBuf, tray: Tray) -> Settled {
        Settled { folder, notes: tray.notes, unopened: None }
    }
}

impl HandIn {
    pub(crate) fn folder(&self) -> &Path {
        &self.tray.folder
    }

    pub(crate) fn notes(&self) -> &[String] {
        &self.tray.notes
    }

    /// The files to grade, or why there can be no mark.
    pub(crate) fn settle(mut self, recipe: &Recipe) -> Result<Settled, String> {
        let top = settle::settle(&mut self.tray, recipe)
            .map_err(|error| format!("its files could not be unpacked: {error}"))?;
        let entries = top.read_dir().into_iter().flatten().flatten();
        let names: Vec<String> = entries.map(|entry| files::name_of(&entry.path())).collect();
        let numbers: BTreeSet<Option<String>> =
            names.iter().filter_map(|name| Some(lms_owner(name)?.id)).collect();
        let is_own_work = |name: &String| lms_owner(name).is_none() && recipe.expects(name);
        if numbers.len() > 1 && self.student.id.is_none() && !names.iter().any(is_own_work) {
            return Err("it is a download with several students in it; grade that by itself".to_owned());
        }
        Ok(Settled::new(top, self.tray))
    }
}

/// Unpacks a class into numbered folders under `workshop`. Nothing under `except` is read.
pub(crate) fn take_class(
    source: &Path,
    except: &Path,
    workshop: &Path,
    recipe: &Recipe,
    sheet: Option<&Sheet>,
) -> Result<(Vec<HandIn>, Vec<Unplaced>), GradeError> {
    let ids = &sheet.map(Sheet::canvas_ids).unwrap_or_default();
    let except = except.canonicalize().ok();
    let mut listing: Vec<Vec<String>> = Vec::new();
    let mut list = |path: &[String], content: Content<'_>| {
        listing.extend(matches!(content, Content::File(_)).then(|| path.to_vec()));
        Ok(())
    };
    archive::read(source, except.as_deref(), &mut list).at("read", source)?;
    let shape = Shape::of(&listing, recipe);
    let placed: Vec<Vec<String>> = listing.iter().filter_map(|file| shape.within_class(file).ok()).collect();
    let top: Vec<&str> = placed.iter().filter(|path| path.len() == 1).map(|path| path[0].as_str()).collect();
    let naming = Naming::new(&top, recipe, ids);

    let (mut class, mut unplaced): (BTreeMap<Student, HandIn>, Vec<Unplaced>) = Default::default();
    let mut sort = |whole: &[String], content: Content<'_>| {
        let is_folder = matches!(content, Content::Folder);
        let placement = shape.within_class(whole).and_then(|path| naming.place(&path, is_folder));
        let placement = match (placement, &content) {
            (Ok(placement), Content::Refused(why)) if placement.path.is_empty() => Err(why.as_str()),
            (Err(_), Content::Refused(why)) => Err(why.as_str()),
            (placement, _) => placement,
        };
        let placement = match placement {
            Ok(placement) => placement,
            Err(why) => {
                unplaced.extend((!is_folder).then(|| Unplaced::new(whole.join("/"), why)));
                return Ok(());
            }
        };
        let number = class.len();
        let hand_in = match class.entry(placement.student.clone()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let tray = Tray::new(workshop.join(number.to_string()).join("work"))?;
                new.insert(HandIn { student: placement.student.clone(), late: false, submitted: None, tray })
            }
        };
        hand_in.receive(placement, content, recipe)
    };
    archive::read(source, except.as_deref(), &mut sort).at("unpack", source)?;
    Ok((distinguish(class.into_values().collect()), unplaced))
}

impl HandIn {
    fn receive(
        &mut self,
        placement: names::Placement,
        content: Content<'_>,
        recipe: &Recipe,
    ) -> io::Result<()> {
        self.late |= placement.late;
        if let Some(kept) = self
            .tray
            .upload_of(placement.path.join("/").as_ref())
            .filter(|&kept| kept != placement.attachment)
        {
            self.tray.notes.push(format!(
                "`{}` was handed in more than once; the later one was graded.",
                placement.path.join("/")
            ));
            if kept > placement.attachment {
                return Ok(());
            }
        }
        self.tray.put_upload(&placement.path, content, placement.attachment)?;
        // A file that the assignment names is found by its restored name; only a build could want the other.
        let restored = self.tray.folder.join(placement.path.join("/"));
        let wanted = placement
            .original_name
            .filter(|_| recipe.build.is_some() && recipe.main.is_none() && restored.is_file());
        wanted.map_or(Ok(()), |name| fs::copy(restored, self.tray.folder.join(name)).map(drop))
    }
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
    let mut tray = Tray::new(copy.to_owned()).at("make", copy)?;
    match source.metadata().at("read", source)?.is_dir() {
        true => files::copy_folder(source, copy).at("copy", source)?,
        false => {
            fs::copy(source, copy.join(source.file_name().unwrap_or_default())).at("copy", source)?;
        }
    }
    let folder = settle::settle(&mut tray, recipe).at("unpack", source)?;
    Ok(Settled::new(folder, tray))
}

/// As [`take_one`] for a folder that is not trusted: links and oversized files are left out.
pub(crate) fn take_untrusted(source: &Path, copy: &Path, recipe: &Recipe) -> Result<Settled, GradeError> {
    let mut tray = Tray::new(copy.to_owned()).at("make", copy)?;
    archive::read(source, None, &mut |path, content| tray.put(path, content)).at("read", source)?;
    Ok(Settled::new(settle::settle(&mut tray, recipe).at("unpack", source)?, tray))
}
