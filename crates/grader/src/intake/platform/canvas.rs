//! Canvas: files called `<name>_[LATE_]<user>_<attachment>_<file>`, all from each student's current submission.

use std::collections::BTreeSet;

use regex_lite::Captures;

use super::claim::{Claim, Placement};
use super::reader::Reader;
use crate::assignment::file::Recipe;
use crate::intake::download::{Download, Entry};
use crate::intake::names::{numbered, without_upload_number};
use crate::lazy_regex::{LazyRegex, captures, lazy_regex};
use crate::moment::Lateness;
use crate::sheet::Sheet;
use crate::student::{Platform, Student};

pub(super) const READER: Reader = Reader {
    owner: |entry| {
        let student = Upload::of(entry, None)?.student;
        student.id.or(Some(student.name))
    },
    is_unmistakable: false,
    is_record: |_| false,
    claims,
};

static UPLOAD: LazyRegex =
    lazy_regex!(r"^(?<name>.+?)_(?<late>LATE_)?(?<id>\d+)_(?<attachment>\d+)_(?<file>.+)$");
/// Canvas takes `_1_` out of a name, but leaves the `_1` at the end of `team_1`.
static NUMBERED_NAME: LazyRegex =
    lazy_regex!(r"^(?<name>.+?_\d+)_(?<id>\d+)_(?<attachment>\d+)_(?<file>.+)$");
static ANONYMOUS: LazyRegex =
    lazy_regex!(r"^(?<late>LATE_)?(?<name>anon_[A-Za-z0-9]{5})_(?<attachment>\d+)_(?<file>.+)$");
static QUIZ: LazyRegex =
    lazy_regex!(r"^(?<name>\D+?)_?(?<id>\d+)_question_\d+_(?<attachment>\d+)_(?<file>.+)$");
static TYPED: LazyRegex = lazy_regex!(r"(_\d+|anon_[A-Za-z0-9]{5})_(text|link)\.html$");

fn claims(download: &Download<'_>) -> Vec<Option<Claim>> {
    let known = Known::new(download);
    let mut uploads: Vec<Option<Upload>> =
        download.entries.iter().map(|entry| Upload::of(entry, Some(&known))).collect();
    // `hw_2_1_a.zip` and `hw_2_1_b.zip` are two students': Canvas gives each upload its own number.
    let whole_works = uploads.iter().flatten().filter(|upload| upload.is_archive || download.recipe.is_text);
    let numbers: Vec<(&Student, u64)> =
        whole_works.map(|upload| (&upload.student, upload.attachment)).collect();
    if numbers.len() > 1 && numbers.iter().all(|number| *number == numbers[0]) {
        uploads.fill_with(|| None);
    }
    let claim = |(entry, upload): (&Entry, &Option<Upload>)| {
        if entry.is_loose() && captures(&TYPED, entry.top()).is_some() {
            return Some(Claim::Stray("it was typed into Canvas, or is a link, and not handed in as a file"));
        }
        Some(upload.as_ref()?.placement(uploads.iter().flatten(), download.recipe).into())
    };
    download.entries.iter().zip(&uploads).map(claim).collect()
}

/// The students who are certainly in a download.
struct Known {
    /// From the gradebook.
    ids: BTreeSet<String>,
    /// From the names that have one reading.
    students: BTreeSet<Student>,
}

impl Known {
    fn new(download: &Download<'_>) -> Known {
        let certain =
            download.entries.iter().filter_map(Upload::readings).filter(|(_, other)| other.is_none());
        let students = certain.map(|(upload, _)| upload.student).collect();
        Known { ids: download.sheet.map(Sheet::canvas_ids).unwrap_or_default(), students }
    }

    fn has(&self, student: &Student) -> bool {
        self.students.contains(student) || student.id.as_ref().is_some_and(|id| self.ids.contains(id))
    }
}

/// What a name says.
struct Upload {
    student: Student,
    late: bool,
    /// It grows with the time of the upload.
    attachment: u64,
    file: String,
    is_archive: bool,
}

impl Upload {
    /// What is `known` settles a name that can be read in two ways.
    fn of(entry: &Entry, known: Option<&Known>) -> Option<Upload> {
        let (plain, numbered) = Upload::readings(entry)?;
        let Some(numbered) = numbered else { return Some(plain) };
        let is_numbered =
            match [&plain, &numbered].map(|upload| known.is_some_and(|known| known.has(&upload.student))) {
                [true, false] => false,
                [false, true] => true,
                // Groups have small numbers, and there are more uploads than users.
                _ => {
                    plain.student.id.as_ref().is_some_and(|id| id.len() <= 2)
                        && numbered.attachment > plain.attachment
                }
            };
        Some(if is_numbered { numbered } else { plain })
    }

    /// The plain reading, and the one that moves each of three adjacent numbers one place on.
    fn readings(entry: &Entry) -> Option<(Upload, Option<Upload>)> {
        let name = entry.is_loose().then(|| entry.top())?;
        let upload = |parts: Captures<'_>| Upload {
            student: Student::on(Platform::Canvas, &parts["name"], parts.name("id").map(|id| id.as_str())),
            late: parts.name("late").is_some(),
            attachment: parts["attachment"].parse().unwrap_or(0),
            file: parts["file"].to_owned(),
            is_archive: entry.is_archive(),
        };
        let read = |regex: &LazyRegex| captures(regex, name).map(upload);
        let plain = read(&ANONYMOUS).or_else(|| read(&QUIZ)).or_else(|| read(&UPLOAD))?;
        let numbered = read(&NUMBERED_NAME)
            .filter(|other| other.student.id == Some(plain.attachment.to_string()) && !plain.late);
        Some((plain, numbered))
    }

    /// The `-1` in `hw-1.py` is Canvas's if the file was handed in again, but it may be the student's own.
    fn placement<'u>(&self, all: impl Iterator<Item = &'u Upload>, recipe: &Recipe) -> Placement {
        let restored = without_upload_number(&self.file);
        let rivals: Vec<&Upload> = all
            .filter(|other| other.student == self.student && other.file != self.file)
            .filter(|other| without_upload_number(&other.file) == restored)
            .collect();
        let is_asked_for =
            |file: &str| recipe.expect.iter().any(|pattern| pattern.text().eq_ignore_ascii_case(file));
        // Texts are all marked and archives all opened, but only one file can be the interpreter.
        let is_source = !(recipe.is_text || self.is_archive);
        let vies = is_source
            && recipe.expects(&restored)
            && !rivals.iter().any(|rival| rival.file != restored && is_asked_for(&rival.file));
        let is_last =
            rivals.iter().all(|rival| (rival.attachment, &rival.file) < (self.attachment, &self.file));
        let (name, note) = match (self.file == restored, vies, is_last) {
            (false, ..) if is_asked_for(&self.file) => (self.file.clone(), None),
            (false, ..) if rivals.is_empty() => (restored, None),
            (false, true, true) => {
                let note = format!(
                    "Of several files like `{restored}`, the last, `{}`, was taken for it.",
                    self.file
                );
                (restored, Some(note))
            }
            // It is kept, since the later file may turn out to be something else.
            (true, true, false) => (numbered(&self.file, 0), None),
            (true, false, false) if is_source => {
                (restored, Some(format!("`{}` was used, though a later file is named like it.", self.file)))
            }
            _ => (self.file.clone(), None),
        };
        // A file that the assignment names is found by its restored name, but a script could want the other.
        let wants_both = is_source && recipe.main.is_none() && name == without_upload_number(&self.file);
        Placement {
            owners: vec![self.student.clone()],
            lateness: if self.late { Lateness::Late } else { Lateness::OnTime },
            second_name: (wants_both && name != self.file).then(|| self.file.clone()),
            path: vec![name],
            upload: self.attachment,
            note,
            ..Placement::default()
        }
    }
}
