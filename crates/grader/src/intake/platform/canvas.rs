//! Canvas: files called `<name>_[LATE_]<user>_<attachment>_<file>`, all from each student's current submission.
//!
//! Canvas changes the file's own name too: `hw.py` becomes `hw-1.py` when it is handed in again. That is undone here.

use std::collections::BTreeSet;

use regex_lite::Captures;

use super::claim::{Claim, Placement, UNNUMBERED};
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
        let student = Readings::of(entry)?.likelier(&Known::default()).student;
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
/// Under anonymous grading there is a code in place of the name and the user.
static ANONYMOUS: LazyRegex =
    lazy_regex!(r"^(?<late>LATE_)?(?<name>anon_[A-Za-z0-9]{5})_(?<attachment>\d+)_(?<file>.+)$");
/// A file that answers a question of a quiz.
static QUIZ: LazyRegex =
    lazy_regex!(r"^(?<name>\D+?)_?(?<id>\d+)_question_\d+_(?<attachment>\d+)_(?<file>.+)$");
/// An answer that was typed into the web page, or given as a link.
static TYPED: LazyRegex = lazy_regex!(r"(_\d+|anon_[A-Za-z0-9]{5})_(text|link)\.html$");

/// Classes have fewer than a hundred groups, while Canvas's numbers for users are mostly longer.
const MOST_DIGITS_OF_GROUP: usize = 2;

fn claims(download: &Download<'_>) -> Vec<Option<Claim>> {
    let known = Known::new(download);
    let mut uploads: Vec<Option<Upload>> =
        download.entries.iter().map(|entry| Some(Readings::of(entry)?.likelier(&known))).collect();
    if only_resemble_uploads(&uploads, download.recipe) {
        uploads.fill_with(|| None);
    }

    let claim = |(entry, upload): (&Entry, &Option<Upload>)| {
        if entry.is_loose() && captures(&TYPED, entry.top()).is_some() {
            return Some(Claim::Stray("it was typed into Canvas, or is a link, and not handed in as a file"));
        }
        Some(upload.as_ref()?.placement(&uploads, download.recipe).into())
    };
    download.entries.iter().zip(&uploads).map(claim).collect()
}

/// `hw_2_1_a.zip` and `hw_2_1_b.zip` are not from Canvas, which would have given each upload its own number.
fn only_resemble_uploads(uploads: &[Option<Upload>], recipe: &Recipe) -> bool {
    let whole_works: Vec<&Upload> =
        uploads.iter().flatten().filter(|upload| upload.is_archive || recipe.is_text).collect();
    let [first, _, ..] = whole_works.as_slice() else { return false };
    whole_works.iter().all(|other| other.student == first.student && other.attachment == first.attachment)
}

/// The students who are certainly in a download.
#[derive(Default)]
struct Known {
    /// From the gradebook.
    ids: BTreeSet<String>,
    /// From the names that can be read in only one way.
    students: BTreeSet<Student>,
}

impl Known {
    fn new(download: &Download<'_>) -> Known {
        let all = download.entries.iter().filter_map(Readings::of);
        let certain = all.filter(|readings| readings.shifted.is_none());
        Known {
            ids: download.sheet.map(Sheet::canvas_ids).unwrap_or_default(),
            students: certain.map(|readings| readings.plain.student).collect(),
        }
    }

    fn has(&self, student: &Student) -> bool {
        self.students.contains(student) || student.id.as_ref().is_some_and(|id| self.ids.contains(id))
    }
}

/// A name with three numbers in a row, such as `team_1_101_9001_run`, can be read in two ways.
struct Readings {
    /// `team`, who is user 1, has handed in `9001_run`.
    plain: Upload,
    /// `team_1`, who is user 101, has handed in `run`.
    shifted: Option<Upload>,
}

impl Readings {
    fn of(entry: &Entry) -> Option<Readings> {
        if !entry.is_loose() {
            return None;
        }
        let read = |regex: &LazyRegex| captures(regex, entry.top()).map(|parts| Upload::new(&parts, entry));
        let plain = read(&ANONYMOUS).or_else(|| read(&QUIZ)).or_else(|| read(&UPLOAD))?;
        let shifted = read(&NUMBERED_NAME)
            .filter(|shifted| shifted.student.id == Some(plain.attachment.to_string()) && !plain.is_late);
        Some(Readings { plain, shifted })
    }

    /// The one whose student is `known`, or else the one whose numbers are more plausible.
    fn likelier(self, known: &Known) -> Upload {
        let Readings { plain, shifted } = self;
        let Some(shifted) = shifted else { return plain };
        match (known.has(&plain.student), known.has(&shifted.student)) {
            (true, false) => plain,
            (false, true) => shifted,
            _ => {
                let may_be_group =
                    plain.student.id.as_ref().is_some_and(|id| id.len() <= MOST_DIGITS_OF_GROUP);
                // There are more uploads than users, so the upload has the greater number.
                if may_be_group && shifted.attachment > plain.attachment { shifted } else { plain }
            }
        }
    }
}

/// What the name of one file says.
struct Upload {
    student: Student,
    is_late: bool,
    /// Canvas's number for the file, which grows with the time of the upload.
    attachment: u64,
    file: String,
    is_archive: bool,
}

/// What to call an upload in the student's folder.
struct Naming {
    name: String,
    /// What to say, if that is a guess.
    note: Option<String>,
}

impl Upload {
    fn new(parts: &Captures<'_>, entry: &Entry) -> Upload {
        let id = parts.name("id").map(|id| id.as_str());
        Upload {
            student: Student::on(Platform::Canvas, &parts["name"], id),
            is_late: parts.name("late").is_some(),
            attachment: parts["attachment"].parse().unwrap_or(UNNUMBERED),
            file: parts["file"].to_owned(),
            is_archive: entry.is_archive(),
        }
    }

    /// Whether it is a source file of an interpreter. Those are found by name, while texts are all marked and
    /// archives all opened.
    fn is_source(&self, recipe: &Recipe) -> bool {
        !recipe.is_text && !self.is_archive
    }

    fn placement(&self, all: &[Option<Upload>], recipe: &Recipe) -> Placement {
        let Naming { name, note } = self.naming(all, recipe);
        // If the `-1` was the student's own after all, one of their scripts could want the file by that name.
        let was_restored = name != self.file && name == without_upload_number(&self.file);
        let keeps_both = was_restored && self.is_source(recipe) && recipe.main.is_none();
        Placement {
            owners: vec![self.student.clone()],
            lateness: if self.is_late { Lateness::Late } else { Lateness::OnTime },
            path: vec![name],
            upload: self.attachment,
            second_name: keeps_both.then(|| self.file.clone()),
            note,
            ..Placement::default()
        }
    }

    /// The `-1` in `hw-1.py` is Canvas's if the file was handed in again, but it may be the student's own.
    fn naming(&self, all: &[Option<Upload>], recipe: &Recipe) -> Naming {
        let file = &self.file;
        let restored = without_upload_number(file);
        let is_asked_for =
            |file: &str| recipe.expect.iter().any(|pattern| pattern.text().eq_ignore_ascii_case(file));

        // The student's other files that would be restored to the same name.
        let rivals: Vec<&Upload> = (all.iter().flatten())
            .filter(|other| other.student == self.student && other.file != *file)
            .filter(|other| without_upload_number(&other.file) == restored)
            .collect();
        let is_last = rivals.iter().all(|rival| (rival.attachment, &rival.file) < (self.attachment, file));
        // Whether these files are versions of one that the recipe expects, so that the last should get its name.
        let are_versions = self.is_source(recipe)
            && recipe.expects(&restored)
            && !rivals.iter().any(|rival| rival.file != restored && is_asked_for(&rival.file));

        let has_number = *file != restored;
        if has_number && !is_asked_for(file) {
            if rivals.is_empty() {
                return Naming { name: restored, note: None };
            }
            if are_versions && is_last {
                let note =
                    format!("Of several files like `{restored}`, the last, `{file}`, was taken for it.");
                return Naming { name: restored, note: Some(note) };
            }
        }
        if !has_number && !is_last {
            if are_versions {
                // It makes way for the later file, but is kept, since that may turn out to be something else.
                return Naming { name: numbered(file, 0), note: None };
            }
            if self.is_source(recipe) {
                let note = format!("`{file}` was used, though a later file is named like it.");
                return Naming { name: restored, note: Some(note) };
            }
        }
        Naming { name: file.clone(), note: None }
    }
}
