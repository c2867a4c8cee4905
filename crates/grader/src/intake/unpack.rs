//! Opening the archives among one student's files, without letting an old copy replace the work.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::archive::{Format, Source};
use super::destination::{Destination, UnreadableFile};
use super::platform::UNNUMBERED;
use crate::assignment::file::Recipe;
use crate::files::{self, name_of};

/// Archives within archives are opened this deep.
const MOST_NESTING: usize = 3;
/// So many archives are opened at each depth. Each may take long to inflate, even if nothing of it is kept.
const MOST_ARCHIVES: usize = 32;

/// Replaces each archive by its files.
pub(super) fn open_archives(destination: &mut Destination, recipe: &Recipe) -> io::Result<()> {
    for _ in 0..MOST_NESTING {
        let archives = archives_to_open(destination, recipe);
        let Some(last) = archives.last() else { break };

        let are_several = archives.len() > 1;
        // Every text is marked, so none need replace another: each archive becomes a folder of its name.
        let keeps_apart = are_several && recipe.is_text;
        if are_several && !keeps_apart {
            destination.notes.push(format!(
                "There are several archives. Where they have the same file, that of `{}` was graded.",
                last.display()
            ));
        }
        for archive in &archives {
            let beside = archive.parent().unwrap_or(Path::new(""));
            open(destination, archive, if keeps_apart { archive } else { beside })?;
        }
    }
    Ok(())
}

/// In the order in which to open them: the likeliest to be the work comes last, and replaces the files of the others.
fn archives_to_open(destination: &mut Destination, recipe: &Recipe) -> Vec<PathBuf> {
    let mut archives: Vec<PathBuf> = Vec::new();
    let mut work: Vec<PathBuf> = Vec::new();
    for file in destination.files() {
        let name = name_of(&file);
        let is_expected = recipe.expect.iter().any(|pattern| !pattern.is_vague() && pattern.matches(&name));
        match destination.format_of(&file) {
            Format::Plain | Format::Document(_) if is_expected => work.push(file),
            Format::Plain | Format::Document(_) | Format::Unsupported(_) => {}
            Format::Zip | Format::Tar | Format::SevenZip | Format::Compressed(_) => archives.push(file),
        }
    }

    // Beside the work itself, an archive that came no later is an old copy or a library, and must not replace anything.
    if let Some(latest_work) = work.iter().map(|file| destination.upload_of(file)).max() {
        archives.retain(|archive| destination.upload_of(archive) > latest_work && !files::is_stale(archive));
        for archive in &archives {
            destination.notes.push(format!(
                "`{}` came later than the files beside it, and takes their place.",
                archive.display()
            ));
        }
    }

    archives.sort_by_cached_key(|archive| destination.rank(archive));
    archives.split_off(archives.len().saturating_sub(MOST_ARCHIVES))
}

/// Takes the `archive` away and puts its files into `folder`. Both are relative to the destination.
fn open(destination: &mut Destination, archive: &Path, folder: &Path) -> io::Result<()> {
    // It is moved out first, since it may hold a file of its own name.
    let aside = destination.folder.with_extension("archive");
    let moved = aside.join(name_of(archive));
    fs::create_dir_all(&aside)?;
    fs::rename(destination.folder.join(archive), &moved)?;

    let folder: Vec<String> = folder.iter().map(|part| part.to_string_lossy().into_owned()).collect();
    let upload = destination.upload_of(archive).unwrap_or(UNNUMBERED);
    let received_before = destination.received();
    let unreadable_before = destination.unreadable.len();
    let opened = Source::of_student(&moved)
        .read(&mut |path, content| destination.put_upload(&[&folder, path].concat(), content, upload));

    // A fault in an entry is reported as one of the archive, since that is the file that the instructor can see.
    let unreadable_entries = destination.unreadable.split_off(unreadable_before);
    let fault = match opened {
        Ok(()) => unreadable_entries.into_iter().next().map(|entry| entry.fault),
        Err(error) if error.kind() == io::ErrorKind::StorageFull => return Err(error),
        Err(error) => {
            destination.notes.push(format!("`{}` could not be opened: {error}.", archive.display()));
            Some(error.to_string())
        }
    };
    if let Some(fault) = fault {
        destination.unreadable.push(UnreadableFile {
            name: archive.display().to_string(),
            fault: format!("{}: {fault}", Format::of_file(&moved).description()),
            is_partly_read: destination.received() > received_before,
        });
    }
    fs::remove_dir_all(aside)
}
