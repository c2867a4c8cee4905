//! Whether the work is among a student's files, or may be in one that cannot be opened.
//!
//! A student whose work is in a `.rar` has not earned a 0, so the two must be told apart.

use std::path::{Path, PathBuf};

use regex_lite::Regex;

use super::archive::Format;
use super::destination::{Destination, UnreadableFile};
use super::names::{extension, is_asked_for, is_prose};
use crate::assignment::file::{LARGEST_FILE, Recipe};
use crate::files::name_of;

const REMEDY: &str = "replace it with the work as plain files, and grade again";

/// None for a file that is too large, or is not text.
pub(super) fn text_of(path: &Path) -> Option<String> {
    whilst_languages::read_text(path, LARGEST_FILE).ok()
}

/// The files that are, by name or by contents, what the recipe expects.
pub(super) fn expected(destination: &Destination, recipe: &Recipe) -> Vec<PathBuf> {
    let contents = recipe.contains.as_deref().and_then(|pattern| Regex::new(pattern).ok());
    let mut files = destination.files();
    files.retain(|file| is_expected(&destination.folder.join(file), recipe, contents.as_ref()));
    files
}

/// `contents` is what the recipe says that the work has in it, if it does.
fn is_expected(path: &Path, recipe: &Recipe, contents: Option<&Regex>) -> bool {
    let name = name_of(path);
    match Format::of_file(path) {
        Format::Plain => {}
        // A jar is the one kind of document that can be run.
        Format::Document(_) => return extension(&name) == "jar" && is_asked_for(&name, recipe),
        _ => return false,
    }
    if is_asked_for(&name, recipe) {
        return true;
    }
    if is_prose(&name) || name.starts_with('.') {
        return false;
    }

    if let Some(contents) = contents {
        text_of(path).is_some_and(|text| contents.is_match(&text))
    } else if recipe.is_text {
        // A pattern such as `*.txt` fits notes too. But nearly every program and derivation has a `:=`.
        recipe.expects(&name) && text_of(path).is_some_and(|text| text.contains(":="))
    } else {
        recipe.expect.is_empty() || recipe.expects(&name)
    }
}

/// If the work may be in a file that cannot be opened: which, in what format, and what to do.
pub(super) fn unopened(destination: &Destination, recipe: &Recipe) -> Option<String> {
    let has_work = !expected(destination, recipe).is_empty();
    if has_work {
        let may_be_more = |file: &&UnreadableFile| file.is_partly_read || is_asked_for(&file.name, recipe);
        return destination.unreadable.iter().find(may_be_more).map(describe);
    }
    if let Some(file) = destination.unreadable.first() {
        return Some(describe(file));
    }

    // An archive is likelier to hold the work than a document is, and `report.pdf` is the least likely.
    let (format, file) = destination
        .files()
        .into_iter()
        .map(|file| (destination.format_of(&file), file))
        .filter(|(format, _)| *format != Format::Plain)
        .min_by_key(|(format, file)| (!format.is_archive(), is_prose(&name_of(file))))?;
    let why = match format {
        Format::Unsupported(_) | Format::Document(_) => "which whilst cannot open",
        _ => "which lies within too many others",
    };
    Some(format!("`{}` is {}, {why}; {REMEDY}", file.display(), format.description()))
}

fn describe(file: &UnreadableFile) -> String {
    format!("`{}` could not be read ({}); {REMEDY}", file.name, file.fault)
}
