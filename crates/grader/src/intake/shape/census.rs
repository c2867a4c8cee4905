//! Counting how many students a folder would hold if it were the class.

use std::collections::BTreeSet;

use super::vocabulary::{is_called_class, is_called_project};
use crate::assignment::file::Recipe;
use crate::intake::download::Entry;
use crate::intake::names::unwrapped_name;
use crate::intake::platform::{loose_owner, named_owners};

/// So many folders with work are a class, even where something speaks against it.
pub(super) const SURELY_A_CLASS: usize = 3;
/// So many are a class where nothing does.
const LIKELY_A_CLASS: usize = 2;

/// The would-be students of one folder.
pub(super) struct Census {
    /// How many a platform has named.
    pub(super) named: usize,
    /// How many folders have work in them.
    pub(super) folders: usize,
    /// How many files in no folder could each be a student's whole work.
    loose: usize,
    /// How many students make it a class.
    needed: usize,
}

impl Census {
    /// For a folder with these `files`. Give its `name` if that is to count as evidence, as `submissions` does.
    pub(super) fn of(files: &[Entry], recipe: &Recipe, name: Option<&str>) -> Census {
        let has_class_name = name.is_some_and(is_called_class);

        let nested_work = files.iter().filter(|file| !file.is_loose() && is_work(file, recipe));
        let folders = count_students(nested_work.map(|file| file.top().to_owned()).collect());

        // Source files side by side are more likely one student's, unless the homework is a single text.
        let any_file_counts = has_class_name || (recipe.is_text && folders == 0);
        let whole_works =
            files.iter().filter(|file| file.is_loose() && (any_file_counts || file.is_archive()));
        let loose = count_students(whole_works.filter_map(|file| loose_owner(file, recipe)).collect());

        let mut needed = if has_loose_work(files, recipe) { SURELY_A_CLASS } else { LIKELY_A_CLASS };
        if has_class_name {
            needed -= 1;
        }
        Census { named: named_owners(files), folders, loose, needed }
    }

    pub(super) fn students(&self) -> usize {
        self.named.max(self.folders + self.loose)
    }

    pub(super) fn is_class(&self) -> bool {
        self.named > 0 || self.students() >= self.needed
    }
}

/// Names that are all like `src` and `tests` are the parts of one project, and no students.
fn count_students(names: BTreeSet<String>) -> usize {
    if names.iter().all(|name| is_called_project(name)) { 0 } else { names.len() }
}

/// Whether a file is of the kind that is asked for, or an archive that may hold such a file.
pub(super) fn is_work(file: &Entry, recipe: &Recipe) -> bool {
    let name = file.name();
    let is_expected = recipe.expect.is_empty()
        || recipe.expects(name)
        || unwrapped_name(name).is_some_and(|inner| recipe.expects(&inner));
    file.is_archive() || (is_expected && file.may_be_source())
}

/// Whether a file in no folder has the very name that the recipe asks for, as it has in one student's folder.
pub(super) fn has_loose_work(files: &[Entry], recipe: &Recipe) -> bool {
    let has_very_name = |file: &Entry| {
        recipe.expect.iter().any(|pattern| !pattern.text().starts_with('*') && pattern.matches(file.top()))
    };
    files.iter().any(|file| file.is_loose() && has_very_name(file))
}
