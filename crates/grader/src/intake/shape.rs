//! At what depth of a download the students are.

use std::collections::{BTreeMap, BTreeSet};

use super::names::{archive_stem, lms_owner};
use crate::assignment::file::Recipe;

/// The parts of a project, which are nobody's name.
const PROJECT_FOLDERS: &[&str] =
    &["app", "bin", "build", "doc", "docs", "examples", "lib", "src", "test", "tests"];

pub(super) struct Shape {
    /// The folders around the whole class, which are not the folder of its only student.
    enclosing: Vec<String>,
    /// Whether the students inside those are sorted into a folder for each section.
    has_sections: bool,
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
                inner if !students(&inner, recipe).is_empty() => enclosing = shared.clone(),
                _ => {}
            }
        }
        Shape { has_sections: are_sections(&inside(&files, &enclosing), recipe), enclosing }
    }

    /// The rest of a path from the student's own file or folder on, if it is within the class.
    pub(super) fn past_the_class<'p>(&self, path: &'p [String]) -> Option<&'p [String]> {
        let rest = path.strip_prefix(self.enclosing.as_slice())?;
        rest.get(usize::from(self.has_sections)..).filter(|_| !rest.iter().any(|part| part == ".."))
    }
}

fn inside<'p>(files: &[&'p [String]], folder: &[String]) -> Vec<&'p [String]> {
    files.iter().filter_map(|file| file.strip_prefix(folder)).filter(|rest| !rest.is_empty()).collect()
}

/// The entries of a folder with these `files` that are students', or none if it looks like the folder of one.
fn students<'p>(files: &[&'p [String]], recipe: &Recipe) -> BTreeSet<&'p String> {
    let from_lms: BTreeSet<&String> =
        files.iter().map(|path| &path[0]).filter(|top| lms_owner(top).is_some()).collect();
    let is_work = |name: &String| {
        recipe.expect.is_empty()
            || archive_stem(name).is_some()
            || recipe.expect.iter().any(|pattern| pattern.matches(name))
    };
    let owners: BTreeSet<&String> = files
        .iter()
        .filter(|path| {
            path.last().is_some_and(is_work) && (path.len() > 1 || archive_stem(&path[0]).is_some())
        })
        .map(|path| &path[0])
        .filter(|top| !PROJECT_FOLDERS.contains(&top.as_str()))
        .collect();
    let is_own_work = |path: &&[String]| {
        path.len() == 1
            && recipe
                .expect
                .iter()
                .any(|pattern| !pattern.text().starts_with('*') && pattern.matches(&path[0]))
    };
    if from_lms.is_empty() && owners.len() > 1 && !files.iter().any(is_own_work) { owners } else { from_lms }
}

/// Sections have different students in them. Students who all keep several attempts give those alike names.
fn are_sections(files: &[&[String]], recipe: &Recipe) -> bool {
    let mut folders: BTreeMap<&String, Vec<&[String]>> = BTreeMap::new();
    for (top, rest) in files.iter().filter_map(|file| file.split_first()) {
        if rest.is_empty() || lms_owner(top).is_some() {
            return false;
        }
        folders.entry(top).or_default().push(rest);
    }
    let is_section = |name: &&String| {
        name.contains(|c: char| c.is_ascii_digit()) || name.to_lowercase().starts_with("sec")
    };
    let members: Vec<BTreeSet<&String>> = folders.values().map(|inner| students(inner, recipe)).collect();
    let everyone: BTreeSet<&&String> = members.iter().flatten().collect();
    folders.len() > 1
        && folders.keys().all(is_section)
        && members.iter().all(|own| !own.is_empty())
        && everyone.len() == members.iter().map(BTreeSet::len).sum::<usize>()
}
