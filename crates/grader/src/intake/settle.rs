//! Making one student's files look as they did on that student's machine.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::destination::Destination;
use super::{unpack, work, wrapping};
use crate::Pattern;
use crate::assignment::file::Recipe;
use crate::files::{self, files_in, name_of};

/// One student's files, as they were on that student's machine.
pub(crate) struct Settled {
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
pub(crate) enum Top {
    /// The one with the files that the assignment expects.
    Expected,
    /// The outermost, to which an instructor's own commands refer.
    Outermost,
}

/// Opens archives, unwraps programs, and finds the folder in which the work is.
pub(super) fn settle(mut destination: Destination, recipe: &Recipe, wanted: Top) -> io::Result<Settled> {
    unpack::open_archives(&mut destination, recipe)?;
    wrapping::restore_names(&mut destination, recipe)?;
    // Before any fence is opened: the code in a README is no sign that the work is not in the `.rar` beside it.
    let doubt = work::unopened(&destination, recipe);
    wrapping::open_fences(&mut destination, recipe)?;
    let within = match wanted {
        Top::Expected => top_folder(&mut destination, recipe).unwrap_or_default(),
        Top::Outermost => PathBuf::new(),
    };
    let mut top = destination.folder.join(within);
    while let [only] = fs::read_dir(&top)?.flatten().collect::<Vec<fs::DirEntry>>().as_slice()
        && only.file_type()?.is_dir()
    {
        top = only.path();
    }
    for file in files_in(&top) {
        if !recipe.is_text && mend_script(&top.join(&file))? {
            destination.notes.push(format!(
                "`{}` was saved for Windows, and was run with plain line ends.",
                file.display()
            ));
        }
        restore_attributes(&top.join(file))?;
    }
    Ok(Settled { folder: top, notes: destination.notes, doubt })
}

/// The folder of the file that the recipe expects, by the order of its patterns.
fn top_folder(destination: &mut Destination, recipe: &Recipe) -> Option<PathBuf> {
    let all = if recipe.is_text { Vec::new() } else { files_in(&destination.folder) };
    let matching = |pattern: &Pattern| {
        all.iter().filter(|file| pattern.matches(&name_of(file))).collect::<Vec<&PathBuf>>()
    };
    let by_pattern = recipe.expect.iter().map(matching).filter(|found| !found.is_empty());
    let found = by_pattern.min_by_key(|found| found.iter().all(|file| files::is_stale(file)))?;
    let best = *found.iter().max_by_key(|file| destination.rank(file))?;
    let top = best.parent()?;
    if let Some(rival) = found.iter().find(|file| !file.starts_with(top)) {
        destination.notes.push(format!(
            "Graded the work at `{}`, and not that at `{}`.",
            best.display(),
            rival.display()
        ));
    }
    Some(top.to_owned())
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
