//! What a sheet says of when each student handed in.

use chrono::TimeDelta;

use super::Sheet;
use super::spelling::key;
use super::table::cell;
use crate::lazy_regex::{LazyRegex, captures, lazy_regex};
use crate::moment::{Lateness, Receipt};
use crate::student::{Platform, Student};
use crate::timestamp;

/// What Moodle calls the column that says whether work is late.
const STATUS: &[&str] = &["status", "statut", "estado", "stato", "ステータス"];
/// How a part of that status ends if the work is late.
const LATE: &[&str] = &[" late", " zu spät", " später", " verspätet"];
/// What it has in it if the student has been given more time.
const EXTENDED: &[&str] = &["extension", "verläng", "erweiter", "延長"];

/// How the words for Moodle's units of time start, in English and German, each with its seconds. The largest is first.
const UNITS: [(&[&str], i64); 4] =
    [(&["day", "tag"], 86_400), (&["hour", "stunde"], 3_600), (&["min"], 60), (&["sec", "sek"], 1)];

static HOURS_MINUTES_SECONDS: LazyRegex = lazy_regex!(r"^(\d{1,6}):(\d\d):(\d\d)$");

impl Sheet {
    /// Empty for work that was handed in on another platform, if the sheet is about another `attempt`, or if a
    /// group's rows disagree.
    pub(crate) fn receipt(&self, student: &Student, attempt: &str) -> Receipt {
        let is_from_here = student.platform.is_none_or(|platform| platform == self.layout.platform);
        let people = self.roster.find(student).filter(|_| is_from_here).map(|found| found.people);
        let rows = people.into_iter().flatten().map(|person| person.row);
        let mut receipts = rows.filter(|&row| self.is_about(row, attempt)).map(|row| self.receipt_in(row));
        let first = receipts.next().unwrap_or_default();
        if receipts.all(|other| other == first) { first } else { Receipt::default() }
    }

    /// A student may have handed in again between the two downloads.
    fn is_about(&self, row: usize, attempt: &str) -> bool {
        let listed = self.field(row, "submission id");
        listed.is_empty()
            || attempt.strip_prefix("submission_").is_none_or(|number| key(number) == key(listed))
    }

    /// The rows whose time is there but is not used, and why.
    pub(super) fn remarks_on_times(&self) -> Vec<String> {
        let (mut unread, mut extended): (Vec<&str>, Vec<&str>) = Default::default();
        for person in &self.roster.people {
            match self.time_in(person.row) {
                "" | "-" => {}
                _ if self.has_extension(person.row) => extended.push(&person.label),
                time => unread.extend(timestamp::moment(time).is_none().then_some(time)),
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
        let lateness = match self.layout.platform {
            Platform::Moodle => moodle_lateness(&self.status(row)),
            Platform::Gradescope => gradescope_lateness(self.field(row, "lateness (h:m:s)")),
            _ => Lateness::Unknown,
        };
        Receipt {
            submitted: timestamp::moment(self.time_in(row)).filter(|_| !self.has_extension(row)),
            lateness,
        }
    }

    fn status(&self, row: usize) -> String {
        STATUS.iter().map(|name| self.field(row, name)).collect::<String>().to_lowercase()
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

fn gradescope_lateness(text: &str) -> Lateness {
    match captures(&HOURS_MINUTES_SECONDS, text) {
        Some(parts) => {
            let number = |index: usize| parts[index].parse::<i64>().unwrap_or(0);
            Lateness::after(TimeDelta::seconds(3_600 * number(1) + 60 * number(2) + number(3)))
        }
        None if text.contains(|c| ('1'..='9').contains(&c)) => Lateness::Late,
        None if text.contains('0') => Lateness::OnTime,
        None => Lateness::Unknown,
    }
}

/// From a status such as "submitted for grading - 2 days 3 hours late".
fn moodle_lateness(status: &str) -> Lateness {
    let is_late = |part: &&str| LATE.iter().any(|word| part.trim_end().ends_with(word));
    match status.split(" - ").find(is_late) {
        Some(part) => longest_delay(part).map_or(Lateness::Late, Lateness::LateBy),
        // In any language, the status of late work says by how much.
        None if !status.is_empty() && !status.contains(char::is_numeric) => Lateness::OnTime,
        None => Lateness::Unknown,
    }
}

/// Moodle gives two units and drops the rest, so "2 days 3 hours" is anything short of 2 days and 4 hours.
fn longest_delay(text: &str) -> Option<TimeDelta> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut seconds: i64 = 0;
    let mut largest_unit: Option<usize> = None;
    for pair in words.windows(2) {
        let Ok(amount) = pair[0].parse::<u16>() else { continue };
        let unit =
            UNITS.iter().position(|(starts, _)| starts.iter().any(|start| pair[1].starts_with(start)))?;
        seconds += i64::from(amount) * UNITS[unit].1;
        largest_unit.get_or_insert(unit);
    }
    let dropped = UNITS.get(largest_unit? + 1).map_or(0, |(_, second_unit)| second_unit - 1);
    TimeDelta::try_seconds(seconds + dropped)
}
