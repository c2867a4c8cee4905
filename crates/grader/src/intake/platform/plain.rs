//! Folders and files that no platform has named: each is called after its student.

use super::claim::{Claim, Placement};
use crate::assignment::file::Recipe;
use crate::intake::download::Entry;
use crate::intake::names::{archive_stem, is_prose, stem, unwrapped_name};
use crate::student::Student;

pub(super) fn claim(entry: &Entry, recipe: &Recipe) -> Claim {
    if !entry.is_loose() {
        return Placement::new(vec![Student::named(entry.top())], None, entry).into();
    }
    match loose_owner(entry, recipe) {
        Some(owner) => Placement::new(vec![Student::named(&owner)], Some(entry.top()), entry).into(),
        None => Claim::Stray("it is in no student's folder"),
    }
}

/// `kim` for `kim.zip`, `kim.while` or `kim.while.txt`.
///
/// A file in no folder is a student's only if it is an archive, or of the kind that is asked for.
pub(in crate::intake) fn loose_owner(entry: &Entry, recipe: &Recipe) -> Option<String> {
    let is_homework = |name: &str| {
        recipe.expect.iter().any(|pattern| pattern.text().starts_with("*.") && pattern.matches(name))
    };
    let name = entry.top();
    let inner = archive_stem(name).map(str::to_owned).or_else(|| unwrapped_name(name));
    let owner = match &inner {
        Some(inner) if is_homework(inner) => stem(inner),
        Some(inner) if entry.is_archive() => inner,
        _ if entry.is_archive() || is_homework(name) => stem(name),
        _ => return None,
    };
    if owner.is_empty() || is_prose(owner) {
        return None;
    }
    Some(owner.to_owned())
}
