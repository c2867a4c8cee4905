//! At what depth of a download the students are.

use std::collections::{BTreeMap, BTreeSet};

use super::names::{archive_stem, lms_owner, loose_owner};
use crate::assignment::file::Recipe;

/// The parts of a project, which are no class of students.
const PROJECT_FOLDERS: &[&str] =
    &["app", "bin", "build", "doc", "docs", "examples", "lib", "src", "test", "tests"];
const SECTION_WORDS: &[&str] = &["sec", "section", "lab", "tutorial", "recitation"];

pub(super) struct Shape {
    /// The folders around the whole class, which are not the folder of its only student.
    enclosing: Vec<String>,
    /// If the students inside those are sorted into sections: each entry of one, and in how many it is.
    sections: Option<BTreeMap<String, usize>>,
}

impl Shape {
    pub(super) fn of(files: &[Vec<String>], recipe: &Recipe) -> Shape {
        let files: Vec<&[String]> = files.iter().map(Vec::as_slice).collect();
        let (mut shared, mut enclosing): (Vec<String>, Vec<String>) = Default::default();
        while let Some(top) =
            files.first().and_then(|first| first.get(shared.len())).filter(|top| lms_owner(top).is_none())
        {
            shared.push(top.clone());
            match inside(&files, &shared) {
                inner if inner.len() < files.len() => break,
                inner if is_class(&inner, recipe) => enclosing = shared.clone(),
                _ => {}
            }
        }
        Shape { sections: sections(&inside(&files, &enclosing)), enclosing }
    }

    /// A path from the student's own file or folder on, or why it has none.
    pub(super) fn within_class(&self, path: &[String]) -> Result<Vec<String>, &'static str> {
        let rest =
            path.strip_prefix(self.enclosing.as_slice()).filter(|rest| !rest.iter().any(|part| part == ".."));
        let rest = rest.ok_or("its path leads out of the students' folders")?;
        let Some(entries) = &self.sections else { return Ok(rest.to_vec()) };
        let [section, entry, inner @ ..] = rest else { return Err("it is in no section's folder") };
        let has_namesake = entries.get(entry).is_some_and(|&count| count > 1) && lms_owner(entry).is_none();
        Ok([&[if has_namesake { format!("{section} {entry}") } else { entry.clone() }], inner].concat())
    }
}

fn inside<'p>(files: &[&'p [String]], folder: &[String]) -> Vec<&'p [String]> {
    files.iter().filter_map(|file| file.strip_prefix(folder)).filter(|rest| !rest.is_empty()).collect()
}

/// Whether a folder with these `files` holds several students, and is not the folder of one.
fn is_class(files: &[&[String]], recipe: &Recipe) -> bool {
    let is_work =
        |name: &String| recipe.expect.is_empty() || archive_stem(name).is_some() || recipe.expects(name);
    let (loose, nested): (Vec<&[String]>, Vec<&[String]>) = files.iter().partition(|path| path.len() == 1);
    let mut owners: BTreeSet<&str> =
        nested.iter().filter(|path| path.last().is_some_and(is_work)).map(|path| path[0].as_str()).collect();
    if owners.iter().all(|owner| PROJECT_FOLDERS.contains(owner)) {
        owners.clear();
    }
    let counts = |name: &&String| archive_stem(name).is_some() || (recipe.is_text && nested.is_empty());
    owners.extend(
        loose.iter().map(|path| &path[0]).filter(counts).filter_map(|name| loose_owner(name, recipe)),
    );
    let is_own_work = |path: &&[String]| {
        recipe.expect.iter().any(|pattern| !pattern.text().starts_with('*') && pattern.matches(&path[0]))
    };
    files.iter().any(|path| lms_owner(&path[0]).is_some())
        || (owners.len() > 1 && !loose.iter().any(is_own_work))
}

/// If every folder is called like `sec1` or `Lab B`, the entries in them, each with the number of folders that have it.
fn sections(files: &[&[String]]) -> Option<BTreeMap<String, usize>> {
    let is_section = |name: &String| {
        let name = name.to_lowercase();
        let is_label =
            |rest: &str| rest.chars().count() == 1 || rest.starts_with(|c: char| c.is_ascii_digit());
        SECTION_WORDS.iter().filter_map(|word| name.strip_prefix(word)).any(|rest| {
            rest.starts_with(|c: char| !c.is_alphabetic())
                && is_label(rest.trim_start_matches([' ', '-', '_']))
        })
    };
    let entries: BTreeSet<&[String]> = files.iter().filter_map(|file| file.get(..2)).collect();
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    entries.iter().for_each(|entry| *counts.entry(entry[1].clone()).or_default() += 1);
    (!entries.is_empty()
        && entries.iter().all(|entry| is_section(&entry[0]) && lms_owner(&entry[0]).is_none()))
    .then_some(counts)
}
