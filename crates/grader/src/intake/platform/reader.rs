//! What the module of each platform supplies.

use super::claim::Claim;
use crate::intake::download::{Download, Entry};

/// How one platform lays out its downloads.
pub(super) struct Reader {
    /// If this platform has named the top of the entry's path: something that tells its owner from others.
    pub(super) owner: fn(&Entry) -> Option<String>,
    /// Whether one such name shows that the download is this platform's, as nobody would choose a name like it.
    pub(super) is_unmistakable: bool,
    /// Whether a file of this name could be one that the platform writes about the submissions.
    pub(super) is_record: fn(&str) -> bool,
    /// For each entry in turn what it is, or None if this platform has not named it. It may be empty for none at all.
    pub(super) claims: fn(&Download<'_>) -> Vec<Option<Claim>>,
}

/// `hw-1-` for `hw-1-kim` and `hw-1-kai`: what all `names` start with, up to the last `separator` in that.
/// None for a single name.
pub(super) fn shared_start<'n>(names: &[&'n str], separator: char) -> Option<&'n str> {
    let [first, _, ..] = names else { return None };
    let mut starts = first.rmatch_indices(separator).map(|(at, _)| &first[..at + separator.len_utf8()]);
    starts.find(|start| names.iter().all(|name| name.len() > start.len() && name.starts_with(start)))
}
