//! Making one student's files look as they did on that student's machine.
//!
//! On their way they have been zipped, renamed or pasted, and have lost their times and executable bits. None of that
//! should cost points.

use std::fs::{self, DirEntry, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::destination::Destination;
use super::{unpack, work, wrapping};
use crate::assignment::file::Recipe;
use crate::files::{self, files_in, name_of};

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The times that files are given, from the Unix epoch. All that matters is that binary files are older than sources,
/// so that `make` builds again whatever a student has handed in ready built.
const TIME_OF_BINARIES: Duration = Duration::from_secs(1_000_000_000);
const TIME_OF_SOURCES: Duration = Duration::from_secs(1_100_000_000);

/// One student's files, ready to be graded.
pub(crate) struct Restored {
    /// The folder to grade in.
    pub(crate) folder: PathBuf,
    /// What was noticed on the way.
    pub(crate) notes: Vec<String>,
    /// If the work may be in a file that could not be opened, or in another attempt: where, and what to do.
    /// No 0 is given then.
    pub(crate) doubt: Option<String>,
}

/// Which folder of a student's files to grade in.
#[derive(Clone, Copy)]
pub(crate) enum WorkFolder {
    /// The one with the files that the assignment expects.
    Expected,
    /// The outermost, to which an instructor's own commands refer.
    Outermost,
}

/// Opens archives, unwraps programs, and finds the folder in which the work is.
pub(super) fn restore(
    mut destination: Destination,
    recipe: &Recipe,
    work_folder: WorkFolder,
) -> io::Result<Restored> {
    unpack::open_archives(&mut destination, recipe)?;
    wrapping::restore_names(&mut destination, recipe)?;
    // This comes before fences are opened, or else the code in a README would pass for the work in the `.rar` beside it.
    let doubt = work::unopened(&destination, recipe);
    wrapping::open_fences(&mut destination, recipe)?;

    let inner = match work_folder {
        WorkFolder::Expected => folder_of_work(&mut destination, recipe).unwrap_or_default(),
        WorkFolder::Outermost => PathBuf::new(),
    };
    let folder = past_lone_folders(destination.folder.join(inner))?;

    let mut notes = destination.notes;
    for file in files_in(&folder) {
        let path = folder.join(&file);
        if !recipe.is_text && is_windows_script(&path)? {
            convert_to_unix(&path)?;
            notes.push(format!(
                "`{}` was saved for Windows, and was run with plain line ends.",
                file.display()
            ));
        }
        restore_attributes(&path)?;
    }
    Ok(Restored { folder, notes, doubt })
}

/// The folder of the file that the recipe expects. If such files are in several folders, the choice is noted.
fn folder_of_work(destination: &mut Destination, recipe: &Recipe) -> Option<PathBuf> {
    if recipe.is_text {
        return None;
    }
    let found = expected_by_name(&destination.files(), recipe);
    let best = found.iter().max_by_key(|file| destination.rank(file))?;
    let folder = best.parent()?;

    if let Some(rival) = found.iter().find(|file| !file.starts_with(folder)) {
        let note = format!("Graded the work at `{}`, and not that at `{}`.", best.display(), rival.display());
        destination.notes.push(note);
    }
    Some(folder.to_owned())
}

/// The files that match the recipe's first pattern to match any. One that matches only old copies is a last resort.
fn expected_by_name(all: &[PathBuf], recipe: &Recipe) -> Vec<PathBuf> {
    let mut old_copies: Vec<PathBuf> = Vec::new();
    for pattern in &recipe.expect {
        let found: Vec<PathBuf> =
            all.iter().filter(|file| pattern.matches(&name_of(file))).cloned().collect();
        if found.iter().any(|file| !files::is_stale(file)) {
            return found;
        }
        if old_copies.is_empty() {
            old_copies = found;
        }
    }
    old_copies
}

/// Goes down from `folder` for as long as it holds one folder and nothing else.
fn past_lone_folders(mut folder: PathBuf) -> io::Result<PathBuf> {
    loop {
        let entries: Vec<DirEntry> = fs::read_dir(&folder)?.flatten().collect();
        match entries.as_slice() {
            [only] if only.file_type()?.is_dir() => folder = only.path(),
            _ => return Ok(folder),
        }
    }
}

/// Unix cannot start a script that has a byte-order mark, or a carriage return in its `#!` line.
fn is_windows_script(path: &Path) -> io::Result<bool> {
    let start = files::start_of(path)?;
    let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    Ok(match first_line.strip_prefix(BYTE_ORDER_MARK) {
        Some(line) => line.starts_with(b"#!"),
        None => first_line.starts_with(b"#!") && first_line.ends_with(b"\r"),
    })
}

fn convert_to_unix(path: &Path) -> io::Result<()> {
    let script = fs::read(path)?;
    let unmarked = script.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&script);
    let lines: Vec<&[u8]> =
        unmarked.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line)).collect();

    files::set_mode(path, 0o644)?;
    fs::write(path, lines.join(&b'\n'))
}

/// Gives a file a time, and a program its executable bit. Zips lose both.
fn restore_attributes(path: &Path) -> io::Result<()> {
    let start = files::start_of(path)?;
    let is_binary = start.contains(&0);
    let time = if is_binary { TIME_OF_BINARIES } else { TIME_OF_SOURCES };
    File::options().write(true).open(path)?.set_modified(SystemTime::UNIX_EPOCH + time)?;

    let is_program = start.starts_with(b"#!")
        || start.starts_with(b"\x7FELF")
        || path.extension().is_some_and(|extension| extension == "sh");
    files::set_mode(path, if is_program { 0o755 } else { 0o644 })
}
