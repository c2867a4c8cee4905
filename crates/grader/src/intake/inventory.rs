//! Whether an attempt holds the work, or only something that was sent after it.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use super::archive::Format;
use super::destination::Destination;
use super::names::{extension, is_makefile, is_prose, without_copy_number};
use super::settle::{Settled, Top, settle};
use super::work::{self, is_asked_for, is_markdown, text_of};
use super::{fence, unpack, wrapping};
use crate::assignment::file::Recipe;
use crate::files::{self, files_in, name_of};
use crate::{Submission, Verdict};

/// The extensions of files that people write about their work, or keep its output in.
const WRITING: &[&str] = &[
    "", "txt", "text", "md", "markdown", "rst", "tex", "html", "csv", "log", "out", "tsv", "json", "yml",
    "yaml",
];

/// Marks homework that is one text; None if it can get no mark. A name says too little of what a text is.
pub(crate) type TextMarker<'a> = &'a (dyn Fn(Settled) -> Option<Submission> + Sync);

/// How much of the homework some files hold, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Holding {
    /// Only notes and tests.
    Nothing,
    /// A document or a picture. It is more likely a report, unless there is nothing else.
    Document,
    /// Code that is no interpreter by itself, such as a Makefile or one module.
    Part,
    Work,
}

pub(super) struct Inventory {
    pub(super) holding: Holding,
    /// The names of the files that may be work, in lower case. A new version of the work has them again.
    pub(super) names: BTreeSet<String>,
}

impl Inventory {
    /// Looks into a copy of the `destination`, and of that only at the files that are `wanted`.
    pub(super) fn of(
        destination: &Destination,
        wanted: impl Fn(&Path) -> bool,
        recipe: &Recipe,
        mark: TextMarker<'_>,
    ) -> io::Result<Inventory> {
        let scratch = tempfile::tempdir_in(destination.folder.with_file_name(""))?;
        let mut copy = destination.copy_to(scratch.path().join("work"))?;
        for file in files_in(&copy.folder) {
            if !wanted(&file) {
                std::fs::remove_file(copy.folder.join(file))?;
            }
        }
        unpack::open_archives(&mut copy, recipe)?;
        wrapping::restore_names(&mut copy, recipe)?;

        let mut files = files_in(&copy.folder);
        files.retain(|file| !name_of(file).starts_with('.'));
        let formats: Vec<Format> =
            files.iter().map(|file| Format::of_file(&copy.folder.join(file))).collect();
        let has_closed_archive = !copy.losses.is_empty() || formats.iter().any(|format| format.is_archive());
        let has_document = formats.iter().any(|format| matches!(format, Format::Document(_)));

        let mut inventory = if recipe.is_text {
            of_text(copy, &files, recipe, mark)?
        } else {
            of_interpreter(&copy, &files, recipe)
        };
        if has_closed_archive {
            // The work may be in it, and the student is then listed as not graded.
            inventory.holding = Holding::Work;
        } else if has_document {
            inventory.holding = inventory.holding.max(Holding::Document);
        }
        Ok(inventory)
    }

    /// Whether it has a file of the same name for each of the `earlier` one's.
    pub(super) fn replaces(&self, earlier: &Inventory) -> bool {
        !earlier.names.is_empty() && self.names.is_superset(&earlier.names)
    }
}

fn of_text(
    destination: Destination,
    files: &[PathBuf],
    recipe: &Recipe,
    mark: TextMarker<'_>,
) -> io::Result<Inventory> {
    let named: Vec<PathBuf> =
        files.iter().filter(|file| is_named_as_homework(file, recipe)).cloned().collect();
    if !named.is_empty() {
        return Ok(Inventory { holding: Holding::Work, names: names_of(&named) });
    }
    let mut formal = work::expected(&destination, recipe);
    formal.retain(|file| !files::is_stale(file));
    let names = names_of(if formal.is_empty() { files } else { &formal });
    let is_work = match mark(settle(destination, recipe, Top::Expected)?) {
        Some(marks) => {
            let was_read = marks.cases.iter().any(|case| case.verdict != Verdict::BuildFailed);
            marks.score > 0.0 || (was_read && !formal.is_empty())
        }
        // An answer that must be marked by hand is the work all the same.
        None => !formal.is_empty(),
    };
    let holding = if is_work { Holding::Work } else { Holding::Nothing };
    Ok(Inventory { holding, names })
}

/// Whether a text has a name such as `gcd.while`, which nobody gives to a note.
fn is_named_as_homework(file: &Path, recipe: &Recipe) -> bool {
    let name = name_of(file);
    is_asked_for(&name, recipe) && !is_writing(&name) && !files::is_stale(file)
}

fn of_interpreter(destination: &Destination, files: &[PathBuf], recipe: &Recipe) -> Inventory {
    let expected = work::expected(destination, recipe);
    let is_code = |file: &&PathBuf| {
        let (name, path) = (name_of(file), destination.folder.join(file));
        if expected.contains(file) && (recipe.contains.is_some() || is_asked_for(&name, recipe)) {
            return !files::is_stale(Path::new(&name));
        }
        !files::is_stale(file) && looks_like_code(&name, &path)
    };
    let code: Vec<PathBuf> = files.iter().filter(is_code).cloned().collect();
    let has_source = code.iter().any(|file| !is_makefile(&name_of(file)));
    let holding = if code.is_empty() {
        Holding::Nothing
    } else if has_source && code.iter().any(|file| expected.contains(file)) {
        Holding::Work
    } else {
        Holding::Part
    };
    Inventory { holding, names: names_of(&code) }
}

fn looks_like_code(name: &str, path: &Path) -> bool {
    if Format::of_file(path) != Format::Plain {
        return false;
    }
    if is_markdown(name) {
        // The fence of a README holds a command to type.
        return !is_prose(name) && text_of(path).is_some_and(|text| !fence::blocks(&text).is_empty());
    }
    let is_script = files::start_of(path).is_ok_and(|start| start.starts_with(b"#!"));
    is_script || is_makefile(name) || !is_writing(name)
}

fn is_writing(name: &str) -> bool {
    WRITING.contains(&extension(name).as_str())
}

fn names_of(files: &[PathBuf]) -> BTreeSet<String> {
    files.iter().map(|file| without_copy_number(&name_of(file)).to_lowercase()).collect()
}
