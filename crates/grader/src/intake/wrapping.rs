//! Programs that an editor has saved as text, such as `evaluate.py.txt`, or that come in Markdown.
//!
//! They get the name and the contents that the build expects, and each such guess is noted.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::destination::Destination;
use super::fence;
use super::names::{
    extension, is_asked_for, is_makefile, is_markdown, is_prose, numbered, stem, unwrapped_name,
};
use super::work::{self, text_of};
use crate::assignment::file::Recipe;
use crate::files::{self, name_of};

const SOURCE_EXTENSIONS: &[&str] = &[
    "c", "cc", "cpp", "go", "h", "hpp", "hs", "java", "js", "kt", "ml", "mll", "mly", "pl", "py", "rb",
    "rkt", "rs", "scala", "sh", "ts",
];
/// Of the fenced blocks in one text, so many are marked.
const MOST_BLOCKS: usize = 4;

/// Gives `evaluate.py.txt` its name back, and `evaluate.txt` too if the assignment asks for `evaluate.py`.
pub(super) fn restore_names(destination: &mut Destination, recipe: &Recipe) -> io::Result<()> {
    let files = destination.files();
    let has_work = files.iter().any(|file| is_asked_for(&name_of(file), recipe));
    for file in files {
        let name = name_of(&file);
        if is_asked_for(&name, recipe) {
            continue;
        }
        let Some(unwrapped) = unwrapped_name(&name) else { continue };
        let new_name = if is_source(&unwrapped, recipe) {
            &unwrapped
        } else if !has_work && let Some(expected) = expected_name_with_stem(&unwrapped, recipe) {
            expected
        } else {
            continue;
        };

        let Some(text) = text_of(&destination.folder.join(&file)) else { continue };
        let code = if recipe.is_text {
            // Each block of a text is marked, so its fences are left to `open_fences`.
            text
        } else {
            blocks_in(&name, &text).into_iter().next().unwrap_or(text)
        };
        if can_be_called(new_name, &code) && rename(destination, &file, new_name, &code, recipe)? {
            destination.notes.push(format!("`{}` was taken for `{new_name}`.", file.display()));
        }
    }
    Ok(())
}

/// `evaluate.py` for `Evaluate`, if the recipe expects that very name.
fn expected_name_with_stem<'r>(wanted: &str, recipe: &'r Recipe) -> Option<&'r str> {
    let mut names = recipe.expect.iter().map(|pattern| pattern.text());
    names.find(|name| !name.contains('*') && stem(name).eq_ignore_ascii_case(wanted))
}

/// Takes the code out of Markdown fences.
///
/// A file that is graded under its own name, such as `gcd.while`, keeps only its code. If the work is in no such file,
/// the likeliest block of one such as `answer.md` is saved under a name that the recipe expects.
pub(super) fn open_fences(destination: &mut Destination, recipe: &Recipe) -> io::Result<()> {
    if recipe.keeps_fences {
        return Ok(());
    }
    let expected = work::expected(destination, recipe);
    let files = destination.files();
    let has_work = expected.iter().any(|file| !is_markdown(&name_of(file)));
    let has_source = files.iter().any(|file| is_source(&name_of(file), recipe));

    let is_graded_by_name = |file: &PathBuf, name: &str| {
        if is_source(name, recipe) {
            true
        } else if recipe.is_text {
            recipe.expects(name) && !(has_work && is_prose(name))
        } else {
            !is_markdown(name) && expected.contains(file)
        }
    };
    let may_hold_work = |name: &str| {
        let is_about_the_source = has_source && is_prose(name);
        !has_work && !is_about_the_source && unwrapped_name(name).is_some()
    };

    let mut unnamed_code: Vec<(PathBuf, String)> = Vec::new();
    for file in files {
        let name = name_of(&file);
        if is_graded_by_name(&file, &name) {
            keep_only_code(destination, &file, recipe)?;
        } else if may_hold_work(&name)
            && let Some(longest) = blocks_of(destination, &file).into_iter().next()
        {
            unnamed_code.push((file, longest));
        }
    }

    let likeliest = unnamed_code.into_iter().max_by_key(|(file, code)| (expected.contains(file), code.len()));
    if let Some((file, code)) = likeliest {
        save_under_expected_name(destination, &file, &code, recipe)?;
    }
    Ok(())
}

/// Replaces a file that has fences by its longest block. For a text, the next longest become `gcd (2).while` and so on.
fn keep_only_code(destination: &mut Destination, file: &Path, recipe: &Recipe) -> io::Result<()> {
    let blocks = blocks_of(destination, file);
    let Some((longest, others)) = blocks.split_first() else { return Ok(()) };
    files::plant(&destination.folder.join(file), longest.as_bytes())?;
    destination.notes.push(format!("The code in `{}` was taken out of its Markdown fence.", file.display()));

    if recipe.is_text {
        for (block, number) in others.iter().zip(2..=MOST_BLOCKS) {
            create_beside(destination, file, &numbered(&name_of(file), number), block)?;
        }
    }
    Ok(())
}

/// Puts the `code` from a `file` under the first name that the recipe expects of a program.
fn save_under_expected_name(
    destination: &mut Destination,
    file: &Path,
    code: &str,
    recipe: &Recipe,
) -> io::Result<()> {
    let old_name = name_of(file);
    let mut names = recipe.expect.iter().map(|pattern| pattern.text().replace('*', stem(&old_name)));
    if let Some(name) = names.find(|name| !is_makefile(name) && can_be_called(name, code))
        && rename(destination, file, &name, code, recipe)?
    {
        let note = format!("The code in the Markdown fence of `{}` was taken for `{name}`.", file.display());
        destination.notes.push(note);
    }
    Ok(())
}

fn is_source(name: &str, recipe: &Recipe) -> bool {
    is_asked_for(name, recipe) || (!recipe.is_text && SOURCE_EXTENSIONS.contains(&extension(name).as_str()))
}

/// Only a script may get a name such as `run`. `run.txt` may just say how to run the work, and as `run` it would keep
/// `make` from building that.
fn can_be_called(name: &str, code: &str) -> bool {
    name.contains('.') || is_makefile(name) || code.starts_with("#!")
}

/// The fenced blocks of a file, the longest first.
fn blocks_of(destination: &Destination, file: &Path) -> Vec<String> {
    match text_of(&destination.folder.join(file)) {
        Some(text) => blocks_in(&name_of(file), &text),
        None => Vec::new(),
    }
}

fn blocks_in(name: &str, text: &str) -> Vec<String> {
    if is_markdown(name) { fence::blocks(text) } else { fence::pasted_blocks(text) }
}

/// Saves the `code` of a `file` under a new `name`, and tells whether that name was free.
fn rename(
    destination: &Destination,
    file: &Path,
    name: &str,
    code: &str,
    recipe: &Recipe,
) -> io::Result<bool> {
    let was_free = create_beside(destination, file, name, code)?;
    // If the homework may be several files, a script among them could still want the old one.
    let is_one_file = recipe.is_text || recipe.main.is_some();
    if was_free && is_one_file {
        fs::remove_file(destination.folder.join(file))?;
    }
    Ok(was_free)
}

/// Writes a new file beside `file`, and tells whether it could have that `name`.
fn create_beside(destination: &Destination, file: &Path, name: &str, code: &str) -> io::Result<bool> {
    let path = destination.folder.join(file).with_file_name(name);
    let is_free = path.symlink_metadata().is_err_and(|error| error.kind() == io::ErrorKind::NotFound);
    if !is_free || name.contains(['/', '\\']) {
        return Ok(false);
    }
    fs::write(path, code)?;
    Ok(true)
}
