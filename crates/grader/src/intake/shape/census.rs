//! Telling a folder of students from the folder of one.

use std::collections::{BTreeMap, BTreeSet};

use super::vocabulary::{is_called_class, is_called_libraries, is_called_material, is_called_project};
use crate::assignment::file::Recipe;
use crate::intake::download::Entry;
use crate::intake::names::{archive_stem, stem};
use crate::intake::platform::{self, named_owners, plain::loose_owner};
use crate::intake::work::is_asked_for;
use crate::intake::wrapping::unwrapped_name;

/// So many folders with work are a class, though something speaks against it.
const CROWD: usize = 3;
/// More folders than this are a class, though work lies above them: that may be the model solution.
const MOST_PARTS: usize = 6;
/// A class is looked for this deep.
const DEEPEST: usize = 16;

fn is_work(file: &Entry, recipe: &Recipe) -> bool {
    let is_expected =
        recipe.expects(file.name()) || unwrapped_name(file.name()).is_some_and(|name| recipe.expects(&name));
    file.is_archive() || (file.is_substantial(file.name()) && (is_expected || recipe.expect.is_empty()))
}

/// Whether it lies in no folder, under the very name that the recipe asks for.
fn is_own_work(file: &Entry, recipe: &Recipe) -> bool {
    let mut patterns = recipe.expect.iter().filter(|pattern| !pattern.text().starts_with('*'));
    file.is_loose() && patterns.any(|pattern| pattern.matches(file.top()))
}

/// How many students a folder would hold if it were the class.
struct Census {
    /// Those that a platform has named.
    named: usize,
    folders: usize,
    loose: usize,
    /// How many make it a class.
    quorum: usize,
}

impl Census {
    fn of(files: &[Entry], recipe: &Recipe, is_called_class: bool) -> Census {
        let count = |names: BTreeSet<String>| {
            if names.iter().all(|name| is_called_project(name)) { 0 } else { names.len() }
        };
        let nested = files.iter().filter(|file| !file.is_loose() && is_work(file, recipe));
        let folders = count(nested.map(|file| file.top().to_owned()).collect());
        // Source files side by side are more likely one student's.
        let is_whole =
            |file: &&Entry| file.is_archive() || is_called_class || (recipe.is_text && folders == 0);
        let loose = files.iter().filter(|file| file.is_loose()).filter(is_whole);
        let quorum = if files.iter().any(|file| is_own_work(file, recipe)) { CROWD } else { 2 };
        Census {
            named: named_owners(files),
            folders,
            loose: count(loose.filter_map(|file| loose_owner(file, recipe)).collect()),
            quorum: quorum - usize::from(is_called_class),
        }
    }

    fn students(&self) -> usize {
        self.named.max(self.folders + self.loose)
    }

    fn is_class(&self) -> bool {
        self.named > 0 || self.students() >= self.quorum
    }
}

/// The folders to go through to reach the class. What lies beside them is stray.
pub(super) fn way_to_class(files: &[Entry], recipe: &Recipe) -> Vec<String> {
    let is_library = |file: &&Entry| file.path.iter().any(|part| is_called_libraries(part));
    let files: Vec<Entry> = files.iter().filter(|file| !is_library(file)).cloned().collect();
    way_down(&files, recipe, DEEPEST).unwrap_or_default()
}

/// Whether these `files` have work of their own above the folders that the `way` leads to, which are then the
/// libraries or the tests of one student.
fn has_work_above(files: &[Entry], way: &[String], recipe: &Recipe) -> bool {
    let is_own = |file: &Entry| {
        let is_in_project = file.path.iter().rev().skip(1).all(|folder| is_called_project(folder));
        is_asked_for(file.name(), recipe)
            && is_in_project
            && !file.path.starts_with(way)
            && !is_called_material(stem(file.name()))
    };
    let census = Census::of(&inside(files, way), recipe, false);
    let could_be_parts =
        census.students() <= MOST_PARTS || way.iter().any(|folder| is_called_project(folder));
    files.iter().any(is_own)
        && could_be_parts
        && census.named == 0
        && !way.iter().any(|folder| is_called_class(folder))
}

/// None if no folder among these `files` leads to a class.
fn way_down(files: &[Entry], recipe: &Recipe, depth: usize) -> Option<Vec<String>> {
    if depth == 0 || named_owners(files) > 1 || files.iter().any(platform::is_unmistakable) {
        return None;
    }
    let mut folders: BTreeMap<&str, Vec<Entry>> = BTreeMap::new();
    for file in files.iter().filter(|file| !file.is_loose() && !file.top().starts_with('.')) {
        folders.entry(file.top()).or_default().extend(file.within(&file.path[..1]));
    }
    let has_work =
        |files: &[Entry]| files.iter().any(|file| is_work(file, recipe)) || named_owners(files) > 0;
    let (&name, inner) = folders.iter().max_by_key(|(name, files)| {
        (has_work(files), is_called_class(name), !is_called_material(name), files.len())
    })?;
    let deeper = way_down(inner, recipe, depth - 1).filter(|deeper| !has_work_above(inner, deeper, recipe));
    let way = [vec![name.to_owned()], deeper.clone().unwrap_or_default()].concat();
    let census =
        Census::of(&inside(files, &way), recipe, way.last().is_some_and(|name| is_called_class(name)));
    let is_part_of_work = is_called_project(name) && files.iter().any(|file| is_own_work(file, recipe));
    if (deeper.is_none() && !census.is_class()) || (is_part_of_work && census.students() < CROWD) {
        return None;
    }

    // Whatever beside it could be a student speaks against it, a folder with work most of all.
    let others = folders.iter().filter(|(other, _)| **other != name && !is_called_material(other));
    let (strong, idle): (Vec<_>, Vec<_>) = others.partition(|(_, files)| has_work(files));
    let could_be_student = |file: &&Entry| {
        let is_stray = is_called_material(stem(file.top())) || archive_stem(file.top()) == Some(name);
        file.is_loose()
            && !is_stray
            && (loose_owner(file, recipe).is_some() || platform::owner(file).is_some())
    };
    let weak = idle.len() + files.iter().filter(could_be_student).count();
    let is_sure = match (strong.len(), weak) {
        (0, 0) => true,
        (0 | 1, _) if is_called_class(name) => census.students() > 1,
        (0, _) if is_called_project(name) || census.named > weak => true,
        (0, 1) => census.folders > 1 || census.students() >= CROWD,
        _ => false,
    };
    is_sure.then_some(way)
}

/// Whether the `files` of what was taken for one student, called `name`, are rather those of several.
pub(in crate::intake) fn is_class_in_disguise(name: &str, files: &[Entry], recipe: &Recipe) -> bool {
    let way = way_to_class(files, recipe);
    let has_class_name = is_called_class(name) || way.iter().any(|name| is_called_class(name));
    let class = inside(files, &way);
    let is_asked = |file: &&Entry| is_asked_for(file.name(), recipe) && platform::owner(file).is_none();
    // Work above or beside the folders shows that those are libraries or tests.
    let has_own_work = class.iter().filter(is_asked).any(Entry::is_loose)
        || (!has_class_name && files.iter().filter(is_asked).any(|file| !file.path.starts_with(&way)));
    let folders: BTreeSet<&str> = class.iter().filter(is_asked).map(Entry::top).collect();
    let students =
        folders.into_iter().filter(|name| !is_called_project(name) && !name.starts_with('.')).count();
    !has_own_work && (named_owners(&class) > 1 || students >= CROWD - usize::from(has_class_name))
}

pub(super) fn inside(files: &[Entry], folder: &[String]) -> Vec<Entry> {
    files.iter().filter_map(|file| file.within(folder)).collect()
}
