//! What the module of each platform supplies.

use super::claim::Claim;
use crate::intake::download::{Download, Entry};

/// How one platform lays out its downloads.
pub(super) struct Reader {
    /// If this platform has named the top of the entry's path: something that tells its owner from others.
    pub(super) owner: fn(&Entry) -> Option<String>,
    /// Whether one such name is enough, as people give none like it.
    pub(super) is_unmistakable: bool,
    /// Whether a file of this name could be one that the platform writes about the submissions.
    pub(super) is_record: fn(&str) -> bool,
    /// For each entry in turn what it is, unless this platform has not named it.
    pub(super) claims: fn(&Download<'_>) -> Vec<Option<Claim>>,
}

/// What all of several `names` start with, up to the last `separator` in that.
pub(super) fn shared_start<'n>(names: &[&'n str], separator: char) -> Option<&'n str> {
    let [first, _, ..] = names else { return None };
    let mut starts = first.rmatch_indices(separator).map(|(at, _)| &first[..at + separator.len_utf8()]);
    starts.find(|start| names.iter().all(|name| name.len() > start.len() && name.starts_with(start)))
}
