//! Opening the archives among one student's files.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::archive::{Format, Source};
use super::destination::{Destination, Loss};
use crate::assignment::file::Recipe;
use crate::files::{self, files_in, name_of};

/// Archives within archives are opened this deep.
const DEEPEST: usize = 3;
/// At each depth. Each may take long to inflate, though nothing of it is kept.
const MOST_ARCHIVES: usize = 32;

pub(super) fn open_archives(destination: &mut Destination, recipe: &Recipe) -> io::Result<()> {
    for _ in 0..DEEPEST {
        let archives = archives_to_open(destination, recipe);
        // Every text is marked, so none need replace another.
        let keeps_apart = recipe.is_text && archives.len() > 1;
        match archives.as_slice() {
            [] => break,
            [_, .., last] if !keeps_apart => destination.notes.push(format!(
                "There are several archives. Where they have the same file, that of `{}` was graded.",
                last.display()
            )),
            _ => {}
        }
        archives.iter().try_for_each(|archive| open(destination, archive, keeps_apart))?;
    }
    Ok(())
}

/// In the order in which to open them: the last replaces the files of the others.
fn archives_to_open(destination: &mut Destination, recipe: &Recipe) -> Vec<PathBuf> {
    let (mut archives, mut work): (Vec<PathBuf>, Vec<PathBuf>) = Default::default();
    for file in files_in(&destination.folder) {
        let is_expected =
            recipe.expect.iter().any(|pattern| !pattern.is_vague() && pattern.matches(&name_of(&file)));
        match Format::of_file(&destination.folder.join(&file)) {
            Format::Plain | Format::Document(_) if is_expected => work.push(file),
            Format::Plain | Format::Document(_) | Format::Sealed(_) => {}
            _ => archives.push(file),
        }
    }
    // Beside the work itself, an archive that came no later is an old copy or a library, and must not replace anything.
    if let Some(work) = work.iter().map(|file| destination.upload_of(file)).max() {
        archives.retain(|archive| destination.upload_of(archive) > work && !files::is_stale(archive));
        let later = |archive: &PathBuf| {
            format!("`{}` came later than the files beside it, and takes their place.", archive.display())
        };
        destination.notes.extend(archives.iter().map(later));
    }
    archives.sort_by_cached_key(|archive| destination.rank(archive));
    archives.split_off(archives.len().saturating_sub(MOST_ARCHIVES))
}

/// Puts its files where it is, or in a folder of its name.
fn open(destination: &mut Destination, archive: &Path, in_own_folder: bool) -> io::Result<()> {
    let place = if in_own_folder { Some(archive) } else { archive.parent() };
    let place: Vec<String> =
        place.into_iter().flatten().map(|part| part.to_string_lossy().into_owned()).collect();
    // Moved out first, since it may hold a file of its own name.
    let aside = destination.folder.with_extension("archive");
    let moved = aside.join(name_of(archive));
    fs::create_dir_all(&aside)?;
    fs::rename(destination.folder.join(archive), &moved)?;
    let (upload, received, losses) =
        (destination.upload_of(archive).unwrap_or(0), destination.received(), destination.losses.len());
    let opened = Source::of_student(&moved)
        .read(&mut |path, content| destination.put_upload(&[&place, path].concat(), content, upload));
    let lost_entry = destination.losses.split_off(losses).into_iter().next().map(|loss| loss.fault);
    let fault = match opened {
        Err(error) if error.kind() == io::ErrorKind::StorageFull => return Err(error),
        Err(error) => {
            destination.notes.push(format!("`{}` could not be opened: {error}.", archive.display()));
            Some(error.to_string())
        }
        Ok(()) => lost_entry,
    };
    let (format, is_partial) = (Format::of_file(&moved).description(), destination.received() > received);
    let name = archive.display().to_string();
    destination.losses.extend(fault.map(|fault| Loss {
        name,
        fault: format!("{format}: {fault}"),
        is_partial,
    }));
    fs::remove_dir_all(aside)
}
