//! Whether the work is among a student's files, or may be in one that cannot be opened.

use std::path::{Path, PathBuf};

use regex_lite::Regex;

use super::archive::Format;
use super::destination::{Destination, Loss};
use super::names::{extension, is_prose, without_copy_number};
use crate::assignment::file::{LARGEST_FILE, Recipe};
use crate::files::{files_in, name_of};

pub(super) fn text_of(path: &Path) -> Option<String> {
    whilst_languages::read_text(path, LARGEST_FILE).ok()
}

pub(super) fn is_markdown(name: &str) -> bool {
    matches!(extension(name).as_str(), "md" | "markdown")
}

/// Whether the recipe asks for this name, and not just for any text.
pub(super) fn is_asked_for(name: &str, recipe: &Recipe) -> bool {
    let names = [name, &without_copy_number(name)];
    recipe.expect.iter().any(|pattern| !pattern.is_vague() && names.iter().any(|name| pattern.matches(name)))
}

/// The files that are, by name or by contents, what the recipe expects.
pub(super) fn expected(destination: &Destination, recipe: &Recipe) -> Vec<PathBuf> {
    let marker = recipe.contains.as_deref().and_then(|pattern| Regex::new(pattern).ok());
    let is_expected = |file: &PathBuf| {
        let (name, path) = (name_of(file), destination.folder.join(file));
        match (Format::of_file(&path), &marker) {
            (Format::Plain, _) if is_asked_for(&name, recipe) => true,
            (Format::Document(_), _) => extension(&name) == "jar" && is_asked_for(&name, recipe),
            (format, _) if format.is_archive() || is_prose(&name) || name.starts_with('.') => false,
            (_, Some(marker)) => text_of(&path).is_some_and(|text| marker.is_match(&text)),
            // A name such as `*.txt` says too little, but hardly a program or a derivation has no assignment.
            _ if recipe.is_text => {
                recipe.expects(&name) && text_of(&path).is_some_and(|text| text.contains(":="))
            }
            _ => recipe.expect.is_empty() || recipe.expects(&name),
        }
    };
    files_in(&destination.folder).into_iter().filter(is_expected).collect()
}

/// If the work may be in a file that cannot be opened: which, in what format, and what to do.
pub(super) fn unopened(destination: &Destination, recipe: &Recipe) -> Option<String> {
    const REMEDY: &str = "replace it with the work as plain files, and grade again";
    let lost = |Loss { name, fault, .. }: &Loss| format!("`{name}` could not be read ({fault}); {REMEDY}");
    if !expected(destination, recipe).is_empty() {
        return destination
            .losses
            .iter()
            .find(|loss| loss.is_partial || is_asked_for(&loss.name, recipe))
            .map(lost);
    }
    let files = files_in(&destination.folder)
        .into_iter()
        .map(|file| (Format::of_file(&destination.folder.join(&file)), file));
    let likeliest = files
        .filter(|(format, _)| *format != Format::Plain)
        .min_by_key(|(format, file)| (!format.is_archive(), is_prose(&name_of(file))));
    destination.losses.first().map(lost).or_else(|| {
        let (format, file) = likeliest?;
        let why = match format {
            Format::Sealed(_) | Format::Document(_) => "which whilst cannot open",
            _ => "which lies within too many others",
        };
        Some(format!("`{}` is {}, {why}; {REMEDY}", file.display(), format.description()))
    })
}
