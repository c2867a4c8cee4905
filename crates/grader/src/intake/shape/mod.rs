//! At what depth of a download the students are.

mod census;
mod vocabulary;

use std::collections::{BTreeMap, BTreeSet};

use super::download::Entry;
use super::platform;
use crate::assignment::file::Recipe;
use census::inside;
pub(super) use census::is_class_in_disguise;
use vocabulary::{is_called_libraries, is_called_section};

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
        let enclosing = census::way_to_class(&files, recipe);
        Shape { sections: sections(&inside(&files, &enclosing)), enclosing }
    }

    /// An entry with its path from the student's own file or folder on, or why it has none.
    pub(super) fn within_class(&self, entry: &Entry) -> Result<Entry, &'static str> {
        if leads_out(entry) {
            return Err("its path leads out of the students' folders");
        }
        let entry = entry.within(&self.enclosing).ok_or("it lies beside the folder of students")?;
        if !entry.is_loose() && is_called_libraries(entry.top()) {
            return Err("it is in a folder of libraries, and not in a student's");
        }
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

/// If every folder is called like `sec1` or `Lab B`, the entries in them, each with the number of folders that have it.
fn sections(files: &[Entry]) -> Option<BTreeMap<String, usize>> {
    let nested: Vec<&Entry> = files.iter().filter(|file| !file.is_loose()).collect();
    let entries: BTreeSet<&[String]> = nested.iter().filter_map(|file| file.path.get(..2)).collect();
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    entries.iter().for_each(|entry| *counts.entry(entry[1].clone()).or_default() += 1);
    (!nested.is_empty()
        && nested.iter().all(|file| is_called_section(file.top()) && platform::owner(file).is_none()))
    .then_some(counts)
}
