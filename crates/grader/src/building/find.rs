//! Finding homework of one file among what was handed in.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use regex_lite::Regex;

use crate::assignment::file::{LARGEST_FILE, Recipe};
use crate::files;
use crate::intake::names::without_copy_number;

/// The files that could be the homework, the likeliest first.
pub(crate) fn candidates(recipe: &Recipe, folder: &Path) -> Vec<PathBuf> {
    let all = files::files_in(folder);

    // An editor may add any extension, or none, so the contents count for more than the name.
    let mut found = with_expected_contents(recipe, folder, &all);
    if found.is_empty() {
        found = all.into_iter().filter(|file| rank_of_name(recipe, file).is_some()).collect();
    }

    // Drafts and backups come last. Then the order of the assignment's names decides, and then the look of the path.
    found.sort_by_cached_key(|file| {
        let rank = rank_of_name(recipe, file).unwrap_or(usize::MAX);
        (files::is_stale(file), rank, Reverse(files::likelihood(file)))
    });
    found
}

/// Those of the files whose text matches the assignment's `contains`.
fn with_expected_contents(recipe: &Recipe, folder: &Path, all: &[PathBuf]) -> Vec<PathBuf> {
    let Some(Ok(regex)) = recipe.contains.as_deref().map(Regex::new) else { return Vec::new() };
    let is_match = |file: &&PathBuf| {
        whilst_languages::read_text(&folder.join(file), LARGEST_FILE).is_ok_and(|text| regex.is_match(&text))
    };
    all.iter().filter(is_match).cloned().collect()
}

/// The position of the file's name among those that the assignment expects. `hw (2).hs` counts as `hw.hs`.
fn rank_of_name(recipe: &Recipe, file: &Path) -> Option<usize> {
    let position = |name: &str| recipe.expect.iter().position(|pattern| pattern.matches(name));
    let name = files::name_of(file);
    position(&name).or_else(|| position(&without_copy_number(&name)))
}

/// The note for work that is not there, which says what is there instead.
pub(crate) fn note_on_absence(what: &str, folder: &Path) -> String {
    let mut present = files::files_in(folder);
    present.retain(|file| !file.to_string_lossy().starts_with('.'));
    if present.is_empty() {
        "No file was handed in.".to_owned()
    } else {
        format!("There is no {what}, only {}.", files::listed(&present))
    }
}
