//! Making one student's files look as they did on that student's machine.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::archive::{self, Tray};
use super::names::archive_stem;
use crate::assignment::file::Recipe;
use crate::files::{self, files_in, name_of};

/// Archives within archives are opened this deep.
const DEEPEST: usize = 3;

/// The folder of the best file that the recipe expects: the one nearest to the top, by the order of the patterns.
fn top_folder(folder: &Path, recipe: &Recipe) -> Option<PathBuf> {
    let all = files_in(folder);
    let best = recipe.expect.iter().find_map(|pattern| {
        all.iter().filter(|file| pattern.matches(&name_of(file))).min_by_key(|file| file.components().count())
    });
    Some(folder.join(best?.parent()?))
}

/// Opens archives, and gives the folder in which the work is.
pub(super) fn settle(tray: &mut Tray, recipe: &Recipe) -> io::Result<PathBuf> {
    for _ in 0..DEEPEST {
        let (mut archives, others): (Vec<PathBuf>, Vec<PathBuf>) =
            files_in(&tray.folder).into_iter().partition(|file| archive_stem(&name_of(file)).is_some());
        // Beside the work itself, an archive is an old copy or a library, and must not replace anything.
        let is_work = |file: &PathBuf| {
            recipe.expect.iter().any(|pattern| {
                pattern.text() != "*" && pattern.text() != "*.txt" && pattern.matches(&name_of(file))
            })
        };
        if others.iter().any(is_work) {
            break;
        }
        archives.sort_by_cached_key(|archive| files::likelihood(archive));
        if let [_, .., last] = archives.as_slice() {
            tray.notes.push(format!(
                "There are several archives. Where they have the same file, that of `{}` was graded.",
                last.display()
            ));
        }
        archives.iter().try_for_each(|archive| open(tray, archive))?;
    }
    let mut top = top_folder(&tray.folder, recipe).unwrap_or_else(|| tray.folder.clone());
    while let [only] = fs::read_dir(&top)?.flatten().collect::<Vec<fs::DirEntry>>().as_slice()
        && only.file_type()?.is_dir()
    {
        top = only.path();
    }
    files_in(&top).iter().try_for_each(|file| restore_attributes(&top.join(file)))?;
    Ok(top)
}

fn open(tray: &mut Tray, archive: &Path) -> io::Result<()> {
    let place: Vec<String> =
        archive.parent().into_iter().flatten().map(|part| part.to_string_lossy().into_owned()).collect();
    // Moved out first, since it may hold a file of its own name.
    let moved = tray.folder.with_extension("archive");
    fs::rename(tray.folder.join(archive), &moved)?;
    let opened =
        archive::read(&moved, None, &mut |path, content| tray.put(&[&place, path].concat(), content));
    match opened {
        Err(error) if error.kind() == io::ErrorKind::StorageFull => return Err(error),
        Err(error) => tray.notes.push(format!("`{}` could not be opened: {error}.", archive.display())),
        Ok(()) => {}
    }
    fs::remove_file(moved)
}

/// Zips lose executable bits and times. Programs get their bit back, and are older than sources, so `make` rebuilds them.
fn restore_attributes(path: &Path) -> io::Result<()> {
    let mut start: Vec<u8> = Vec::new();
    File::open(path)?.take(512).read_to_end(&mut start)?;
    let is_program = start.starts_with(b"#!")
        || start.starts_with(b"\x7FELF")
        || path.extension().is_some_and(|end| end == "sh");
    let seconds = if start.contains(&0) { 1_000_000_000 } else { 1_100_000_000 };
    File::options()
        .write(true)
        .open(path)?
        .set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds))?;
    files::set_mode(path, if is_program { 0o755 } else { 0o644 })
}
