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
/// A receipt's first line, such as `Name: Ana Kim (akim)`, in any language.
static SENDER: LazyRegex = lazy_regex!(r"^[^:\n]+: *(?<name>.*) \((?<user>[^()\n]+)\)");
/// What a receipt says was typed into the web page.
static TYPED: LazyRegex = lazy_regex!(r"(?m)^Submission Field:\s+(?<text>.*)");

/// The parts of an entry's name.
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

/// What a receipt says of who sent it.
struct Sender<'a> {
    /// The part of the stem before the user, such as `HW_1_`.
    assignment: &'a str,
    full_name: String,
}

fn claims(download: &Download<'_>) -> Vec<Option<Claim>> {
    let receipts = receipts(download);
    let names: Vec<Name<'_>> = download.entries.iter().filter_map(|entry| Name::read(entry.top())).collect();
    let students = students(&names, &receipts, download);

    let claim = |entry: &Entry| {
        let name = Name::read(entry.top())?;
        let receipt = receipts.get(&(name.stem, name.time)).map_or("", String::as_str);
        let Some(file) = name.file else {
            let has_files = names.iter().any(|other| other.stem == name.stem && other.file.is_some());
            if !has_files && has_typed_text(receipt) {
                return Some(Claim::Stray("it was typed into Blackboard, not handed in as a file"));
            }
            return Some(Claim::Record);
        };

        let student = students.get(name.stem)?.clone();
        let file = original_name(receipt, entry.top()).unwrap_or(file);
        let placement = Placement {
            attempt: name.time.to_owned(),
            submitted: timestamp::moment(name.time),
            ..Placement::new(vec![student], Some(file), entry)
        };
        Some(placement.into())
    };
    download.entries.iter().map(claim).collect()
}

fn receipts<'a>(download: &'a Download<'_>) -> Receipts<'a> {
    let mut receipts = Receipts::new();
    for record in &download.records {
        if let Some(Name { stem, time, file: None }) = Name::read(&record.name) {
            receipts.insert((stem, time), record.text());
        }
    }
    receipts
}

/// The student of each stem.
fn students<'a>(
    names: &[Name<'a>],
    receipts: &Receipts<'a>,
    download: &Download<'_>,
) -> BTreeMap<&'a str, Student> {
    let senders = senders(receipts);
    let stems: BTreeSet<&str> = names.iter().map(|name| name.stem).collect();
    let shared = shared_start(&Vec::from_iter(stems.iter().copied()), '_');

    let mut students: BTreeMap<&str, Student> = BTreeMap::new();
    for stem in stems {
        let user = user_in(stem, &senders, shared, download);
        let full_name = senders.get(stem).map(|sender| sender.full_name.as_str());
        students
            .insert(stem, Student::on(Platform::Blackboard, user, None).known_as([user]).known_as(full_name));
    }
    students
}

/// The sender of each stem that has a receipt.
fn senders<'a>(receipts: &Receipts<'a>) -> BTreeMap<&'a str, Sender<'a>> {
    let mut senders: BTreeMap<&str, Sender<'_>> = BTreeMap::new();
    for (&(stem, _), text) in receipts {
        if let Some(parts) = captures(&SENDER, text)
            && let Some(assignment) = stem.strip_suffix(&parts["user"])
            && assignment.ends_with('_')
        {
            senders.insert(stem, Sender { assignment, full_name: parts["name"].to_owned() });
        }
    }
    senders
}

/// In `HW_1_a_kim` the user may be `kim` or `a_kim`. All stems of the download start with `shared`.
fn user_in<'a>(
    stem: &'a str,
    senders: &BTreeMap<&str, Sender<'_>>,
    shared: Option<&str>,
    download: &Download<'_>,
) -> &'a str {
    // The best witness is the student's own receipt, and then anyone else's.
    for sender in senders.get(stem).into_iter().chain(senders.values()) {
        if let Some(user) = stem.strip_prefix(sender.assignment) {
            return user;
        }
    }
    // The next is the gradebook, as long as what it leaves for the assignment is common to all.
    if let Some(user) = download.known_ending(stem, '_')
        && shared.is_none_or(|shared| stem.len() - user.len() <= shared.len())
    {
        return user;
    }
    if let Some(user) = shared.and_then(|shared| stem.strip_prefix(shared)) {
        return user;
    }
    stem.rsplit('_').next().unwrap_or(stem)
}

fn has_typed_text(receipt: &str) -> bool {
    let Some(parts) = captures(&TYPED, receipt) else { return false };
    let text = &parts["text"];
    // Where nothing was typed there is a sentence that says so, or the next heading follows at once.
    !text.is_empty() && !text.starts_with("There is no student") && !text.starts_with("Comments:")
}

/// Blackboard garbles unusual names. Its receipt has the original on the line before the `stored` one.
fn original_name<'r>(receipt: &'r str, stored: &str) -> Option<&'r str> {
    let values: Vec<&str> =
        receipt.lines().map(|line| line.split_once(": ").map_or("", |(_, value)| value.trim())).collect();
    let stored_at = values.iter().rposition(|value| *value == stored)?;
    let original = *values[..stored_at].last()?;

    // A student's comments are in the receipt too, so this may be anything.
    let is_file_name = !matches!(original, "" | "." | "..") && !original.contains(['/', '\\', ':']);
    is_file_name.then_some(original)
}
