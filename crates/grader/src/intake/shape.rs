//! At what depth of a download the students are.

use std::collections::{BTreeMap, BTreeSet};

use super::download::Entry;
use super::names::{archive_stem, stem, words};
use super::platform::{self, plain::loose_owner};
use super::wrapping::unwrapped_name;
use crate::assignment::file::Recipe;

/// The parts and the versions of one student's project, which are no class of students.
const PROJECT_WORDS: &[&str] = &[
    "app", "bin", "build", "doc", "docs", "examples", "lib", "src", "test", "tests", "attempt", "backup",
    "copy", "draft", "final", "first", "fixed", "new", "old", "second", "try", "version", "part", "task",
    "exercise", "hw",
];
/// What an instructor keeps beside the class.
const MATERIAL_WORDS: &[&str] = &[
    "solution",
    "solutions",
    "starter",
    "template",
    "reference",
    "handout",
    "roster",
    "grades",
    "gradebook",
    "feedback",
    "rubric",
    "todo",
];
const CLASS_WORDS: &[&str] = &["class", "submissions", "students", "download", "abgaben"];
const SECTION_WORDS: &[&str] = &["sec", "section", "lab", "tutorial", "recitation"];

/// So many folders with work are a class, whatever else speaks against it.
const CROWD: usize = 3;
const DEEPEST: usize = 16;

pub(super) struct Shape {
    /// The folders around the whole class, which are not the folder of its only student.
    pub(super) enclosing: Vec<String>,
    /// If the students inside those are sorted into sections: each entry of one, and in how many it is.
    sections: Option<BTreeMap<String, usize>>,
}

impl Shape {
    pub(super) fn of(entries: &[Entry], recipe: &Recipe) -> Shape {
        let mut files: Vec<Entry> = entries.iter().filter(|entry| entry.format.is_some()).cloned().collect();
        files.retain(|file| !leads_out(file));
        let enclosing = way_to_class(&files, recipe, DEEPEST).unwrap_or_default();
        Shape { sections: sections(&inside(&files, &enclosing)), enclosing }
    }

    /// An entry with its path from the student's own file or folder on, or why it has none.
    pub(super) fn within_class(&self, entry: &Entry) -> Result<Entry, &'static str> {
        if leads_out(entry) {
            return Err("its path leads out of the students' folders");
        }
        let entry = entry.within(&self.enclosing).ok_or("it lies beside the folder of students")?;
        let Some(counts) = &self.sections else { return Ok(entry) };
        let mut own = entry.within(&entry.path[..1]).ok_or("it is in no section's folder")?;
        if counts.get(own.top()).is_some_and(|&count| count > 1) && platform::owner(&own).is_none() {
            own.path[0] = format!("{} {}", entry.top(), own.top());
        }
        Ok(own)
    }
}

fn leads_out(entry: &Entry) -> bool {
    entry.path.iter().any(|part| part == "..")
}

fn inside(files: &[Entry], folder: &[String]) -> Vec<Entry> {
    files.iter().filter_map(|file| file.within(folder)).collect()
}

fn has_word(name: &str, list: &[&str]) -> bool {
    words(name).any(|word| list.contains(&word.as_str()))
}

fn is_part_of_project(name: &str) -> bool {
    words(name).next().is_some() && words(name).all(|word| PROJECT_WORDS.contains(&word.as_str()))
}

fn is_work(file: &Entry, recipe: &Recipe) -> bool {
    let is_expected =
        recipe.expects(file.name()) || unwrapped_name(file.name()).is_some_and(|name| recipe.expects(&name));
    file.is_archive() || (file.is_substantial(file.name()) && (is_expected || recipe.expect.is_empty()))
}

/// The folders to go through to reach the class, if it is not here. What lies beside them is stray.
fn way_to_class(files: &[Entry], recipe: &Recipe, depth: usize) -> Option<Vec<String>> {
    let mut folders: BTreeMap<&str, Vec<Entry>> = BTreeMap::new();
    for file in files.iter().filter(|file| !file.is_loose() && !file.top().starts_with('.')) {
        folders.entry(file.top()).or_default().extend(file.within(&file.path[..1]));
    }
    let is_material = |name: &str| has_word(name, MATERIAL_WORDS) && !has_word(name, CLASS_WORDS);
    let has_work = |files: &[Entry]| files.iter().any(|file| is_work(file, recipe));
    let is_named = |files: &[Entry]| files.iter().any(|file| platform::owner(file).is_some());
    let (&name, inner) = folders.iter().max_by_key(|(name, files)| {
        (has_word(name, CLASS_WORDS), !is_material(name), has_work(files) || is_named(files), files.len())
    })?;
    // One stray file may happen to be named as a platform would.
    let named: BTreeSet<(bool, String)> =
        files.iter().filter_map(|file| Some((file.is_loose(), platform::owner(file)?))).collect();
    if depth == 0 || named.len() > 1 || named.iter().any(|(is_loose, _)| !is_loose) {
        return None;
    }
    let deeper = way_to_class(inner, recipe, depth - 1);
    let way = [vec![name.to_owned()], deeper.clone().unwrap_or_default()].concat();
    let is_called_class = way.iter().any(|name| has_word(name, CLASS_WORDS));
    let census = Census::of(&inside(files, &way), recipe);
    if deeper.is_none() && !census.is_class(is_called_class) {
        return None;
    }

    // Whatever beside it could be a student speaks against it, a folder with work most of all.
    let others = folders.iter().filter(|(other, _)| **other != name && !is_material(other));
    let (with_work, without): (Vec<&Vec<Entry>>, Vec<&Vec<Entry>>) =
        others.map(|(_, files)| files).partition(|files| has_work(files) || is_named(files));
    let loose = files.iter().filter(|file| file.is_loose() && archive_stem(file.top()) != Some(name));
    let loose = loose.filter(|file| !is_material(stem(file.top())));
    let rivals = without.len()
        + loose.filter(|file| loose_owner(file, recipe).is_some() || platform::owner(file).is_some()).count();
    let is_sure = match (with_work.len(), rivals) {
        (0, 0) => true,
        (strong, weak) if is_called_class => census.count() > 1 && census.count() > strong + weak / 2,
        (0, weak) => census.named > weak || (weak == 1 && (census.folders > 1 || census.count() >= CROWD)),
        _ => false,
    };
    is_sure.then_some(way)
}

/// How many students a folder would hold if it were the class.
struct Census {
    /// Those that a platform has named.
    named: usize,
    /// The folders with work, unless they are all called like the parts of a project.
    folders: usize,
    loose: usize,
    /// Whether the work lies in the folder itself.
    has_own_work: bool,
}

impl Census {
    fn of(files: &[Entry], recipe: &Recipe) -> Census {
        let (loose, nested): (Vec<&Entry>, Vec<&Entry>) = files.iter().partition(|file| file.is_loose());
        let count = |names: BTreeSet<String>| {
            if names.iter().all(|name| is_part_of_project(name)) { 0 } else { names.len() }
        };
        let folders = nested.iter().filter(|file| is_work(file, recipe)).map(|file| file.top().to_owned());
        let whole_works =
            loose.iter().filter(|file| file.is_archive() || (recipe.is_text && nested.is_empty()));
        let is_own_work = |file: &&Entry| {
            recipe
                .expect
                .iter()
                .any(|pattern| !pattern.text().starts_with('*') && pattern.matches(file.top()))
        };
        Census {
            named: files.iter().filter_map(platform::owner).collect::<BTreeSet<String>>().len(),
            folders: count(folders.collect()),
            loose: count(whole_works.filter_map(|file| loose_owner(file, recipe)).collect()),
            has_own_work: loose.iter().any(is_own_work),
        }
    }

    fn count(&self) -> usize {
        self.named.max(self.folders + self.loose)
    }

    fn is_class(&self, is_called_class: bool) -> bool {
        let fewest = if self.has_own_work { CROWD } else { 2 };
        self.named > 0 || self.count() >= fewest - usize::from(is_called_class)
    }
}

/// Whether the `files` of what was taken for one student, called `name`, are rather those of several.
pub(super) fn is_class_in_disguise(name: &str, files: &[Entry], recipe: &Recipe) -> bool {
    let way = way_to_class(files, recipe, DEEPEST).unwrap_or_default();
    let files = inside(files, &way);
    let is_called_class =
        way.iter().map(String::as_str).chain([name]).any(|name| has_word(name, CLASS_WORDS));
    let has_own_work =
        |file: &Entry| file.is_loose() && platform::owner(file).is_none() && recipe.expects(file.top());
    let folders = files.iter().filter(|file| !file.is_loose() && is_work(file, recipe)).map(Entry::top);
    let folders: BTreeSet<&str> =
        folders.filter(|name| !is_part_of_project(name) && !name.starts_with('.')).collect();
    !files.iter().any(has_own_work)
        && (Census::of(&files, recipe).named > 1 || folders.len() >= CROWD - usize::from(is_called_class))
}

/// If every folder is called like `sec1` or `Lab B`, the entries in them, each with the number of folders that have it.
fn sections(files: &[Entry]) -> Option<BTreeMap<String, usize>> {
    let is_section = |name: &str| {
        let name = name.to_lowercase();
        let is_label =
            |rest: &str| rest.chars().count() == 1 || rest.starts_with(|c: char| c.is_ascii_digit());
        SECTION_WORDS.iter().filter_map(|word| name.strip_prefix(word)).any(|rest| {
            rest.starts_with(|c: char| !c.is_alphabetic())
                && is_label(rest.trim_start_matches([' ', '-', '_']))
        })
    };
    let nested: Vec<&Entry> = files.iter().filter(|file| !file.is_loose()).collect();
    let entries: BTreeSet<&[String]> = nested.iter().filter_map(|file| file.path.get(..2)).collect();
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    entries.iter().for_each(|entry| *counts.entry(entry[1].clone()).or_default() += 1);
    (!nested.is_empty()
        && nested.iter().all(|file| is_section(file.top()) && platform::owner(file).is_none()))
    .then_some(counts)
}
