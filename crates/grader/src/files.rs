//! Small jobs on files and folders.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use walkdir::WalkDir;
use whilst_languages::Draft;
use whilst_sandbox::write_program;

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

/// A file name that is safe on any system. It is the student's own name wherever that is one.
pub(crate) fn file_stem(student: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || " -_.,'()@+".contains(c);
    let safe: String =
        student.trim_start_matches('.').chars().map(|c| if is_safe(c) { c } else { '_' }).take(60).collect();
    let hash = Sha256::digest(student);
    if safe == student { safe } else { format!("{safe}-{:02x}{:02x}{:02x}", hash[0], hash[1], hash[2]) }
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

/// Copies files, folders and links. Files keep their times, which `make` goes by.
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
            kind if kind.is_file() => {
                write_program(|| fs::copy(entry.path(), &target))?;
                let _ = fs::File::open(target)?.set_modified(entry.metadata()?.modified()?);
            }
            _ => {}
        }
    }
    Ok(())
}

/// Writes into a folder that a submission controls, where the name may have become a link to anywhere.
pub(crate) fn plant(path: &Path, contents: &[u8]) -> io::Result<()> {
    let _ = fs::remove_file(path);
    write_program(|| fs::File::create_new(path)?.write_all(contents))?;
    set_mode(path, 0o644)
}

/// Writes a file, and the folders that it is in, where no submission has run yet.
pub(crate) fn write_new(path: &Path, text: &str, mode: u32) -> io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    write_program(|| fs::write(path, text)).and_then(|()| set_mode(path, mode))
}

/// Makes `name` another way to `target`.
pub(crate) fn link(target: &Path, name: &Path) -> io::Result<()> {
    name.parent().map(fs::create_dir_all).transpose()?;
    #[cfg(unix)]
    return std::os::unix::fs::symlink(target, name);
    #[cfg(not(unix))]
    if target.is_dir() { copy_folder(target, name) } else { fs::copy(target, name).map(drop) }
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

/// Everything under `folder`, relative to it.
pub(crate) fn contents(folder: &Path) -> BTreeSet<PathBuf> {
    let entries = WalkDir::new(folder).into_iter().flatten();
    entries.filter_map(|entry| Some(entry.path().strip_prefix(folder).ok()?.to_owned())).collect()
}

/// Removes from `folder` what is not among its earlier [`contents`].
pub(crate) fn remove_all_but(kept: &BTreeSet<PathBuf>, folder: &Path) {
    let mut entries = WalkDir::new(folder).min_depth(1).into_iter();
    while let Some(entry) = entries.next() {
        let Ok(entry) = entry else { continue };
        if entry.path().strip_prefix(folder).is_ok_and(|inner| kept.contains(inner)) {
            continue;
        } else if entry.file_type().is_dir() {
            entries.skip_current_dir();
            remove_folder(entry.path());
        } else {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// The first few of `files`, for a note.
pub(crate) fn listed(files: &[PathBuf]) -> String {
    const MOST: usize = 5;
    let names: Vec<String> = files.iter().take(MOST).map(|file| format!("`{}`", file.display())).collect();
    names.join(", ") + if files.len() > MOST { " and others" } else { "" }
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
