//! Gradescope: a folder `submission_<number>` each, and `submission_metadata.yml`, which says whose they are.

use std::collections::BTreeMap;

use super::claim::{Claim, Placement};
use super::reader::Reader;
use super::yaml::{self, Step};
use crate::intake::download::{Download, Entry};
use crate::moment::Moment;
use crate::student::{Platform, Student};
use crate::timestamp;

const METADATA: &str = "submission_metadata.yml";

/// A name is four steps deep: the submission, `submitters`, one of those, and `name`. Earlier attempts lie deeper.
const DEPTH_OF_NAMES: usize = 4;

pub(super) const READER: Reader = Reader {
    // Students call folders `submission_1` too, so only the metadata shows an export.
    owner: |entry| (entry.top() == METADATA).then(String::new),
    is_unmistakable: true,
    is_record: |name| name == METADATA,
    claims,
};

/// What the metadata says of one submission.
#[derive(Default)]
struct Submission {
    /// The fields of each submitter, by position.
    submitters: BTreeMap<usize, BTreeMap<String, String>>,
    created: Option<Moment>,
}

fn claims(download: &Download<'_>) -> Vec<Option<Claim>> {
    let Some(metadata) = download.records.iter().find(|record| record.name == METADATA) else {
        return Vec::new();
    };
    let submissions = submissions(&metadata.text());

    let claim = |entry: &Entry| match submissions.get(entry.top()) {
        Some(submission) => Some(placement(entry, submission).into()),
        None if !entry.is_loose() && entry.top().starts_with("submission_") => {
            Some(placement(entry, &Submission::default()).into())
        }
        None => None,
    };
    download.entries.iter().map(claim).collect()
}

fn placement(entry: &Entry, submission: &Submission) -> Placement {
    let top = entry.top();
    let mut owners: Vec<Student> = submission.submitters.values().filter_map(student).collect();
    let mut note: Option<String> = None;
    if owners.is_empty() {
        owners.push(Student::on(Platform::Gradescope, top, None));
        note = Some(format!("`{METADATA}` does not say whose this is, or cannot be read."));
    } else if owners.len() < submission.submitters.len() {
        note = Some(format!("`{METADATA}` has a further member of this group, who has no name."));
    }

    // A submission that is one PDF comes as a file, and not as a folder.
    let file = if entry.is_loose() { Some(top) } else { None };
    Placement {
        attempt: top.to_owned(),
        submitted: submission.created,
        note,
        ..Placement::new(owners, file, entry)
    }
}

/// None for a submitter who has no name, address or number.
fn student(fields: &BTreeMap<String, String>) -> Option<Student> {
    let field = |name: &str| {
        let value = fields.get(name)?.trim();
        let is_null = matches!(value, "" | "~" | "null");
        if is_null { None } else { Some(value) }
    };
    let sid = field("sid");
    let email = field("email");
    let name = field("name").or(email).or(sid)?;
    let id = sid.filter(|sid| sid.chars().all(char::is_alphanumeric));
    Some(Student::on(Platform::Gradescope, name, id).known_as(sid).known_as(email))
}

/// Each by the name of its folder.
fn submissions(text: &str) -> BTreeMap<String, Submission> {
    let mut submissions: BTreeMap<String, Submission> = BTreeMap::new();
    yaml::for_each_value(text, DEPTH_OF_NAMES, &mut |path, value| match path {
        [Step::Key(Some(folder)), Step::Key(Some(key))] if key == "created_at" => {
            submissions.entry(folder.clone()).or_default().created = timestamp::moment(value);
        }
        [Step::Key(Some(folder)), Step::Key(Some(key)), Step::Item(position), Step::Key(Some(field))]
            if key == "submitters" =>
        {
            let submitters = &mut submissions.entry(folder.clone()).or_default().submitters;
            submitters.entry(*position).or_default().insert(field.clone(), value.to_owned());
        }
        _ => {}
    });
    submissions
}
