//! A file that the assignment adds to each submission, as `[submission.files]` gives it.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use whilst_languages::read_text;

/// The most bytes that are read of a file of text, whether the instructor's or a student's.
pub(crate) const LARGEST_FILE: u64 = 1 << 20;

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, deny_unknown_fields, expecting = "expected the text of a file, or `{ from = \"PATH\" }`")]
pub(crate) enum Supplied {
    /// `"driver.ml" = '''…'''`
    Text(String),
    /// `"ast.ml" = { from = "starter/ast.ml" }`
    Copy { from: PathBuf },
}

impl Supplied {
    /// The text of the file that is to be called `name`.
    pub(super) fn text(&self, name: &str) -> Result<String, String> {
        match self {
            Supplied::Text(text) if is_plainly_a_path(text, name) => Err(format!(
                "under `[submission.files]`, the text of `{name}` would be `{text}`; \
                 to copy that file, write `\"{name}\" = {{ from = \"{text}\" }}`"
            )),
            Supplied::Text(text) => Ok(text.clone()),
            Supplied::Copy { from } => read_text(from, LARGEST_FILE)
                .map_err(|cause| format!("`{name}` is to come from `{}`: {cause}", from.display())),
        }
    }
}

/// Whether a `text` of one line names a file like the one that it is meant to fill.
fn is_plainly_a_path(text: &str, name: &str) -> bool {
    let is_of_path = |c: char| c.is_alphanumeric() || " ./\\_-:~".contains(c);
    if !text.chars().all(is_of_path) {
        return false;
    }
    let path = Path::new(text);
    let name = Path::new(name);
    let has_same_extension = path.extension().is_some() && path.extension() == name.extension();
    // With a blank it may be a command, such as `python3 main.py`.
    let is_one_word = !text.contains(' ');
    path.file_name() == name.file_name() || (is_one_word && has_same_extension)
}

#[cfg(test)]
mod tests {
    use super::is_plainly_a_path;

    #[test]
    fn a_path_is_told_from_a_short_text() {
        for path in ["ast.ml", "starter/ast.ml", "my starter/ast.ml", "../syntax.ml"] {
            assert!(is_plainly_a_path(path, "src/ast.ml"), "{path}");
        }
        for text in ["", "open Syntax", "include Syntax.ml", "type t = int", "ast.ml\n"] {
            assert!(!is_plainly_a_path(text, "src/ast.ml"), "{text}");
        }
    }
}
