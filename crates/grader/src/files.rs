//! Small jobs on files and folders.

use std::cmp::Reverse;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;
use whilst_languages::Draft;

use crate::GradeError;
use crate::error::At;

/// Makes a file appear with all of its contents or not at all.
pub(crate) fn write_whole(path: &Path, contents: &[u8]) -> Result<(), GradeError> {
    let mut draft = Draft::of(path).at("write", path)?;
    draft.write_all(contents).and_then(|()| draft.finish()).at("write", path)
}

pub(crate) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Enough of a file to tell what kind it is.
pub(crate) fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    let mut start: Vec<u8> = Vec::new();
    fs::File::open(path)?.take(512).read_to_end(&mut start).map(|_| start)
}

/// The regular files under `folder`, relative to it and in order.
pub(crate) fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .flatten()
        .filter(|entry| entry.file_type().is_file());
    entries.filter_map(|entry| Some(entry.path().strip_prefix(folder).ok()?.to_owned())).collect()
}

/// Copies files, folders and links, for a folder that its own author has asked to have run.
pub(crate) fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    for entry in
        WalkDir::new(from).into_iter().filter_entry(|entry| entry.file_name() != ".git" && entry.path() != to)
    {
        let entry = entry?;
        let target = to.join(entry.path().strip_prefix(from).map_err(io::Error::other)?);
        match entry.file_type() {
            kind if kind.is_dir() => fs::create_dir_all(target)?,
            #[cfg(unix)]
            kind if kind.is_symlink() => std::os::unix::fs::symlink(fs::read_link(entry.path())?, target)?,
            kind if kind.is_file() => drop(fs::copy(entry.path(), target)?),
            _ => {}
        }
    }
    Ok(())
}

/// Writes into a folder that a submission controls, where the name may have become a link to anywhere.
pub(crate) fn plant(path: &Path, contents: &[u8]) -> io::Result<()> {
    let _ = fs::remove_file(path);
    fs::File::create_new(path)?.write_all(contents)?;
    set_mode(path, 0o644)
}

/// Sets the permissions of anything but a link.
pub(crate) fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    #[cfg(unix)]
    if !path.symlink_metadata()?.is_symlink() {
        fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(mode))?;
    }
    #[cfg(not(unix))]
    let _ = (path, mode);
    Ok(())
}

/// Removes a folder even if a submission has taken away the permission to.
pub(crate) fn remove_folder(folder: &Path) {
    let mut pending = vec![folder.to_owned()];
    if fs::remove_dir_all(folder).is_ok() {
        return;
    }
    while let Some(next) = pending.pop() {
        let _ = set_mode(&next, 0o700);
        let entries = next.read_dir().into_iter().flatten().flatten();
        pending.extend(
            entries
                .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()))
                .map(|entry| entry.path()),
        );
    }
    let _ = fs::remove_dir_all(folder);
}

/// A temporary folder for the work of one run.
pub(crate) fn workshop() -> Result<tempfile::TempDir, GradeError> {
    tempfile::Builder::new().prefix("whilst-").tempdir().at("make a folder in", &std::env::temp_dir())
}

/// Words by which people mark a file or a folder as not the one to grade, and as the one.
const STALE: &[&str] =
    &["old", "backup", "bak", "draft", "orig", "original", "starter", "template", "test", "tests"];
const FRESH: &[&str] = &["final", "fixed", "new", "latest"];

fn has_word(file: &Path, words: &[&str]) -> bool {
    file.to_string_lossy()
        .to_lowercase()
        .split(|c: char| !c.is_alphabetic())
        .any(|word| words.contains(&word))
}

/// Whether its path says that it is not the work, as `old/a.hs` does.
pub(crate) fn is_stale(file: &Path) -> bool {
    has_word(file, STALE)
}

/// The greatest of several files is likeliest to be the work: one that is not stale, then the one nearest to the top,
/// then `a_final.hs`, then `a.hs` and not `a_notes.hs`, then the later copy of `a 2.hs` and `a 10.hs`.
pub(crate) fn likelihood(file: &Path) -> impl Ord + use<> {
    let path = file.to_string_lossy().into_owned();
    let letters = path.chars().filter(|c| c.is_alphabetic()).count();
    (
        !is_stale(file),
        Reverse(file.components().count()),
        has_word(file, FRESH),
        Reverse(letters),
        path.len(),
        path,
    )
}
