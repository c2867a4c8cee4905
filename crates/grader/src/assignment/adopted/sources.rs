//! Reading all the text files of a starter, a solution or a submission.

use std::path::{Path, PathBuf};

use whilst_host::{Source, is_made_by_a_tool};
use whilst_languages::read_text;

use crate::assignment::file::LARGEST_FILE;
use crate::files;

/// No homework has more text than this.
const MOST_BYTES: usize = 32 << 20;

/// The text files under `folder`, but for the `others` and what is in them: a solution may lie inside its starter.
pub(crate) fn read_sources(folder: &Path, others: &[&Path]) -> Vec<Source> {
    let mut inner: Vec<PathBuf> =
        others.iter().filter_map(|other| files::place_within(other, folder)).collect();
    inner.retain(|place| *place != PathBuf::new());

    let mut found = files::files_in(folder);
    found.retain(|file| {
        !is_made_by_a_tool(&files::with_slashes(file)) && !inner.iter().any(|other| file.starts_with(other))
    });
    // If there is too much, what is left out is then data and not code.
    found.sort_by_cached_key(|file| folder.join(file).metadata().map_or(0, |metadata| metadata.len()));

    let mut sources = Vec::new();
    let mut bytes = 0;
    for file in found {
        if let Ok(text) = read_text(&folder.join(&file), LARGEST_FILE)
            && !text.contains('\0')
            && bytes + text.len() <= MOST_BYTES
        {
            bytes += text.len();
            sources.push(Source::new(files::with_slashes(&file), text));
        }
    }
    sources.sort_by(|one, other| one.path.cmp(&other.path));
    sources
}
