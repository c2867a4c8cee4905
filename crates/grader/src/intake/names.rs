//! Telling from a path in a download whose file it is.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex_lite::Regex;

use super::canvas::{self, Known, Upload};
use crate::assignment::file::Recipe;

/// Only the default group has no number.
static MOODLE: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"^(?<name>.+?)(?:_(?<id>\d+))?_assignsubmission_(?<plugin>[a-z]+)_?(?<file>.*)$").ok()
});

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Student {
    pub(crate) name: String,
    pub(crate) id: Option<String>,
    /// Further keys by which a gradebook may know the student, such as a login or an address.
    pub(crate) aliases: Vec<String>,
}

pub(super) struct Placement {
    pub(super) student: Student,
    pub(super) late: bool,
    /// Within the student's folder; empty for that folder itself.
    pub(super) path: Vec<String>,
    /// Of two files, the one with the greater number is the later.
    pub(super) attachment: u64,
    /// Another name under which the file should also be there.
    pub(super) original_name: Option<String>,
}

impl Placement {
    fn new(name: &str, id: Option<&str>, path: Vec<String>) -> Placement {
        let student = Student { name: name.to_owned(), id: id.map(str::to_owned), aliases: Vec::new() };
        Placement { student, late: false, path, attachment: 0, original_name: None }
    }

    fn of(upload: Upload) -> Placement {
        let restored = upload.restored_name();
        let Upload { student, late, attachment, file } = upload;
        // The number may also be part of the name that the student chose, and a Makefile may use it.
        let original_name = (restored != file && archive_stem(&restored).is_none()).then_some(file);
        Placement { student, late, path: vec![restored], attachment, original_name }
    }
}

/// What operating systems add to archives.
pub(super) fn is_litter(component: &str) -> bool {
    matches!(component, "__MACOSX" | ".DS_Store" | "Thumbs.db" | "desktop.ini" | ".git")
        || component.starts_with("._")
}

/// Whose file or folder an LMS would call so.
pub(super) fn lms_owner(component: &str) -> Option<Student> {
    let moodle = MOODLE.as_ref().and_then(|regex| regex.captures(component));
    let named = moodle
        .map(|parts| Placement::new(&parts["name"], parts.name("id").map(|id| id.as_str()), Vec::new()));
    named.map(|placement| placement.student).or_else(|| Some(Upload::named(component, None)?.student))
}

/// The name without its ending, if that is an archive's.
pub(super) fn archive_stem(name: &str) -> Option<&str> {
    let ending = [".zip", ".tar.gz", ".tgz", ".tar"]
        .into_iter()
        .find(|ending| name.to_ascii_lowercase().ends_with(ending))?;
    name.get(..name.len() - ending.len())
}

/// How the names of one download are read.
pub(super) struct Naming<'a> {
    recipe: &'a Recipe,
    known: Known<'a>,
    may_be_canvas: bool,
}

impl<'a> Naming<'a> {
    /// For a download with these files at its top, and a gradebook with these `ids`.
    pub(super) fn new(top: &[&str], recipe: &'a Recipe, ids: &'a BTreeSet<String>) -> Naming<'a> {
        let known = Known::new(top, ids);
        // `hw_2_1_a.zip` and `hw_2_1_b.zip` are two students': Canvas gives each upload its own number.
        let whole_works = top.iter().filter(|name| archive_stem(name).is_some() || recipe.is_text);
        let uploads: Vec<Upload> = whole_works.filter_map(|name| Upload::named(name, Some(&known))).collect();
        let is_first = |upload: &Upload| {
            (&upload.student, upload.attachment) == (&uploads[0].student, uploads[0].attachment)
        };
        Naming { recipe, known, may_be_canvas: uploads.len() < 2 || !uploads.iter().all(is_first) }
    }

    /// Whose file or folder this is.
    pub(super) fn place(&self, path: &[String], is_folder: bool) -> Result<Placement, &'static str> {
        let (top, inner) = path.split_first().ok_or("it has no name")?;
        if let Some(parts) = MOODLE.as_ref().and_then(|regex| regex.captures(top)) {
            if &parts["plugin"] != "file" {
                return Err("it was typed into Moodle, not handed in as a file");
            }
            let file = Some(parts["file"].to_owned()).filter(|file| !file.is_empty());
            let path = file.into_iter().chain(inner.iter().cloned()).collect();
            return Ok(Placement::new(&parts["name"], parts.name("id").map(|id| id.as_str()), path));
        }
        if is_folder || !inner.is_empty() {
            return Ok(Placement::new(top, None, inner.to_vec()));
        }
        if canvas::is_typed(top) {
            return Err("it was typed into Canvas, or is a link, and not handed in as a file");
        }
        if let Some(upload) = Upload::named(top, Some(&self.known)).filter(|_| self.may_be_canvas) {
            return Ok(Placement::of(upload));
        }
        let owner = loose_owner(top, self.recipe).ok_or("it is in no student's folder")?;
        Ok(Placement::new(owner, None, vec![top.clone()]))
    }
}

/// A file that no LMS has named is a student's only if it is an archive, or of the kind that is asked for.
pub(super) fn loose_owner<'n>(name: &'n str, recipe: &Recipe) -> Option<&'n str> {
    let is_homework =
        recipe.expect.iter().any(|pattern| pattern.text().starts_with("*.") && pattern.matches(name));
    let stem =
        archive_stem(name).or_else(|| name.rsplit_once('.').filter(|_| is_homework).map(|(stem, _)| stem));
    stem.filter(|stem| !stem.is_empty() && !["readme", "notes"].contains(&stem.to_ascii_lowercase().as_str()))
}
