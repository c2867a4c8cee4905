//! From a download, in whatever shape, to one folder for each student.

mod archive;
mod names;
mod settle;

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::assignment::file::Recipe;
use crate::error::At;
use crate::{GradeError, Unplaced, files};
use archive::{Content, Tray};
pub(crate) use names::Student;
use names::{archive_stem, is_from_lms, place};

/// One student's files, as they came.
pub(crate) struct HandIn {
    pub(crate) student: Student,
    pub(crate) late: bool,
    tray: Tray,
    /// For each file that Canvas numbered, the number of the copy that is kept.
    attachments: BTreeMap<Vec<String>, u64>,
}

impl HandIn {
    pub(crate) fn folder(&self) -> &Path {
        &self.tray.folder
    }

    pub(crate) fn notes(&self) -> &[String] {
        &self.tray.notes
    }

    /// The folder to grade in, and what was noticed on the way.
    pub(crate) fn settle(mut self, recipe: &Recipe) -> io::Result<(PathBuf, Vec<String>)> {
        Ok((settle::settle(&mut self.tray, recipe)?, self.tray.notes))
    }
}

/// Unpacks a class into numbered folders under `workshop`. Nothing under `except` is read.
pub(crate) fn take_class(
    source: &Path,
    except: &Path,
    workshop: &Path,
    recipe: &Recipe,
) -> Result<(Vec<HandIn>, Vec<Unplaced>), GradeError> {
    let except = except.canonicalize().ok();
    let mut listing: Vec<Vec<String>> = Vec::new();
    let mut list = |path: &[String], content: Content<'_>| {
        listing.extend(matches!(content, Content::File(_)).then(|| path.to_vec()));
        Ok(())
    };
    archive::read(source, except.as_deref(), &mut list).at("read", source)?;
    let enclosing = enclosing_folders(&listing, recipe);

    let (mut class, mut unplaced): (BTreeMap<Student, HandIn>, Vec<Unplaced>) = Default::default();
    let is_homework = |name: &str| {
        recipe.expect.iter().any(|pattern| pattern.text().starts_with("*.") && pattern.matches(name))
    };
    let mut sort = |whole: &[String], content: Content<'_>| {
        let is_folder = matches!(content, Content::Folder);
        let placement = match whole.strip_prefix(enclosing.as_slice()) {
            _ if is_folder && enclosing.starts_with(whole) => return Ok(()),
            Some(path) if !path.iter().any(|part| part == "..") => place(path, is_folder, is_homework),
            _ => Err("its path leads out of the students' folders"),
        };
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
                new.insert(HandIn {
                    student: placement.student.clone(),
                    late: false,
                    tray,
                    attachments: BTreeMap::new(),
                })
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
        if placement.attachment > 0 {
            let kept = self.attachments.entry(placement.path.clone()).or_insert(placement.attachment);
            if *kept != placement.attachment {
                self.tray.notes.push(format!(
                    "`{}` was handed in more than once; the later one was graded.",
                    placement.path.join("/")
                ));
            }
            if *kept > placement.attachment {
                return Ok(());
            }
            *kept = placement.attachment;
        }
        self.tray.put(&placement.path, content)?;
        // A file that the assignment names is found by its restored name; only a build could want the other.
        let restored = self.tray.folder.join(placement.path.join("/"));
        let wanted = placement
            .original_name
            .filter(|_| recipe.build.is_some() && recipe.main.is_none() && restored.is_file());
        wanted.map_or(Ok(()), |name| fs::copy(restored, self.tray.folder.join(name)).map(drop))
    }
}

/// Two students of one name are told apart by their numbers.
fn distinguish(mut class: Vec<HandIn>) -> Vec<HandIn> {
    let names: Vec<String> = class.iter().map(|hand_in| hand_in.student.name.clone()).collect();
    for (index, Student { name, id }) in class.iter_mut().map(|hand_in| &mut hand_in.student).enumerate() {
        let is_shared =
            [index.wrapping_sub(1), index + 1].iter().any(|&neighbour| names.get(neighbour) == Some(name));
        name.extend(id.iter().filter(|_| is_shared).map(|id| format!(" ({id})")));
    }
    class
}

/// The folders around the whole class, which are not the folder of its only student.
fn enclosing_folders(files: &[Vec<String>], recipe: &Recipe) -> Vec<String> {
    let is_work = |name: &String| {
        recipe.expect.is_empty()
            || archive_stem(name).is_some()
            || recipe.expect.iter().any(|pattern| pattern.matches(name))
    };
    let (mut shared, mut enclosing): (Vec<String>, Vec<String>) = Default::default();
    while let Some(top) =
        files.first().and_then(|first| first.get(shared.len())).filter(|top| !is_from_lms(top))
    {
        shared.push(top.clone());
        let Some(inside) = files
            .iter()
            .map(|file| file.strip_prefix(shared.as_slice()).filter(|rest| !rest.is_empty()))
            .collect::<Option<Vec<&[String]>>>()
        else {
            break;
        };
        let owners: BTreeSet<&String> = inside
            .iter()
            .filter(|path| {
                path.last().is_some_and(is_work) && (path.len() > 1 || archive_stem(&path[0]).is_some())
            })
            .map(|path| &path[0])
            .collect();
        let is_own_work = |path: &&[String]| {
            path.len() == 1
                && recipe
                    .expect
                    .iter()
                    .any(|pattern| !pattern.text().starts_with('*') && pattern.matches(&path[0]))
        };
        if inside.iter().any(|path| is_from_lms(&path[0]))
            || (owners.len() > 1 && !inside.iter().any(is_own_work))
        {
            enclosing = shared.clone();
        }
    }
    enclosing
}

/// Copies one submission, which is a folder, an archive or a single file, and gives the folder to grade in.
pub(crate) fn take_one(
    source: &Path,
    copy: &Path,
    recipe: &Recipe,
    notes: &mut Vec<String>,
) -> Result<PathBuf, GradeError> {
    let mut tray = Tray::new(copy.to_owned()).at("make", copy)?;
    match source.metadata().at("read", source)?.is_dir() {
        true => files::copy_folder(source, copy).at("copy", source)?,
        false => {
            fs::copy(source, copy.join(source.file_name().unwrap_or_default())).at("copy", source)?;
        }
    }
    let folder = settle::settle(&mut tray, recipe).at("unpack", source)?;
    notes.append(&mut tray.notes);
    Ok(folder)
}

/// As [`take_one`] for a folder that is not trusted: links and oversized files are left out.
pub(crate) fn take_untrusted(
    source: &Path,
    copy: &Path,
    recipe: &Recipe,
) -> Result<(PathBuf, Vec<String>), GradeError> {
    let mut tray = Tray::new(copy.to_owned()).at("make", copy)?;
    archive::read(source, None, &mut |path, content| tray.put(path, content)).at("read", source)?;
    Ok((settle::settle(&mut tray, recipe).at("unpack", source)?, tray.notes))
}
