//! Small jobs on files and folders.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::GradeError;
use crate::error::At;

/// Makes a file appear with all of its contents or not at all.
pub(crate) fn write_whole(path: &Path, contents: &[u8]) -> Result<(), GradeError> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .make_in(folder, |path| fs::File::create_new(path))
        .at("write", path)?;
    draft.write_all(contents).at("write", path)?;
    draft.persist(path).map(drop).at("write", path)
}

pub(crate) const DRAFT_PREFIX: &str = ".whilst-draft-";

pub(crate) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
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

/// The greatest of several files is likeliest to be the work: the one nearest to the top, then `a.hs` and not
/// `a_old.hs`, then the later copy of `a 2.hs` and `a 10.hs`.
pub(crate) fn likelihood(file: &Path) -> impl Ord + use<> {
    let name = name_of(file);
    let letters = name.chars().filter(|c| c.is_alphabetic()).count();
    (std::cmp::Reverse((file.components().count(), letters)), name.len(), name)
}
