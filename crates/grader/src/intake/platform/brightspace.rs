//! Brightspace: `<user>-<assignment> - <name> - <time>`, as a folder for each attempt or before a file's name.

use super::claim::{Claim, Placement};
use super::reader::Reader;
use crate::intake::download::Entry;
use crate::intake::names::numbered_copy;
use crate::lazy_regex::{LazyRegex, captures, lazy_regex};
use crate::student::{Platform, Student};
use crate::timestamp;

pub(super) const READER: Reader = Reader {
    owner: |entry| captures(&NAME, entry.top()).map(|parts| [&parts["id"], &parts["name"]].concat()),
    is_unmistakable: true,
    is_record: |name| name == "index.html",
    claims: |download| download.entries.iter().map(claim).collect(),
};

/// The time is in the instructor's language, so it is known only by its year.
static NAME: LazyRegex = lazy_regex!(
    r"^(?<id>\d+)-\d+ - (?<name>.+?) ?- (?<time>(?:[^ -]+ ){0,4}?\S*20\d\d\S* [^ -].*?)(?: - (?<file>.+))?$"
);

fn claim(entry: &Entry) -> Option<Claim> {
    let parts = captures(&NAME, entry.top())?;
    let student = Student::on(Platform::Brightspace, parts["name"].trim(), Some(&parts["id"]));
    let file = parts.name("file").map(|file| file.as_str());

    let time = &parts["time"];
    // Two attempts in one minute would have one name, so the second may have a `(1)` after its time.
    let submitted = match numbered_copy(time) {
        Some((time, _)) => timestamp::moment(&time),
        None => timestamp::moment(time),
    };
    let placement = Placement::new(vec![student], file, entry);
    Some(Placement { attempt: time.to_owned(), submitted, ..placement }.into())
}
