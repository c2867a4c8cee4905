//! Moodle: `<name>_<participant>_assignsubmission_file`, as a folder or before a file's name.

use super::claim::{Claim, Placement};
use super::reader::Reader;
use crate::intake::download::Entry;
use crate::lazy_regex::{LazyRegex, captures, lazy_regex};
use crate::student::{Platform, Student};

pub(super) const READER: Reader = Reader {
    owner: |entry| captures(&NAME, entry.top()).map(|parts| parts["owner"].to_owned()),
    is_unmistakable: true,
    is_record: |_| false,
    claims: |download| download.entries.iter().map(claim).collect(),
};

/// Only the default group has no number.
static NAME: LazyRegex =
    lazy_regex!(r"^(?<owner>(?<name>.+?)(?:_(?<id>\d+))?)_assignsubmission_(?<plugin>[a-z]+)_?(?<file>.*)$");

fn claim(entry: &Entry) -> Option<Claim> {
    let parts = captures(&NAME, entry.top())?;
    if &parts["plugin"] != "file" {
        return Some(Claim::Stray("it was typed into Moodle, not handed in as a file"));
    }
    let id = parts.name("id").map(|id| id.as_str());
    let student = Student::on(Platform::Moodle, &parts["name"], id);
    Some(Placement::new(vec![student], Some(&parts["file"]), entry).into())
}
