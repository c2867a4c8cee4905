//! Programs that an editor has saved as text, or that come in Markdown.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::destination::Destination;
use super::fence;
use super::names::{extension, is_makefile, is_prose, numbered, stem, without_copy_number};
use super::work::{self, is_asked_for, is_markdown, text_of};
use crate::assignment::file::Recipe;
use crate::files::{self, files_in, name_of};

const SOURCE_EXTENSIONS: &[&str] = &[
    "c", "cc", "cpp", "go", "h", "hpp", "hs", "java", "js", "kt", "ml", "mll", "mly", "pl", "py", "rb",
    "rkt", "rs", "scala", "sh", "ts",
];
/// Of the blocks in one text, how many are marked.
const MOST_BLOCKS: usize = 4;

/// The name without the `.txt` or `.md` at its end, if it has one.
pub(super) fn unwrapped_name(name: &str) -> Option<String> {
    let is_wrapped = |name: &&str| extension(name) == "txt" || is_markdown(name);
    let inner = std::iter::successors(Some(name), |name| Some(*name).filter(is_wrapped).map(stem)).last()?;
    (inner.len() < name.len() && !inner.is_empty()).then(|| without_copy_number(inner))
}

fn is_source(name: &str, recipe: &Recipe) -> bool {
    is_asked_for(name, recipe) || (!recipe.is_text && SOURCE_EXTENSIONS.contains(&extension(name).as_str()))
}

/// `run.txt` may say how to run the work, and under the name `run` would keep `make` from building it.
fn can_be_called(name: &str, code: &str) -> bool {
    name.contains('.') || is_makefile(name) || code.starts_with("#!")
}

fn blocks_in(name: &str, text: &str) -> Vec<String> {
    if is_markdown(name) { fence::blocks(text) } else { fence::pasted_blocks(text) }
}

/// Gives `evaluate.py.txt` its name back, and `evaluate.txt` too if the assignment asks for `evaluate.py`.
pub(super) fn restore_names(destination: &mut Destination, recipe: &Recipe) -> io::Result<()> {
    let has_work = files_in(&destination.folder).iter().any(|file| is_asked_for(&name_of(file), recipe));
    for file in files_in(&destination.folder) {
        let name = name_of(&file);
        let Some(inner) = unwrapped_name(&name).filter(|_| !is_asked_for(&name, recipe)) else { continue };
        let mut exact_names =
            recipe.expect.iter().map(|pattern| pattern.text()).filter(|text| !text.contains('*'));
        let own_name = match is_source(&inner, recipe) {
            true => Some(inner.as_str()),
            false => exact_names.find(|exact| !has_work && stem(exact).eq_ignore_ascii_case(&inner)),
        };
        let (Some(own_name), Some(text)) = (own_name, text_of(&destination.folder.join(&file))) else {
            continue;
        };
        // Each block of a text is marked, so its fences are opened later.
        let code =
            if recipe.is_text { text } else { blocks_in(&name, &text).into_iter().next().unwrap_or(text) };
        if can_be_called(own_name, &code) && rename(destination, &file, own_name, &code, recipe)? {
            destination.notes.push(format!("`{}` was taken for `{own_name}`.", file.display()));
        }
    }
    Ok(())
}

/// Leaves of each file with fences only the code.
pub(super) fn open_fences(destination: &mut Destination, recipe: &Recipe) -> io::Result<()> {
    let expected = work::expected(destination, recipe);
    let files = files_in(&destination.folder);
    let has_work = expected.iter().any(|file| !is_markdown(&name_of(file)));
    let has_source = files.iter().any(|file| is_source(&name_of(file), recipe));
    let mut unnamed: Vec<(PathBuf, String)> = Vec::new();
    for file in files {
        let name = name_of(&file);
        let is_candidate = match recipe.is_text {
            true => recipe.expects(&name) && !(has_work && is_prose(&name)),
            false => !is_markdown(&name) && expected.contains(&file),
        };
        let is_in_place = is_candidate || is_source(&name, recipe);
        let may_hold_work = !(has_work || (has_source && is_prose(&name))) && unwrapped_name(&name).is_some();
        let Some(text) =
            (is_in_place || may_hold_work).then(|| text_of(&destination.folder.join(&file))).flatten()
        else {
            continue;
        };
        let blocks = blocks_in(&name, &text);
        let Some((longest, others)) = blocks.split_first() else { continue };
        if !is_in_place {
            unnamed.push((file, longest.clone()));
            continue;
        }
        files::plant(&destination.folder.join(&file), longest.as_bytes())?;
        destination
            .notes
            .push(format!("The code in `{}` was taken out of its Markdown fence.", file.display()));
        for (block, number) in others.iter().zip(2..=MOST_BLOCKS).filter(|_| recipe.is_text) {
            create(destination, &file, &numbered(&name, number), block)?;
        }
    }
    let likeliest = unnamed.into_iter().max_by_key(|(file, code)| (expected.contains(file), code.len()));
    likeliest.map_or(Ok(()), |(file, code)| name_as_expected(destination, &file, &code, recipe))
}

/// Puts the `code` from a `file` under the first name that the recipe expects of a program.
fn name_as_expected(
    destination: &mut Destination,
    file: &Path,
    code: &str,
    recipe: &Recipe,
) -> io::Result<()> {
    let own_name = name_of(file);
    let mut names = recipe.expect.iter().map(|pattern| pattern.text().replace('*', stem(&own_name)));
    if let Some(name) = names.find(|name| !is_makefile(name) && can_be_called(name, code))
        && rename(destination, file, &name, code, recipe)?
    {
        destination
            .notes
            .push(format!("The code in the Markdown fence of `{}` was taken for `{name}`.", file.display()));
    }
    Ok(())
}

/// Tells whether the name was free. The old file stays where a script of the student's could want it.
fn rename(
    destination: &Destination,
    file: &Path,
    name: &str,
    code: &str,
    recipe: &Recipe,
) -> io::Result<bool> {
    let is_free = create(destination, file, name, code)?;
    if is_free && (recipe.is_text || recipe.main.is_some()) {
        fs::remove_file(destination.folder.join(file))?;
    }
    Ok(is_free)
}

/// Writes a new file beside `file`, and tells whether it could have that name.
fn create(destination: &Destination, file: &Path, name: &str, code: &str) -> io::Result<bool> {
    let path = destination.folder.join(file).with_file_name(name);
    let is_free = path.symlink_metadata().is_err_and(|error| error.kind() == io::ErrorKind::NotFound);
    if is_free && !name.contains(['/', '\\']) { fs::write(path, code).map(|()| true) } else { Ok(false) }
}
