//! Which of the files handed in is the student's version of a file of the starter.

use super::outcome::Unarranged;
use crate::library::loading::load;
use crate::library::project::{Project, is_interface};
use crate::reading::files;
use crate::source::{Language, Source, extension, file_name, stem};

/// Folders that tools fill with copies.
const GENERATED: &[&str] = &["__MACOSX", "__pycache__", "_build", "dist", "dist-newstyle"];

/// Whether a file is hidden, or in a folder that a tool has filled. Those have copies of the sources.
pub fn is_made_by_a_tool(path: &str) -> bool {
    path.split('/').any(|part| GENERATED.contains(&part) || part.starts_with('.'))
}

/// The source files among `handed_in`. `eval.ml.txt` counts as `eval.ml`.
pub(super) fn sources(language: Language, handed_in: &[Source]) -> Vec<Source> {
    let mut sources = Vec::new();
    for file in handed_in {
        let path = file.path.strip_suffix(".txt").unwrap_or(&file.path);
        if Language::of_file(path) == Some(language) && !is_made_by_a_tool(path) {
            sources.push(Source::new(path, file.text.clone()));
        }
    }
    sources
}

/// Whether `file` is at `path`, or at that path in some folder.
pub(super) fn is_at(file: &Source, path: &str) -> bool {
    file.path == path || file.path.ends_with(&format!("/{path}"))
}

pub(super) struct Search<'a> {
    pub(super) language: Language,
    pub(super) starter: &'a [Source],
    /// The starter's version.
    pub(super) wanted: &'a Source,
    /// The functions of that file that the driver calls.
    pub(super) called: Vec<&'a str>,
    /// Nothing can be graded without this file, so it is worth guessing.
    pub(super) is_essential: bool,
}

impl Search<'_> {
    pub(super) fn among<'s>(&self, sources: &'s [Source]) -> Result<Option<&'s Source>, Unarranged> {
        let path = &self.wanted.path;
        let possible = sources.iter().filter(|file| self.may_be(file));
        let (edited, untouched): (Vec<&Source>, Vec<&Source>) =
            possible.partition(|file| files::differ(file, self.wanted));
        let name = stem(path).to_lowercase();
        let is_namesake = |file: &Source| stem(&file.path).to_lowercase() == name;
        let is_alike = |file: &Source| stem(&file.path).to_lowercase().contains(&name);
        let is_in_place = |file: &Source| file.path == *path;
        let is_in_a_folder = |file: &Source| is_at(file, path);
        let has_its_name = |file: &Source| file_name(&file.path) == file_name(path);
        let has_the_entry = |file: &Source| self.defines_entry(file);
        let is_a_renamed_copy = |file: &Source| is_alike(file) && has_the_entry(file);
        let is_the_only_edit = self.is_essential && edited.len() == 1;
        let is_all_there_is = |file: &Source| untouched.is_empty() && (is_alike(file) || is_the_only_edit);
        let surest_first: [&dyn Fn(&Source) -> bool; 7] = [
            &is_in_place,
            &is_in_a_folder,
            &has_its_name,
            &is_namesake,
            &is_a_renamed_copy,
            &has_the_entry,
            &is_all_there_is,
        ];
        for test in surest_first {
            let found: Vec<&Source> = edited.iter().copied().filter(|file| test(file)).collect();
            if !found.is_empty() {
                return self.only(found).map(Some);
            }
        }
        Ok(untouched.first().copied())
    }

    /// It is the same kind of file, and not the student's copy of another file of the starter.
    fn may_be(&self, file: &Source) -> bool {
        let kind = |file: &Source| extension(&file.path).replace("lhs", "hs");
        let is_namesake = |given: &Source| file_name(&given.path).eq_ignore_ascii_case(file_name(&file.path));
        let is_other = |given: &Source| {
            given.path != self.wanted.path
                && is_namesake(given)
                && (is_at(file, &given.path) || !is_namesake(self.wanted))
        };
        kind(file) == kind(self.wanted)
            && (is_at(file, &self.wanted.path) || !self.starter.iter().any(is_other))
    }

    fn defines_entry(&self, file: &Source) -> bool {
        let project = Project::new(self.language, std::slice::from_ref(file));
        let defined = load(&project, &[], &Default::default()).bodies;
        !is_interface(file)
            && !self.called.is_empty()
            && self.called.iter().all(|&name| defined.contains_key(name))
    }

    fn only<'s>(&self, mut found: Vec<&'s Source>) -> Result<&'s Source, Unarranged> {
        if found.len() > 1 && found.iter().any(|file| self.defines_entry(file)) {
            found.retain(|file| self.defines_entry(file));
        }
        match found.iter().find(|other| files::differ(found[0], other)) {
            None => Ok(found[0]),
            Some(other) => Err(Unarranged::Unclear(format!(
                "both {} and {} could be {}",
                found[0].path, other.path, self.wanted.path
            ))),
        }
    }
}
