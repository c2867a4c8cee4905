//! What a sheet says of when each student handed in. Moodle's download has no times, so they come only from here.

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
/// What that status has in it if the student has been given more time.
const EXTENDED: &[&str] = &["extension", "verläng", "erweiter", "延長"];
/// How Moodle's heading for the time of a submission ends, in the languages that were checked.
const SUBMISSION: &[&str] = &["(submission)", "(abgabe)", "(提出)"];

const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

/// A unit of time in a status.
struct Unit {
    /// How the word for it starts, in English and German.
    starts: &'static [&'static str],
    seconds: i64,
    /// The seconds of the next smaller unit.
    next_smaller: i64,
}

const UNITS: [Unit; 4] = [
    Unit { starts: &["day", "tag"], seconds: DAY, next_smaller: HOUR },
    Unit { starts: &["hour", "stunde"], seconds: HOUR, next_smaller: MINUTE },
    Unit { starts: &["min"], seconds: MINUTE, next_smaller: 1 },
    Unit { starts: &["sec", "sek"], seconds: 1, next_smaller: 1 },
];

static DURATION: LazyRegex = lazy_regex!(r"^(?<hours>\d{1,6}):(?<minutes>\d\d):(?<seconds>\d\d)$");

impl Sheet {
    /// Empty for work that was handed in on another platform, if the sheet is about another `attempt`, or if a
    /// group's rows disagree.
    pub(crate) fn receipt(&self, student: &Student, attempt: &str) -> Receipt {
        if student.platform.is_some_and(|platform| platform != self.layout.platform) {
            return Receipt::default();
        }
        let Some(found) = self.roster.find(student) else { return Receipt::default() };

        let rows = found.people.iter().map(|person| person.row);
        let mut receipts = rows.filter(|&row| self.is_about(row, attempt)).map(|row| self.receipt_in(row));
        let first = receipts.next().unwrap_or_default();
        if receipts.all(|other| other == first) { first } else { Receipt::default() }
    }

    /// Whether a row of Gradescope's is about this `attempt`. A student may have handed in again between the
    /// download of the work and that of the sheet.
    fn is_about(&self, row: usize, attempt: &str) -> bool {
        let listed = self.field(row, "submission id");
        listed.is_empty()
            || attempt.strip_prefix("submission_").is_none_or(|number| key(number) == key(listed))
    }

    /// The rows whose time is there but is not used, and why.
    pub(super) fn remarks_on_times(&self) -> Vec<String> {
        let mut first_unread: Option<&str> = None;
        let mut extended: Vec<&str> = Vec::new();
        for person in &self.roster.people {
            let time = self.time_in(person.row);
            if matches!(time, "" | "-") {
                continue;
            }
            if self.has_extension(person.row) {
                extended.push(&person.label);
            } else if first_unread.is_none() && timestamp::moment(time).is_none() {
                first_unread = Some(time);
            }
        }

        let mut remarks: Vec<String> = Vec::new();
        if let Some(time) = first_unread {
            remarks.push(format!(
                "the gradebook has times such as `{time}`, which cannot be read without doubt and were not used"
            ));
        }
        if !extended.is_empty() {
            let rows = extended.join("; ");
            remarks.push(format!("the times in these rows were not used, as they have an extension: {rows}"));
        }
        remarks
    }

    fn receipt_in(&self, row: usize) -> Receipt {
        let lateness = match self.layout.platform {
            Platform::Moodle => moodle_lateness(&self.status(row)),
            Platform::Gradescope => gradescope_lateness(self.field(row, "lateness (h:m:s)")),
            _ => Lateness::Unknown,
        };
        // Against the class's deadline, the time of a student with an extension would look late.
        let submitted = if self.has_extension(row) { None } else { timestamp::moment(self.time_in(row)) };
        Receipt { submitted, lateness }
    }

    fn status(&self, row: usize) -> String {
        STATUS.iter().map(|name| self.field(row, name)).collect::<String>().to_lowercase()
    }

    fn has_extension(&self, row: usize) -> bool {
        let status = self.status(row);
        EXTENDED.iter().any(|word| status.contains(word))
    }

    fn time_in(&self, row: usize) -> &str {
        match self.layout.platform {
            Platform::Gradescope => self.field(row, "submission time"),
            Platform::Moodle => self.moodle_time_column().map_or("", |column| cell(&self.rows[row], column)),
            _ => "",
        }
    }

    /// In any language, "Last modified (submission)" follows the marks, and has a twin "Last modified (grade)" after it.
    fn moodle_time_column(&self) -> Option<usize> {
        fn before_bracket(heading: &str) -> Option<&str> {
            heading.split_once('(').map(|(start, _)| start)
        }

        (self.column + 1..self.header.len()).find(|&column| {
            let heading = &self.header[column];
            let Some(start) = before_bracket(heading) else { return false };
            let has_twin = self.header[column + 1..].iter().any(|later| before_bracket(later) == Some(start));
            has_twin || SUBMISSION.iter().any(|end| heading.ends_with(end))
        })
    }
}

/// From a cell such as `01:00:01`. If a spreadsheet has rewritten it, all that can be told is whether it is zero.
fn gradescope_lateness(text: &str) -> Lateness {
    match captures(&DURATION, text) {
        Some(parts) => {
            let number = |name: &str| parts[name].parse::<i64>().unwrap_or(0);
            let seconds = number("hours") * HOUR + number("minutes") * MINUTE + number("seconds");
            Lateness::after(TimeDelta::seconds(seconds))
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
    let mut largest_unit: Option<&Unit> = None;
    for (word, next_word) in words.iter().zip(words.iter().skip(1)) {
        let Ok(amount) = word.parse::<u16>() else { continue };
        let unit = UNITS.iter().find(|unit| unit.starts.iter().any(|start| next_word.starts_with(start)))?;
        seconds += i64::from(amount) * unit.seconds;
        largest_unit.get_or_insert(unit);
    }
    let most_dropped = largest_unit?.next_smaller - 1;
    TimeDelta::try_seconds(seconds + most_dropped)
}

#[cfg(test)]
mod tests {
    use chrono::TimeDelta;

    use super::{Lateness, gradescope_lateness, moodle_lateness};

    fn late_by(seconds: i64) -> Lateness {
        Lateness::LateBy(TimeDelta::seconds(seconds))
    }

    #[test]
    fn a_delay_from_moodle_is_the_longest_that_its_words_allow() {
        assert_eq!(moodle_lateness("submitted - 2 days 3 hours late"), late_by((2 * 24 + 4) * 3600 - 1));
        assert_eq!(moodle_lateness("abgegeben - 1 stunde zu spät"), late_by(3600 + 59));
        assert_eq!(moodle_lateness("submitted - 5 mins 7 secs late"), late_by(307));
        assert_eq!(moodle_lateness("submitted - 1 year late"), Lateness::Late);
        assert_eq!(moodle_lateness("submitted"), Lateness::OnTime);
        assert_eq!(moodle_lateness("remis - 2 jours en retard"), Lateness::Unknown);
    }

    #[test]
    fn a_delay_from_gradescope_survives_a_spreadsheet() {
        let cells = ["25:01:01", "00:00:00", "0.04", "0", ""];
        let expected =
            [late_by(90_061), Lateness::OnTime, Lateness::Late, Lateness::OnTime, Lateness::Unknown];
        assert_eq!(cells.map(gradescope_lateness), expected);
    }
}
