//! Finding homework of one file among what was handed in.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use regex_lite::Regex;

use crate::assignment::file::{LARGEST_FILE, Recipe};
use crate::files;
use crate::intake::names::without_copy_number;

/// The files that could be the homework, the likeliest first.
pub(crate) fn candidates(recipe: &Recipe, folder: &Path) -> Vec<PathBuf> {
    let contains = recipe.contains.as_deref().and_then(|pattern| Regex::new(pattern).ok());
    let has_marker = |file: &Path| {
        let text = |file: &Path| whilst_languages::read_text(&folder.join(file), LARGEST_FILE);
        contains.as_ref().is_some_and(|regex| text(file).is_ok_and(|text| regex.is_match(&text)))
    };
    let pattern_of = |file: &Path| {
        let position = |name: &str| recipe.expect.iter().position(|pattern| pattern.matches(name));
        let name = files::name_of(file);
        position(&name).or_else(|| position(&without_copy_number(&name)))
    };
    // An editor may add any extension, or none, so the contents count for more than the name.
    let (marked, others): (Vec<PathBuf>, Vec<PathBuf>) =
        files::files_in(folder).into_iter().partition(|file| has_marker(file));
    let mut found = if marked.is_empty() {
        others.into_iter().filter(|file| pattern_of(file).is_some()).collect()
    } else {
        marked
    };
    found.sort_by_cached_key(|file| {
        (files::is_stale(file), pattern_of(file).unwrap_or(usize::MAX), Reverse(files::likelihood(file)))
    });
    found
}

/// The note for work that is not there.
pub(crate) fn absence(what: &str, folder: &Path) -> String {
    let mut present = files::files_in(folder);
    present.retain(|file| !file.to_string_lossy().starts_with('.'));
    match present.as_slice() {
        [] => "No file was handed in.".to_owned(),
        _ => format!("There is no {what}, only {}.", files::listed(&present)),
    }
}
