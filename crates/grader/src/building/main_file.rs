//! The student's one source file, where the assignment supplies the rest of the program.
//!
//! It may have been handed in under any name and in any encoding, so it is written out again for the compiler.

use std::path::Path;

use regex_lite::Regex;

use super::find;
use crate::assignment::file::{LARGEST_FILE, Recipe};
use crate::files;

#[derive(Clone)]
pub(super) struct MainFile {
    /// The name under which the build expects it.
    pub(super) name: String,
    pub(super) text: String,
}

impl MainFile {
    /// The file in `original` that is to be called `name`. The `notes` say if there is none, or more than one.
    pub(super) fn find(
        name: &str,
        recipe: &Recipe,
        original: &Path,
        notes: &mut Vec<String>,
    ) -> Option<MainFile> {
        let candidates = find::candidates(recipe, original);
        let Some((found, others)) = candidates.split_first() else {
            let example = recipe.expect.first().map_or(name, |pattern| pattern.text());
            notes.push(find::note_on_absence(&format!("file like `{example}`"), original));
            return None;
        };
        if !others.is_empty() {
            notes.push(format!("Graded `{}`, and not {}.", found.display(), files::listed(others)));
        }

        // This also decodes UTF-16 and drops a byte-order mark, neither of which compilers take.
        let text = whilst_languages::read_text(&original.join(found), LARGEST_FILE).unwrap_or_default();
        Some(MainFile { name: name.to_owned(), text })
    }

    /// The text without its list of exports, which is the first group of `pattern`. None if it has no such list.
    ///
    /// The list is replaced by blanks, so that the compiler's line numbers stay right.
    pub(super) fn without_exports(&self, pattern: &str) -> Option<String> {
        let list = Regex::new(pattern).ok()?.captures(&self.text)?.get(1)?;
        let mut text = self.text.clone();
        text.replace_range(list.range(), &list.as_str().replace(|c: char| c != '\n', " "));
        Some(text)
    }
}

#[cfg(test)]
mod tests {
    use super::MainFile;

    #[test]
    fn an_export_list_is_blanked_and_the_lines_stay() {
        let file = |text: &str| MainFile { name: "Hw.hs".to_owned(), text: text.to_owned() };
        let pattern = r"module \w+ (\([^)]*\))";
        let opened = file("module Hw (a,\nb) where").without_exports(pattern);
        assert_eq!(opened.unwrap(), "module Hw    \n   where");
        assert_eq!(file("module Hw where").without_exports(pattern), None);
    }
}
