//! Whether an attempt holds the work, or only something that was sent after it, such as a note or a test.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::archive::Format;
use super::destination::Destination;
use super::names::{extension, is_asked_for, is_makefile, is_markdown, is_prose, without_copy_number};
use super::restore::{Restored, WorkFolder, restore};
use super::work::{self, text_of};
use super::{fence, unpack, wrapping};
use crate::assignment::file::Recipe;
use crate::files::{self, name_of};
use crate::{Submission, Verdict};

/// The extensions of files in which people write about their work, or keep its output.
const WRITING: &[&str] = &[
    "", "txt", "text", "md", "markdown", "rst", "tex", "html", "csv", "log", "out", "tsv", "json", "yml",
    "yaml",
];

/// Marks homework that is one text, and gives None if it can get no mark.
///
/// `notes.txt` may be a note or the answer, and only marking it can tell.
pub(crate) type TextMarker<'a> = &'a (dyn Fn(Restored) -> Option<Submission> + Sync);

/// How much of the homework some files hold, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Completeness {
    /// Only notes and tests.
    Nothing,
    /// A document or a picture. It is more likely a report than the work, unless there is nothing else.
    Document,
    /// Code that is no interpreter by itself, such as a Makefile or one module.
    Partial,
    Whole,
}

/// What is in one attempt.
pub(super) struct Inventory {
    pub(super) completeness: Completeness,
    /// The names of the files that may be work, in lower case. A new version of the work has them again.
    pub(super) names: BTreeSet<String>,
}

impl Inventory {
    /// Looks at those files of the `destination` that are `wanted`. It works on a copy, since looking opens archives.
    pub(super) fn of(
        destination: &Destination,
        wanted: impl Fn(&Path) -> bool,
        recipe: &Recipe,
        mark: TextMarker<'_>,
    ) -> io::Result<Inventory> {
        let scratch = tempfile::tempdir_in(destination.folder.with_file_name(""))?;
        let mut copy = destination.copy_to(scratch.path().join("work"))?;
        for file in copy.files() {
            if !wanted(&file) {
                fs::remove_file(copy.folder.join(file))?;
            }
        }
        unpack::open_archives(&mut copy, recipe)?;
        wrapping::restore_names(&mut copy, recipe)?;

        let mut files = copy.files();
        files.retain(|file| !name_of(file).starts_with('.'));
        let formats: Vec<Format> = files.iter().map(|file| copy.format_of(file)).collect();
        let has_closed_archive =
            !copy.unreadable.is_empty() || formats.iter().any(|format| format.is_archive());
        let has_document = formats.iter().any(|format| matches!(format, Format::Document(_)));

        let mut inventory = if recipe.is_text {
            of_text(copy, &files, recipe, mark)?
        } else {
            of_interpreter(&copy, &files, recipe)
        };
        if has_closed_archive {
            // The work may be in it. If this attempt is then chosen, the student is listed as not graded.
            inventory.completeness = Completeness::Whole;
        } else if has_document {
            inventory.completeness = inventory.completeness.max(Completeness::Document);
        }
        Ok(inventory)
    }

    /// Whether it has a file of the same name for each of the `earlier` one's.
    pub(super) fn replaces(&self, earlier: &Inventory) -> bool {
        !earlier.names.is_empty() && self.names.is_superset(&earlier.names)
    }
}

/// For homework that is one text: a program, a derivation or a proof.
fn of_text(
    destination: Destination,
    files: &[PathBuf],
    recipe: &Recipe,
    mark: TextMarker<'_>,
) -> io::Result<Inventory> {
    let named: Vec<PathBuf> =
        files.iter().filter(|file| is_named_as_homework(file, recipe)).cloned().collect();
    if !named.is_empty() {
        return Ok(Inventory { completeness: Completeness::Whole, names: names_of(&named) });
    }

    let mut likely_answers = work::expected(&destination, recipe);
    likely_answers.retain(|file| !files::is_stale(file));
    let has_likely_answer = !likely_answers.is_empty();
    let names = names_of(if has_likely_answer { &likely_answers } else { files });

    let is_work = match mark(restore(destination, recipe, WorkFolder::Expected)?) {
        Some(marks) => {
            let was_read = marks.cases.iter().any(|case| case.verdict != Verdict::BuildFailed);
            marks.score > 0.0 || (was_read && has_likely_answer)
        }
        // An answer that must be marked by hand is the work all the same.
        None => has_likely_answer,
    };
    let completeness = if is_work { Completeness::Whole } else { Completeness::Nothing };
    Ok(Inventory { completeness, names })
}

/// Whether a text has a name such as `gcd.while`, which nobody gives to a note.
fn is_named_as_homework(file: &Path, recipe: &Recipe) -> bool {
    let name = name_of(file);
    is_asked_for(&name, recipe) && !is_writing(&name) && !files::is_stale(file)
}

/// For homework that is built and run. It is whole if it has a file that the recipe expects, and more than a Makefile.
fn of_interpreter(destination: &Destination, files: &[PathBuf], recipe: &Recipe) -> Inventory {
    let expected = work::expected(destination, recipe);
    let is_code = |file: &PathBuf| {
        let name = name_of(file);
        if expected.contains(file) && (recipe.contains.is_some() || is_asked_for(&name, recipe)) {
            // The very file that is asked for counts even in a folder such as `starter`.
            return !files::is_stale(Path::new(&name));
        }
        !files::is_stale(file) && looks_like_code(&name, &destination.folder.join(file))
    };
    let code: Vec<PathBuf> = files.iter().filter(|file| is_code(file)).cloned().collect();

    let has_source = code.iter().any(|file| !is_makefile(&name_of(file)));
    let completeness = if code.is_empty() {
        Completeness::Nothing
    } else if has_source && code.iter().any(|file| expected.contains(file)) {
        Completeness::Whole
    } else {
        Completeness::Partial
    };
    Inventory { completeness, names: names_of(&code) }
}

fn looks_like_code(name: &str, path: &Path) -> bool {
    if Format::of_file(path) != Format::Plain {
        return false;
    }
    if is_markdown(name) {
        // A fence in a README holds a command to type, and not the work.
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
