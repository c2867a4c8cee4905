//! Finding the folder that the students are in, and telling it from the folders of one student.
//!
//! `hw/a/run` and `hw/b/run` are a class in the folder `hw`. But `kim/src/run` and `kim/tests/run` have the same shape
//! and are one student, so the names, the counts and what lies beside a folder are all weighed.

use std::collections::{BTreeMap, BTreeSet};

use super::census::{Census, SURELY_A_CLASS, has_loose_work, is_work};
use super::vocabulary::{is_called_class, is_called_libraries, is_called_material, is_called_project};
use crate::assignment::file::Recipe;
use crate::intake::download::{Entry, inside};
use crate::intake::names::{archive_stem, is_asked_for, stem};
use crate::intake::platform::{self, loose_owner, named_owners};

/// One project has at most so many parts. More folders are a class even below some work, such as the model solution.
const MOST_PARTS: usize = 6;
/// A class is looked for this deep.
const MOST_DEPTH: usize = 16;

/// Each folder by its name, with its files as they are seen from within it.
type Folders<'f> = BTreeMap<&'f str, Vec<Entry>>;

/// The folders to go through to reach the class. It is empty if the students are at the top.
pub(super) fn path_to_class(files: &[Entry], recipe: &Recipe) -> Vec<String> {
    let is_library = |file: &Entry| file.path.iter().any(|part| is_called_libraries(part));
    let files: Vec<Entry> = files.iter().filter(|file| !is_library(file)).cloned().collect();
    search(&files, recipe, MOST_DEPTH).unwrap_or_default()
}

/// None if no folder among these `files` leads to a class.
fn search(files: &[Entry], recipe: &Recipe, depth_left: usize) -> Option<Vec<String>> {
    let students_are_here = named_owners(files) > 1 || files.iter().any(platform::is_unmistakable);
    if depth_left == 0 || students_are_here {
        return None;
    }

    // Only the most promising folder is searched.
    let folders = folders_of(files);
    let (&name, inner) = folders.iter().max_by_key(|(name, inner)| {
        (has_work(inner, recipe), is_called_class(name), !is_called_material(name), inner.len())
    })?;
    let mut path = vec![name.to_owned()];
    if let Some(deeper) = search(inner, recipe, depth_left - 1)
        && !leads_into_one_project(inner, &deeper, recipe)
    {
        path.extend(deeper);
    }

    let census = Census::of(&inside(files, &path), recipe, path.last().map(String::as_str));
    let has_class_deeper = path.len() > 1;
    if !has_class_deeper && !census.is_class() {
        return None;
    }
    let is_part_of_work = is_called_project(name) && has_loose_work(files, recipe);
    if is_part_of_work && census.students() < SURELY_A_CLASS {
        return None;
    }

    let rivals = Rivals::beside(name, files, &folders, recipe);
    rivals.are_outweighed(name, &census).then_some(path)
}

fn folders_of(files: &[Entry]) -> Folders<'_> {
    let mut folders = Folders::new();
    for file in files.iter().filter(|file| !file.top().starts_with('.')) {
        if let Some(inner) = file.within_top() {
            folders.entry(file.top()).or_default().push(inner);
        }
    }
    folders
}

fn has_work(files: &[Entry], recipe: &Recipe) -> bool {
    files.iter().any(|file| is_work(file, recipe)) || named_owners(files) > 0
}

/// Whether what looks like a class at `path` is the libraries or the tests of one student, whose work lies above it.
fn leads_into_one_project(files: &[Entry], path: &[String], recipe: &Recipe) -> bool {
    let is_work_above = |file: &Entry| {
        is_asked_for(file.name(), recipe)
            && file.folders().iter().all(|folder| is_called_project(folder))
            && !file.path.starts_with(path)
            && !is_called_material(stem(file.name()))
    };
    let census = Census::of(&inside(files, path), recipe, None);
    let could_be_parts =
        census.students() <= MOST_PARTS || path.iter().any(|folder| is_called_project(folder));
    let has_sign_of_class = census.named > 0 || path.iter().any(|folder| is_called_class(folder));
    files.iter().any(is_work_above) && could_be_parts && !has_sign_of_class
}

/// What could be other students beside a folder. They suggest that the folder is a student too, and not the class.
struct Rivals {
    /// How many folders have work in them.
    strong: usize,
    /// How many other folders there are, and files that could be a student's.
    weak: usize,
}

impl Rivals {
    /// Counts among the `files`, and their `folders`, beside the folder with this `name`.
    fn beside(name: &str, files: &[Entry], folders: &Folders<'_>, recipe: &Recipe) -> Rivals {
        let mut rivals = Rivals { strong: 0, weak: 0 };
        for (&other, inner) in folders {
            if other == name || is_called_material(other) {
                continue;
            }
            if has_work(inner, recipe) {
                rivals.strong += 1;
            } else {
                rivals.weak += 1;
            }
        }

        for file in files.iter().filter(|file| file.is_loose()) {
            // `hw.zip` beside the folder `hw` is what that was unpacked from.
            let is_instructors =
                is_called_material(stem(file.top())) || archive_stem(file.top()) == Some(name);
            let has_owner = loose_owner(file, recipe).is_some() || platform::owner(file).is_some();
            if has_owner && !is_instructors {
                rivals.weak += 1;
            }
        }
        rivals
    }

    /// Whether the folder with this `name` leads to the class all the same. The `census` is of that class.
    fn are_outweighed(&self, name: &str, census: &Census) -> bool {
        match self {
            Rivals { strong: 0, weak: 0 } => true,
            Rivals { strong: 0 | 1, .. } if is_called_class(name) => census.students() > 1,
            Rivals { strong: 0, weak } if is_called_project(name) || census.named > *weak => true,
            Rivals { strong: 0, weak: 1 } => census.folders > 1 || census.students() >= SURELY_A_CLASS,
            _ => false,
        }
    }
}

/// Whether the `files` of what was taken for one student, called `name`, are rather those of several.
pub(in crate::intake) fn holds_several_students(name: &str, files: &[Entry], recipe: &Recipe) -> bool {
    let path = path_to_class(files, recipe);
    let class = inside(files, &path);
    let has_class_name = is_called_class(name) || path.iter().any(|folder| is_called_class(folder));
    let is_asked = |file: &&Entry| is_asked_for(file.name(), recipe) && platform::owner(file).is_none();

    // Work beside or above the folders shows that those are libraries or tests.
    let has_work_beside = class.iter().filter(is_asked).any(Entry::is_loose);
    let has_work_above = files.iter().filter(is_asked).any(|file| !file.path.starts_with(&path));
    if has_work_beside || (has_work_above && !has_class_name) {
        return false;
    }

    let mut students: BTreeSet<&str> = class.iter().filter(is_asked).map(Entry::top).collect();
    students.retain(|folder| !is_called_project(folder) && !folder.starts_with('.'));
    let needed = if has_class_name { SURELY_A_CLASS - 1 } else { SURELY_A_CLASS };
    named_owners(&class) > 1 || students.len() >= needed
}
