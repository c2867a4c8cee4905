//! Making one student's files look as they did on that student's machine.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::archive;
use super::names::archive_stem;
use super::tray::Tray;
use crate::Pattern;
use crate::assignment::file::Recipe;
use crate::files::{self, files_in, name_of};

/// Archives within archives are opened this deep.
const DEEPEST: usize = 3;

/// Opens archives, and gives the folder in which the work is.
pub(super) fn settle(tray: &mut Tray, recipe: &Recipe) -> io::Result<PathBuf> {
    for _ in 0..DEEPEST {
        let archives = archives_to_open(tray, recipe);
        archives.iter().try_for_each(|archive| open(tray, archive))?;
    }
    let within = top_folder(tray, recipe).unwrap_or_default();
    let mut top = tray.folder.join(within);
    while let [only] = fs::read_dir(&top)?.flatten().collect::<Vec<fs::DirEntry>>().as_slice()
        && only.file_type()?.is_dir()
    {
        top = only.path();
    }
    for file in files_in(&top) {
        if !recipe.is_text && mend_script(&top.join(&file))? {
            tray.notes.push(format!(
                "`{}` was saved for Windows, and was run with plain line ends.",
                file.display()
            ));
        }
        restore_attributes(&top.join(file))?;
    }
    Ok(top)
}

/// In the order in which to open them: the last replaces the files of the others.
fn archives_to_open(tray: &mut Tray, recipe: &Recipe) -> Vec<PathBuf> {
    let (mut archives, others): (Vec<PathBuf>, Vec<PathBuf>) =
        files_in(&tray.folder).into_iter().partition(|file| archive_stem(&name_of(file)).is_some());
    let is_work = |file: &&PathBuf| {
        recipe.expect.iter().any(|pattern| !pattern.is_vague() && pattern.matches(&name_of(file)))
    };
    // Beside the work itself, an archive that came no later is an old copy or a library, and must not replace anything.
    if let Some(work) = others.iter().filter(is_work).map(|file| tray.upload_of(file)).max() {
        archives.retain(|archive| tray.upload_of(archive) > work && !files::is_stale(archive));
        let later = |archive: &PathBuf| {
            format!("`{}` came later than the files beside it, and takes their place.", archive.display())
        };
        tray.notes.extend(archives.iter().map(later));
    }
    archives.sort_by_cached_key(|archive| rank(tray, archive));
    if let [_, .., last] = archives.as_slice() {
        tray.notes.push(format!(
            "There are several archives. Where they have the same file, that of `{}` was graded.",
            last.display()
        ));
    }
    archives
}

/// The folder of the file that the recipe expects, by the order of its patterns.
fn top_folder(tray: &mut Tray, recipe: &Recipe) -> Option<PathBuf> {
    let all = if recipe.is_text { Vec::new() } else { files_in(&tray.folder) };
    let matching = |pattern: &Pattern| {
        all.iter().filter(|file| pattern.matches(&name_of(file))).collect::<Vec<&PathBuf>>()
    };
    let by_pattern = recipe.expect.iter().map(matching).filter(|found| !found.is_empty());
    let found = by_pattern.min_by_key(|found| found.iter().all(|file| files::is_stale(file)))?;
    let best = *found.iter().max_by_key(|file| rank(tray, file))?;
    let top = best.parent()?;
    if let Some(rival) = found.iter().find(|file| !file.starts_with(top)) {
        tray.notes.push(format!(
            "Graded the work at `{}`, and not that at `{}`.",
            best.display(),
            rival.display()
        ));
    }
    Some(top.to_owned())
}

/// The greatest is the one to grade.
fn rank(tray: &Tray, file: &Path) -> impl Ord + use<> {
    (!files::is_stale(file), tray.upload_of(file), files::likelihood(file))
}

fn open(tray: &mut Tray, archive: &Path) -> io::Result<()> {
    let place: Vec<String> =
        archive.parent().into_iter().flatten().map(|part| part.to_string_lossy().into_owned()).collect();
    // Moved out first, since it may hold a file of its own name.
    let moved = tray.folder.with_extension("archive");
    fs::rename(tray.folder.join(archive), &moved)?;
    let upload = tray.upload_of(archive).unwrap_or(0);
    let opened = archive::read(&moved, None, &mut |path, content| {
        tray.put_upload(&[&place, path].concat(), content, upload)
    });
    match opened {
        Err(error) if error.kind() == io::ErrorKind::StorageFull => return Err(error),
        Err(error) => tray.notes.push(format!("`{}` could not be opened: {error}.", archive.display())),
        Ok(()) => {}
    }
    fs::remove_file(moved)
}

/// A script with a byte-order mark, or with a carriage return in its `#!` line, cannot start. Tells whether it had one.
fn mend_script(path: &Path) -> io::Result<bool> {
    const MARK: &[u8] = b"\xEF\xBB\xBF";
    let start = files::start_of(path)?;
    let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let is_marked = first_line.strip_prefix(MARK).is_some_and(|line| line.starts_with(b"#!"));
    if !(is_marked || (first_line.starts_with(b"#!") && first_line.ends_with(b"\r"))) {
        return Ok(false);
    }
    let script = fs::read(path)?;
    let lines = script.strip_prefix(MARK).unwrap_or(&script).split(|&byte| byte == b'\n');
    let lines: Vec<&[u8]> = lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line)).collect();
    files::set_mode(path, 0o644).and_then(|()| fs::write(path, lines.join(&b'\n'))).map(|()| true)
}

/// Zips lose executable bits and times. Programs get their bit back, and are older than sources, so `make` rebuilds them.
fn restore_attributes(path: &Path) -> io::Result<()> {
    let start = files::start_of(path)?;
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
