//! What a sheet says of when each student handed in.

use super::Sheet;
use super::table::cell;
use crate::intake::{Platform, Student, clock};
use crate::moment::Moment;

/// How a part of Moodle's status ends if the work is late.
const LATE: &[&str] = &[" late", " zu spät", " später", " verspätet"];
/// What it has in it if the student has been given more time.
const EXTENDED: &[&str] = &["extension", "verläng", "erweiter", "延長"];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Receipt {
    pub(crate) submitted: Option<Moment>,
    pub(crate) late: bool,
}

impl Sheet {
    /// Empty for work that was handed in on another platform, or if a group's rows disagree.
    pub(crate) fn receipt(&self, student: &Student) -> Receipt {
        let is_from_here = student.platform.is_none_or(|platform| platform == self.layout.platform);
        let people = self.roster.find(student).filter(|_| is_from_here).map(|found| found.people);
        let mut receipts = people.into_iter().flatten().map(|person| self.receipt_in(person.row));
        let first = receipts.next().unwrap_or_default();
        if receipts.all(|other| other == first) { first } else { Receipt::default() }
    }

    /// The rows whose time is there but is not used, and why.
    pub(super) fn remarks_on_times(&self) -> Vec<String> {
        let (mut unread, mut extended): (Vec<&str>, Vec<&str>) = Default::default();
        for person in &self.roster.people {
            match self.time_in(person.row) {
                "" | "-" => {}
                _ if self.has_extension(person.row) => extended.push(&person.label),
                time => unread.extend(clock::moment(time).is_none().then_some(time)),
            }
        }
        let unread = unread.first().map(|time| {
            format!("the gradebook has times such as `{time}`, which cannot be read without doubt and were not used")
        });
        let extended = (!extended.is_empty()).then(|| {
            format!(
                "the times in these rows were not used, as they have an extension: {}",
                extended.join("; ")
            )
        });
        unread.into_iter().chain(extended).collect()
    }

    fn receipt_in(&self, row: usize) -> Receipt {
        let late = match self.layout.platform {
            Platform::Moodle => self
                .status(row)
                .split(" - ")
                .any(|part| LATE.iter().any(|word| part.trim_end().ends_with(word))),
            _ => self.field(row, "lateness (h:m:s)").contains(|c| ('1'..='9').contains(&c)),
        };
        Receipt { submitted: clock::moment(self.time_in(row)).filter(|_| !self.has_extension(row)), late }
    }

    fn status(&self, row: usize) -> String {
        ["status", "ステータス"].map(|name| self.field(row, name)).concat().to_lowercase()
    }

    /// Against the class's deadline, such a student's time would look late.
    fn has_extension(&self, row: usize) -> bool {
        EXTENDED.iter().any(|word| self.status(row).contains(word))
    }

    fn time_in(&self, row: usize) -> &str {
        match self.layout.platform {
            Platform::Gradescope => self.field(row, "submission time"),
            Platform::Moodle => self.moodle_time_column().map_or("", |column| cell(&self.rows[row], column)),
            _ => "",
        }
    }

    /// In any language, "Last modified (submission)" comes before "Last modified (grade)".
    fn moodle_time_column(&self) -> Option<usize> {
        let start = |column: usize| Some(self.header.get(column)?.split_once('(')?.0);
        let is_known = |column: usize| {
            ["(submission)", "(abgabe)", "(提出)"].iter().any(|end| self.header[column].ends_with(end))
        };
        let has_twin = |column: usize| {
            start(column).is_some()
                && (column + 1..self.header.len()).any(|later| start(later) == start(column))
        };
        (self.column + 1..self.header.len()).find(|&column| is_known(column) || has_twin(column))
    }
}
