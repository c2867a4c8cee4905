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

/// The submission, `submitters`, one of those, and a field. Earlier attempts lie deeper.
const DEPTH_OF_NAMES: usize = 4;

pub(super) const READER: Reader = Reader {
    // Students call folders `submission_1` too, so only the metadata shows an export.
    owner: |entry| (entry.top() == METADATA).then(String::new),
    is_unmistakable: true,
    is_record: |name| name == METADATA,
    claims,
};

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
    let unlisted = Submission::default();
    let claim = |entry: &Entry| {
        let top = entry.top();
        let is_numbered = !entry.is_loose() && top.starts_with("submission_");
        let submission = submissions.get(top).or(is_numbered.then_some(&unlisted))?;
        let owners: Vec<Student> = submission.submitters.values().filter_map(student).collect();
        let mut placement = Placement::new(owners, entry.is_loose().then_some(top), entry);
        if placement.owners.is_empty() {
            placement.owners.push(Student::on(Platform::Gradescope, top, None));
            placement.note = Some(format!("`{METADATA}` does not say whose this is, or cannot be read."));
        } else if placement.owners.len() < submission.submitters.len() {
            placement.note =
                Some(format!("`{METADATA}` has a further member of this group, who has no name."));
        }
        Some(Placement { attempt: top.to_owned(), submitted: submission.created, ..placement }.into())
    };
    download.entries.iter().map(claim).collect()
}

fn student(fields: &BTreeMap<String, String>) -> Option<Student> {
    let field = |name: &str| {
        fields.get(name).map(|value| value.trim()).filter(|value| !["", "~", "null"].contains(value))
    };
    let (sid, email) = (field("sid"), field("email"));
    let number = sid.filter(|sid| sid.chars().all(char::is_alphanumeric));
    let student = Student::on(Platform::Gradescope, field("name").or(email).or(sid)?, number);
    Some(student.known_as(sid.into_iter().chain(email)))
}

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
