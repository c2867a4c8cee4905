//! Small jobs on files and folders, many of them in folders that a submission has had its hands on.

mod naming;

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;
use whilst_host::Source;
use whilst_languages::Draft;
use whilst_sandbox::write_program;

use crate::GradeError;
use crate::error::At;
pub(crate) use naming::{file_stem, is_stale, likelihood, listed};

/// The permissions of a folder that only its owner may enter.
pub(crate) const PRIVATE_FOLDER: u32 = 0o700;

/// The permissions of a file that anyone may read.
const READABLE_FILE: u32 = 0o644;

/// Makes a file appear with all of its contents or not at all.
pub(crate) fn write_whole(path: &Path, contents: &[u8]) -> Result<(), GradeError> {
    let mut draft = Draft::of(path).at("write", path)?;
    draft.write_all(contents).at("write", path)?;
    draft.finish().at("write", path)
}

pub(crate) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub(crate) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Where `path` is within `folder`, if it is there.
pub(crate) fn place_within(path: &Path, folder: &Path) -> Option<PathBuf> {
    let path = path.canonicalize().ok()?;
    Some(path.strip_prefix(folder.canonicalize().ok()?).ok()?.to_owned())
}

/// Enough of a file to tell what kind it is.
pub(crate) fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    /// A tar archive has its mark furthest in, and that is within its first block.
    const ENOUGH_BYTES: u64 = 512;

    let mut start: Vec<u8> = Vec::new();
    fs::File::open(path)?.take(ENOUGH_BYTES).read_to_end(&mut start)?;
    Ok(start)
}

/// What is directly in a folder, as far as that can be read.
pub(crate) fn entries_in(folder: &Path) -> Vec<fs::DirEntry> {
    match folder.read_dir() {
        Ok(entries) => entries.flatten().collect(),
        Err(_) => Vec::new(),
    }
}

/// The regular files under `folder`, relative to it and in order.
pub(crate) fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().flatten() {
        if entry.file_type().is_file()
            && let Ok(relative) = entry.path().strip_prefix(folder)
        {
            files.push(relative.to_owned());
        }
    }
    files
}

/// Copies files, folders and links, but not `.git`. Files keep their times, which `make` goes by.
pub(crate) fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    // The copy may lie within the original, and must then not be copied itself.
    let is_wanted = |entry: &walkdir::DirEntry| entry.file_name() != ".git" && entry.path() != to;
    for entry in WalkDir::new(from).into_iter().filter_entry(is_wanted) {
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
    set_mode(path, READABLE_FILE)
}

/// Makes the folders of the file `name` within one that a submission controls, and gives the file's path.
///
/// A link or a file that stands in a folder's place is removed, so that the path cannot lead elsewhere.
pub(crate) fn make_way(folder: &Path, name: &str) -> io::Result<PathBuf> {
    let mut path = folder.to_owned();
    for step in Path::new(name).parent().into_iter().flatten() {
        path.push(step);
        if !path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir()) {
            let _ = fs::remove_file(&path);
            fs::create_dir(&path)?;
        }
    }
    Ok(folder.join(name))
}

/// Writes a file, and the folders that it is in, where no submission has run yet.
pub(crate) fn write_new(path: &Path, text: &str, mode: u32) -> io::Result<()> {
    create_parents(path)?;
    write_program(|| fs::write(path, text))?;
    set_mode(path, mode)
}

/// Writes source files into a new folder.
pub(crate) fn write_sources(folder: &Path, sources: &[Source]) -> Result<(), GradeError> {
    for Source { path, text } in sources {
        let path = folder.join(path);
        write_new(&path, text, READABLE_FILE).at("write", &path)?;
    }
    Ok(())
}

fn create_parents(path: &Path) -> io::Result<()> {
    match path.parent() {
        Some(parent) => fs::create_dir_all(parent),
        None => Ok(()),
    }
}

/// Makes `name` a link to `target`, or a copy of it on a system without links.
pub(crate) fn link(target: &Path, name: &Path) -> io::Result<()> {
    create_parents(name)?;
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
    if fs::remove_dir_all(folder).is_ok() {
        return;
    }

    // A folder must be opened up before it can be listed, so no ready-made walk will do.
    let mut pending = vec![folder.to_owned()];
    while let Some(next) = pending.pop() {
        let _ = set_mode(&next, PRIVATE_FOLDER);
        for entry in entries_in(&next) {
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.push(entry.path());
            }
        }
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
        }
        if entry.file_type().is_dir() {
            entries.skip_current_dir();
            remove_folder(entry.path());
        } else {
            let _ = fs::remove_file(entry.path());
        }
    }
}
