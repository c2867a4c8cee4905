//! What the name of a file or a folder says about it.

use crate::lazy_regex::{LazyRegex, captures, lazy_regex};

/// A browser or Canvas may have put its number between the two extensions, as in `hw.tar (1).gz`.
static ARCHIVE: LazyRegex = lazy_regex!(
    r"(?i)^(?<stem>.*?)(?:\.tar(?: ?\(\d+\)|[- ]\d+)?)?\.(?:zip|tar|7z|rar|t?gz|t?bz2?|t?xz|t?zst)$"
);
static COMPRESSED: LazyRegex = lazy_regex!(r"(?i)^(?<stem>.+)\.(?:t?gz|t?bz2?|t?xz|t?zst)$");
/// Canvas puts `-1`, and in the end a UUID, before an extension of a file that is handed in again, or at its end.
static RESUBMITTED: LazyRegex =
    lazy_regex!(r"^(?<before>.+?)-(?:\d{1,2}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?<after>\..*|)$");
static COPY: LazyRegex = lazy_regex!(r"^(?<before>.+?) ?\((?<number>\d{1,2})\)(?<after>\..*|)$");

/// What operating systems add to archives.
pub(super) fn is_litter(component: &str) -> bool {
    matches!(component, "__MACOSX" | ".DS_Store" | "Thumbs.db" | "desktop.ini" | ".git")
        || component.starts_with("._")
}

/// In lower case; empty if there is none.
pub(super) fn extension(name: &str) -> String {
    name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default()
}

pub(super) fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// The name without its ending, if that is an archive's.
pub(super) fn archive_stem(name: &str) -> Option<&str> {
    Some(captures(&ARCHIVE, name)?.name("stem")?.as_str())
}

/// The name of the one file that a compressed file holds.
pub(super) fn decompressed_name(name: &str) -> String {
    captures(&COMPRESSED, name).map_or(name.to_owned(), |parts| without_copy_number(&parts["stem"]))
}

/// The name without what Canvas adds to a second upload.
pub(super) fn without_upload_number(name: &str) -> String {
    captures(&RESUBMITTED, name).map_or(name.to_owned(), |parts| [&parts["before"], &parts["after"]].concat())
}

/// `a (2).py` for `a.py` and 2.
pub(super) fn numbered(name: &str, number: usize) -> String {
    let stem = stem(name);
    format!("{stem} ({number}){}", &name[stem.len()..])
}

/// `a.py` and 2 for `a (2).py`.
pub(super) fn numbered_copy(name: &str) -> Option<(String, u64)> {
    let parts = captures(&COPY, name)?;
    Some(([&parts["before"], &parts["after"]].concat(), parts["number"].parse().ok()?))
}

/// The name without what a browser or a platform adds to tell two files of one name apart.
pub(crate) fn without_copy_number(name: &str) -> String {
    numbered_copy(name).map_or_else(|| without_upload_number(name), |(name, _)| name)
}

/// The runs of letters in a name, in lower case.
pub(super) fn words(name: &str) -> impl Iterator<Item = String> {
    name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

pub(super) fn is_makefile(name: &str) -> bool {
    name.eq_ignore_ascii_case("makefile")
}

/// Whether it is called like something that is written about the work.
pub(super) fn is_prose(name: &str) -> bool {
    const PROSE: &[&str] = &["readme", "notes", "report", "comments", "license"];
    PROSE.contains(&stem(name).to_lowercase().as_str())
}
