//! The names that Canvas gives to the files of a download.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use super::names::Student;

static UPLOAD: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"^(?<name>.+?)_(?<late>LATE_)?(?<id>\d+)_(?<attachment>\d+)_(?<file>.+)$").ok()
});
/// Canvas takes `_1_` out of a name, but leaves the `_1` at the end of `team_1`.
static NUMBERED_NAME: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"^(?<name>.+?_\d+)_(?<id>\d+)_(?<attachment>\d+)_(?<file>.+)$").ok());
static ANONYMOUS: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"^(?<late>LATE_)?(?<name>anon_[A-Za-z0-9]{5})_(?<attachment>\d+)_(?<file>.+)$").ok()
});
static QUIZ: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"^(?<name>\D+?)_?(?<id>\d+)_question_\d+_(?<attachment>\d+)_(?<file>.+)$").ok()
});
static TYPED: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"(_\d+|anon_[A-Za-z0-9]{5})_(text|link)\.html$").ok());
/// Canvas puts `-1`, and in the end a UUID, before an extension of a file that is handed in again, or at its end.
static RESUBMITTED: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"-(?:\d{1,2}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(\.|$)").ok());

/// What a name says.
pub(super) struct Upload {
    pub(super) student: Student,
    pub(super) late: bool,
    /// It grows with the time of the upload.
    pub(super) attachment: u64,
    pub(super) file: String,
}

/// Whether it names what was typed into Canvas, or a link.
pub(super) fn is_typed(name: &str) -> bool {
    TYPED.as_ref().is_some_and(|regex| regex.is_match(name))
}

/// The students who are certainly in a download.
pub(super) struct Known<'a> {
    /// From the gradebook.
    ids: &'a BTreeSet<String>,
    /// From the names that have one reading.
    students: BTreeSet<Student>,
}

impl<'a> Known<'a> {
    pub(super) fn new(names: &[&str], ids: &'a BTreeSet<String>) -> Known<'a> {
        let certain =
            names.iter().filter_map(|name| Upload::readings(name)).filter(|(_, other)| other.is_none());
        Known { ids, students: certain.map(|(upload, _)| upload.student).collect() }
    }

    fn has(&self, student: &Student) -> bool {
        self.students.contains(student) || student.id.as_ref().is_some_and(|id| self.ids.contains(id))
    }
}

impl Upload {
    /// Reads a name. What is `known` settles one that can be read in two ways.
    pub(super) fn named(name: &str, known: Option<&Known<'_>>) -> Option<Upload> {
        let (plain, numbered) = Upload::readings(name)?;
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
    fn readings(name: &str) -> Option<(Upload, Option<Upload>)> {
        let read = |regex: &LazyLock<Option<Regex>>| regex.as_ref()?.captures(name).map(Upload::of);
        let plain = read(&ANONYMOUS).or_else(|| read(&QUIZ)).or_else(|| read(&UPLOAD))?;
        let numbered = read(&NUMBERED_NAME)
            .filter(|other| other.student.id == Some(plain.attachment.to_string()) && !plain.late);
        Some((plain, numbered))
    }

    fn of(parts: Captures<'_>) -> Upload {
        Upload {
            student: Student {
                name: parts["name"].to_owned(),
                id: parts.name("id").map(|id| id.as_str().to_owned()),
                aliases: Vec::new(),
            },
            late: parts.name("late").is_some(),
            attachment: parts["attachment"].parse().unwrap_or(0),
            file: parts["file"].to_owned(),
        }
    }

    /// The file's name without what Canvas adds to a second upload.
    pub(super) fn restored_name(&self) -> String {
        RESUBMITTED.as_ref().map_or(self.file.clone(), |regex| regex.replace(&self.file, "$1").into_owned())
    }
}
