//! At what depth of a download the students are.
//!
//! An instructor may give the download itself, a folder around it, or a folder of sections. Taking the wrong level
//! would grade a whole class as one student, or one student's `src` and `tests` as two.

mod census;
mod search;
mod vocabulary;

use std::collections::{BTreeMap, BTreeSet};

use super::download::{Entry, inside};
use super::platform;
use crate::assignment::file::Recipe;
pub(super) use search::holds_several_students;
use vocabulary::{is_called_libraries, is_called_section};

/// The folders of a download that lie above its students.
pub(super) struct Shape {
    /// The folders around the whole class, the outermost first.
    pub(super) enclosing: Vec<String>,
    /// If the students are sorted into sections: for each name in a section, how many sections have it.
    sections: Option<BTreeMap<String, usize>>,
}

impl Shape {
    pub(super) fn of(entries: &[Entry], recipe: &Recipe) -> Shape {
        let files: Vec<Entry> =
            entries.iter().filter(|entry| entry.is_file() && !leads_out(entry)).cloned().collect();
        let enclosing = search::path_to_class(&files, recipe);
        let sections = sections(&inside(&files, &enclosing));
        Shape { enclosing, sections }
    }

    /// An entry with its path from the student's own file or folder on, or why it can be no student's.
    pub(super) fn within_class(&self, entry: &Entry) -> Result<Entry, &'static str> {
        if leads_out(entry) {
            return Err("its path leads out of the students' folders");
        }
        let entry = entry.within(&self.enclosing).ok_or("it lies beside the folder of students")?;
        if !entry.is_loose() && is_called_libraries(entry.top()) {
            return Err("it is in a folder of libraries, and not in a student's");
        }

        let Some(sections) = &self.sections else { return Ok(entry) };
        let mut inner = entry.within_top().ok_or("it is in no section's folder")?;
        // `sec1/kim` and `sec2/kim` are two students, `sec1 kim` and `sec2 kim`.
        let is_in_several = sections.get(inner.top()).is_some_and(|&count| count > 1);
        if is_in_several && platform::owner(&inner).is_none() {
            inner.path[0] = format!("{} {}", entry.top(), inner.top());
        }
        Ok(inner)
    }
}

fn leads_out(entry: &Entry) -> bool {
    entry.path.iter().any(|part| part == "..")
}

/// None unless every folder is called like `sec1` or `Lab B`. Then, for each name in them, how many have it.
fn sections(files: &[Entry]) -> Option<BTreeMap<String, usize>> {
    let mut sections_by_name: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for file in files {
        let [folder, name, ..] = file.path.as_slice() else { continue };
        if !is_called_section(folder) || platform::owner(file).is_some() {
            return None;
        }
        sections_by_name.entry(name).or_default().insert(folder);
    }
    if sections_by_name.is_empty() {
        return None;
    }
    Some(sections_by_name.into_iter().map(|(name, sections)| (name.to_owned(), sections.len())).collect())
}
