//! What the name of a file or a folder says about it, and what it was before an editor, a browser or a platform
//! added to it.

use crate::assignment::file::Recipe;
use crate::lazy_regex::{LazyRegex, captures, lazy_regex};

/// A browser or Canvas may have put its number between the two extensions, as in `hw.tar (1).gz`.
static ARCHIVE: LazyRegex = lazy_regex!(
    r"(?i)^(?<stem>.*?)(?:\.tar(?: ?\(\d+\)|[- ]\d+)?)?\.(?:zip|tar|7z|rar|t?gz|t?bz2?|t?xz|t?zst)$"
);
static COMPRESSED: LazyRegex = lazy_regex!(r"(?i)^(?<stem>.+)\.(?:t?gz|t?bz2?|t?xz|t?zst)$");
/// Canvas calls `hw.py` `hw-1.py` when it is handed in again. After many times it puts a UUID there.
static RESUBMITTED: LazyRegex =
    lazy_regex!(r"^(?<before>.+?)-(?:\d{1,2}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?<after>\..*|)$");
/// A browser calls a second `hw.py` `hw (1).py`.
static COPY: LazyRegex = lazy_regex!(r"^(?<before>.+?) ?\((?<number>\d{1,2})\)(?<after>\..*|)$");

/// Whether it is one of the things that operating systems and tools add to folders.
pub(super) fn is_system_file(component: &str) -> bool {
    matches!(component, "__MACOSX" | ".DS_Store" | "Thumbs.db" | "desktop.ini" | ".git")
        || component.starts_with("._")
}

/// In lower case; empty if there is none.
pub(super) fn extension(name: &str) -> String {
    name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default()
}

/// The name without its last extension.
pub(super) fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// The name without its ending, if that is an archive's.
pub(super) fn archive_stem(name: &str) -> Option<&str> {
    Some(captures(&ARCHIVE, name)?.name("stem")?.as_str())
}

/// The name of the one file that a compressed file holds.
pub(super) fn decompressed_name(name: &str) -> String {
    match captures(&COMPRESSED, name) {
        Some(parts) => without_copy_number(&parts["stem"]),
        None => name.to_owned(),
    }
}

/// The name without what Canvas adds to a second upload.
pub(super) fn without_upload_number(name: &str) -> String {
    match captures(&RESUBMITTED, name) {
        Some(parts) => [&parts["before"], &parts["after"]].concat(),
        None => name.to_owned(),
    }
}

/// `a (2).py` for `a.py` and 2.
pub(super) fn numbered(name: &str, number: usize) -> String {
    let stem = stem(name);
    format!("{stem} ({number}){}", &name[stem.len()..])
}

/// `a.py` and 2 for `a (2).py`.
pub(super) fn numbered_copy(name: &str) -> Option<(String, u64)> {
    let parts = captures(&COPY, name)?;
    let original = [&parts["before"], &parts["after"]].concat();
    let number = parts["number"].parse().ok()?;
    Some((original, number))
}

/// The name without what a browser or a platform adds to tell two files of one name apart.
pub(crate) fn without_copy_number(name: &str) -> String {
    match numbered_copy(name) {
        Some((original, _)) => original,
        None => without_upload_number(name),
    }
}

/// `a.py` for `a.py.txt` or `a.py.md`. None if the name has no such ending.
pub(super) fn unwrapped_name(name: &str) -> Option<String> {
    let mut inner = name;
    while extension(inner) == "txt" || is_markdown(inner) {
        inner = stem(inner);
    }
    if inner == name || inner.is_empty() {
        return None;
    }
    Some(without_copy_number(inner))
}

/// Whether the recipe asks for this name, and not just for any text.
pub(super) fn is_asked_for(name: &str, recipe: &Recipe) -> bool {
    let original = without_copy_number(name);
    let mut patterns = recipe.expect.iter().filter(|pattern| !pattern.is_vague());
    patterns.any(|pattern| pattern.matches(name) || pattern.matches(&original))
}

/// What follows each `separator`, the longest first: `b-c` and then `c` for `a-b-c`.
pub(super) fn endings(name: &str, separator: char) -> impl Iterator<Item = &str> {
    name.match_indices(separator).map(|(at, separator)| &name[at + separator.len()..])
}

/// The runs of letters in a name, in lower case.
pub(super) fn words(name: &str) -> impl Iterator<Item = String> {
    name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

pub(super) fn is_markdown(name: &str) -> bool {
    matches!(extension(name).as_str(), "md" | "markdown")
}

pub(super) fn is_makefile(name: &str) -> bool {
    name.eq_ignore_ascii_case("makefile")
}

/// Whether it is called like something that is written about the work.
pub(super) fn is_prose(name: &str) -> bool {
    const PROSE: &[&str] = &["readme", "notes", "report", "comments", "license"];
    PROSE.contains(&stem(name).to_lowercase().as_str())
}
