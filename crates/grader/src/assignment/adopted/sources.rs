//! Reading all the text files of a starter, a solution or a submission.

use std::path::{Path, PathBuf};

use whilst_host::Source;
use whilst_languages::read_text;

use crate::assignment::file::LARGEST_FILE;
use crate::files;

/// Folders in which compilers keep what they have made, which includes copies of the sources.
const BUILD_FOLDERS: [&str; 5] = ["_build", "dist", "dist-newstyle", "__pycache__", "__MACOSX"];

/// No homework has more text than this.
const MOST_BYTES: usize = 32 << 20;

/// The text files under `folder`, but for those in `other`: a solution may lie inside its starter.
pub(crate) fn read_sources(folder: &Path, other: Option<&Path>) -> Vec<Source> {
    let inner =
        other.and_then(|other| files::place_within(other, folder)).filter(|inner| *inner != PathBuf::new());
    let mut sources = Vec::new();
    let mut bytes = 0;
    for file in files::files_in(folder) {
        let parts: Vec<String> = file.iter().map(|part| part.to_string_lossy().into_owned()).collect();
        let is_made_by_a_tool =
            parts.iter().any(|part| part.starts_with('.') || BUILD_FOLDERS.contains(&part.as_str()));
        if is_made_by_a_tool || inner.as_ref().is_some_and(|inner| file.starts_with(inner)) {
            continue;
        }
        if let Ok(text) = read_text(&folder.join(&file), LARGEST_FILE)
            && !text.contains('\0')
            && bytes + text.len() <= MOST_BYTES
        {
            bytes += text.len();
            sources.push(Source::new(parts.join("/"), text));
        }
    }
    sources
}
