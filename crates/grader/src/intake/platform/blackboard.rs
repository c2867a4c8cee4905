//! Blackboard: `<assignment>_<user>_attempt_<time>_<file>`, and a receipt `….txt` for each attempt.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::{Claim, Placement};
use super::reader::{Reader, shared_start};
use crate::intake::download::{Download, Entry};
use crate::lazy_regex::{LazyRegex, captures, lazy_regex};
use crate::student::{Platform, Student};
use crate::timestamp;

pub(super) const READER: Reader = Reader {
    owner: |entry| Some(Name::read(entry.top())?.stem.to_owned()),
    is_unmistakable: true,
    is_record: |name| Name::read(name).is_some_and(|name| name.file.is_none()),
    claims,
};

static NAME: LazyRegex =
    lazy_regex!(r"^(?<stem>.+?)_attempt_(?<time>\d{4}(?:-\d\d){5})(?:_(?<file>.+)|\.txt)$");
/// A receipt's first line, in any language.
static SENDER: LazyRegex = lazy_regex!(r"^[^:\n]+: *(?<name>.*) \((?<user>[^()\n]+)\)");
static TYPED: LazyRegex = lazy_regex!(r"(?m)^Submission Field:\s+(?<text>.*)");

struct Name<'a> {
    /// The assignment and the user, either of which may have underscores.
    stem: &'a str,
    time: &'a str,
    /// None for a receipt.
    file: Option<&'a str>,
}

impl Name<'_> {
    fn read(name: &str) -> Option<Name<'_>> {
        let parts = captures(&NAME, name)?;
        let part = |name: &str| Some(parts.name(name)?.as_str());
        Some(Name { stem: part("stem")?, time: part("time")?, file: part("file") })
    }
}

/// The text of each receipt, by its stem and time.
type Receipts<'a> = BTreeMap<(&'a str, &'a str), String>;

fn claims(download: &Download<'_>) -> Vec<Option<Claim>> {
    let receipts: Receipts<'_> = (download.records.iter())
        .filter_map(|record| Some((Name::read(&record.name).filter(|name| name.file.is_none())?, record)))
        .map(|(name, record)| ((name.stem, name.time), record.text()))
        .collect();
    let names: Vec<Name<'_>> = download.entries.iter().filter_map(|entry| Name::read(entry.top())).collect();
    let students = students(&names, &receipts, download);
    let claim = |entry: &Entry| {
        let name = Name::read(entry.top())?;
        let receipt = receipts.get(&(name.stem, name.time)).map_or("", String::as_str);
        let Some(file) = name.file else {
            let has_files = names.iter().any(|other| other.stem == name.stem && other.file.is_some());
            return Some(match has_files || !has_typed_text(receipt) {
                true => Claim::Paperwork,
                false => Claim::Stray("it was typed into Blackboard, not handed in as a file"),
            });
        };
        let file = original_name(receipt, entry.top()).unwrap_or(file);
        let placement = Placement::new(vec![students.get(name.stem)?.clone()], Some(file), entry);
        Some(
            Placement { attempt: name.time.to_owned(), submitted: timestamp::moment(name.time), ..placement }
                .into(),
        )
    };
    download.entries.iter().map(claim).collect()
}

/// Where the assignment ends and the user starts is best told by a receipt, and next by the gradebook.
fn students<'a>(
    names: &[Name<'a>],
    receipts: &Receipts<'a>,
    download: &Download<'_>,
) -> BTreeMap<&'a str, Student> {
    let sender = |(&(stem, _), text): (&(&'a str, &str), &String)| {
        let parts = captures(&SENDER, text)?;
        let title = stem.strip_suffix(&parts["user"]).filter(|title| title.ends_with('_'))?;
        Some((stem, (title, parts["name"].to_owned())))
    };
    let senders: BTreeMap<&str, (&str, String)> = receipts.iter().filter_map(sender).collect();
    let stems = Vec::from_iter(names.iter().map(|name| name.stem).collect::<BTreeSet<&str>>());
    let shared = shared_start(&stems, '_');
    let student = |stem: &'a str| {
        let own = senders.get(stem);
        let user = (own.into_iter().chain(senders.values()))
            .find_map(|(title, _)| stem.strip_prefix(title))
            .or_else(|| {
                download
                    .known_ending(stem, '_')
                    .filter(|user| shared.is_none_or(|shared| stem.len() - user.len() <= shared.len()))
            })
            .or_else(|| stem.strip_prefix(shared?))
            .unwrap_or_else(|| stem.rsplit('_').next().unwrap_or(stem));
        let full_name = own.map(|(_, name)| name.as_str());
        (stem, Student::on(Platform::Blackboard, user, None).known_as([user].into_iter().chain(full_name)))
    };
    stems.iter().copied().map(student).collect()
}

fn has_typed_text(receipt: &str) -> bool {
    let is_placeholder =
        |text: &str| text.starts_with("There is no student") || text.starts_with("Comments:");
    captures(&TYPED, receipt)
        .is_some_and(|parts| !parts["text"].is_empty() && !is_placeholder(&parts["text"]))
}

/// Blackboard garbles unusual names. Its receipt has the original on the line before the garbled one.
fn original_name<'r>(receipt: &'r str, stored: &str) -> Option<&'r str> {
    let values: Vec<&str> =
        receipt.lines().map(|line| line.split_once(": ").map_or("", |(_, value)| value.trim())).collect();
    let original = values.windows(2).rfind(|pair| pair[1] == stored)?[0];
    // A student's comments are in the receipt too, so this may be anything.
    (!matches!(original, "" | "." | "..") && !original.contains(['/', '\\', ':'])).then_some(original)
}
