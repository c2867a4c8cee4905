//! The gradebook: a sheet of our own, or the LMS's export with one column filled in.

use std::io;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use crate::scoring::rounded;
use crate::{Assignment, GradeError, Results, Submission};

const LARGEST_SHEET: u64 = 64 << 20;

/// The columns with which Canvas identifies a student.
const CANVAS_IDENTITY: &[&str] = &[
    "student",
    "lastname",
    "firstname",
    "id",
    "sis user id",
    "sis login id",
    "integration id",
    "section",
    "root account",
    "notes",
];

/// The endings of the columns that Canvas computes.
const CANVAS_TOTALS: &[&str] = &[
    "current points",
    "final points",
    "current score",
    "final score",
    "current grade",
    "final grade",
    "override score",
    "override grade",
];

/// A spreadsheet would run a cell that starts like a formula.
fn inert(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{text}") } else { text.to_owned() }
}

fn write(rows: &[Vec<String>], delimiter: u8, mark: bool) -> io::Result<Vec<u8>> {
    let start = if mark { "\u{FEFF}".as_bytes().to_vec() } else { Vec::new() };
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(start);
    rows.iter().try_for_each(|row| writer.write_record(row))?;
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// One row for each student. One who could not be graded has no score.
pub(super) fn own(results: &Results) -> io::Result<Vec<u8>> {
    let topics = results
        .submissions
        .first()
        .into_iter()
        .flat_map(|first| &first.topics)
        .filter(|topic| topic.max_score > 0.0);
    let topics: Vec<&str> = topics.map(|topic| topic.name.as_str()).collect();
    let mut rows: Vec<Vec<String>> = vec![
        ["student", "id", "score", "max_score", "late", "mistakes"]
            .iter()
            .chain(&topics)
            .map(|name| inert(name))
            .collect(),
    ];
    for Submission { student, id, score, max_score, late, mistakes, topics: own, .. } in &results.submissions
    {
        let late = if *late { "late" } else { "" }.to_owned();
        let first = [
            inert(student),
            id.clone().unwrap_or_default(),
            score.to_string(),
            max_score.to_string(),
            late,
            mistakes.join(" "),
        ];
        let by_topic = topics.iter().map(|name| {
            own.iter()
                .find(|topic| topic.name == *name)
                .map(|topic| topic.score.to_string())
                .unwrap_or_default()
        });
        rows.push(first.into_iter().chain(by_topic).collect());
    }
    let blank = |name: &str| {
        std::iter::once(inert(name)).chain(std::iter::repeat_n(String::new(), 5 + topics.len())).collect()
    };
    rows.extend(results.ungraded.iter().map(|student| blank(&student.name)));
    // Without the mark, Excel misreads accents.
    write(&rows, b',', rows.iter().flatten().any(|cell| !cell.is_ascii()))
}

/// An exported sheet.
pub(crate) struct Sheet {
    rows: Vec<Vec<String>>,
    delimiter: u8,
    had_mark: bool,
    column: usize,
    layout: Layout,
}

enum Layout {
    /// The column of user ids, and the row of points possible.
    Canvas { id: usize, points: Option<usize> },
    /// The maximum is in the column after the grade.
    Moodle,
}

fn cell(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", |cell| cell.trim())
}

fn number(text: &str) -> Option<f64> {
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// The number in Moodle's "Participant 123", whatever the language.
fn participant(row: &[String]) -> Option<&str> {
    let text = cell(row, 0);
    let word = text.trim_end_matches(|c: char| c.is_ascii_digit());
    (!word.is_empty() && word.len() < text.len()).then(|| &text[word.len()..])
}

/// The letters and digits of a name, so that `Núñez, Ana` and `nunezana` are alike.
fn plain(name: &str) -> String {
    name.nfd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Sheet {
    pub(crate) fn read(
        path: &Path,
        column: Option<&str>,
        assignment: &Assignment,
    ) -> Result<Sheet, GradeError> {
        let fault =
            |cause: String| GradeError::File { action: "use the gradebook", path: path.to_owned(), cause };
        let text =
            whilst_languages::read_text(path, LARGEST_SHEET).map_err(|cause| fault(cause.to_string()))?;
        let text = text
            .strip_prefix("sep=")
            .and_then(|rest| rest.split_once('\n'))
            .map_or(text.as_str(), |(_, rest)| rest)
            .trim_start_matches('\n');
        let parse = |delimiter: u8| {
            let mut reader = csv::ReaderBuilder::new()
                .has_headers(false)
                .flexible(true)
                .delimiter(delimiter)
                .from_reader(text.as_bytes());
            let rows: Vec<Vec<String>> =
                reader.records().flatten().map(|record| record.iter().map(str::to_owned).collect()).collect();
            (rows, delimiter)
        };
        let (mut rows, delimiter) = [b'\t', b';', b',']
            .map(parse)
            .into_iter()
            .max_by_key(|(rows, _)| rows.first().map_or(0, Vec::len))
            .unwrap_or_default();
        let header: Vec<String> =
            rows.first().into_iter().flatten().map(|name| name.trim().to_lowercase()).collect();
        let layout = match header.iter().position(|name| name == "id") {
            Some(id) => {
                // Above the students, whatever the language calls it.
                let leading = rows.iter().enumerate().skip(1).take_while(|(_, row)| cell(row, id).is_empty());
                Layout::Canvas {
                    id,
                    points: leading
                        .filter(|(_, row)| !cell(row, 0).is_empty())
                        .map(|(index, _)| index)
                        .last(),
                }
            }
            None if rows.iter().skip(1).any(|row| participant(row).is_some()) => Layout::Moodle,
            None => {
                return Err(fault(
                    "it is neither a Canvas export, with an `ID` column, nor a Moodle grading worksheet"
                        .to_owned(),
                ));
            }
        };
        let candidates: Vec<usize> = match (column, &layout) {
            (Some(wanted), _) => named(&header, wanted),
            (None, Layout::Canvas { .. }) => canvas_columns(&header, assignment),
            (None, Layout::Moodle) => moodle_columns(&header, &rows[1..]),
        };
        let column = match (candidates.as_slice(), column, &layout) {
            ([only], ..) => *only,
            // Canvas offers to make an assignment of a column that it does not know.
            ([], None, Layout::Canvas { .. }) => {
                rows[0].push(assignment.name.clone());
                header.len()
            }
            _ => {
                let shown: Vec<&str> = (0..header.len())
                    .filter(|index| candidates.is_empty() || candidates.contains(index))
                    .map(|index| cell(&rows[0], index))
                    .collect();
                return Err(fault(format!(
                    "say with `--column` which of these gets the marks: {}",
                    shown.join("; ")
                )));
            }
        };
        let had_mark = std::fs::read(path)
            .is_ok_and(|bytes| bytes.starts_with(b"\xEF\xBB\xBF") || std::str::from_utf8(&bytes).is_err());
        Ok(Sheet { rows, delimiter, had_mark, column, layout })
    }

    /// The one row of a student: by the LMS's number if there is one, and else by a name or login.
    fn row_of(&self, submission: &Submission) -> Option<usize> {
        let is_own = |row: &Vec<String>| match (&submission.id, &self.layout) {
            (Some(own), Layout::Canvas { id, .. }) => cell(row, *id) == own,
            (Some(own), Layout::Moodle) => participant(row) == Some(own),
            (None, _) => row.iter().take(self.column.min(5)).any(|text| {
                let reversed: String = text.rsplit(',').collect();
                let name = plain(&submission.student);
                !name.is_empty()
                    && [text.as_str(), &reversed, text.split('@').next().unwrap_or_default()]
                        .iter()
                        .any(|form| plain(form) == name)
            }),
        };
        let mut rows = self.rows.iter().enumerate().skip(1).filter(|(_, row)| is_own(row));
        rows.next().filter(|_| rows.next().is_none()).map(|(index, _)| index)
    }

    /// The sheet with the marks scaled to its maximum, and what the instructor should check.
    pub(super) fn fill(mut self, results: &Results) -> io::Result<(Vec<u8>, Vec<String>)> {
        let mut remarks: Vec<String> = Vec::new();
        let rows: Vec<Option<usize>> =
            results.submissions.iter().map(|submission| self.row_of(submission)).collect();
        for (submission, &found) in results.submissions.iter().zip(&rows) {
            let Some(index) = found.filter(|_| rows.iter().filter(|row| **row == found).count() == 1) else {
                remarks.push(format!(
                    "no single row of the gradebook is `{}`, whose mark is {}",
                    submission.student, submission.score
                ));
                continue;
            };
            let most = match self.layout {
                Layout::Canvas { points, .. } => {
                    points.map_or("", |points| cell(&self.rows[points], self.column))
                }
                Layout::Moodle => cell(&self.rows[index], self.column + 1),
            };
            let scale =
                number(most).filter(|most| *most > 0.0).map_or(1.0, |most| most / submission.max_score);
            let mark = rounded(submission.score * scale).to_string();
            let uses_comma = most.contains(',') || (self.delimiter == b';' && !most.contains('.'));
            let row = &mut self.rows[index];
            row.resize(row.len().max(self.column + 1), String::new());
            row[self.column] = if uses_comma { mark.replace('.', ",") } else { mark };
        }
        let width = self.rows[0].len();
        self.rows.iter_mut().for_each(|row| row.resize(row.len().max(width), String::new()));
        Ok((write(&self.rows, self.delimiter, self.had_mark)?, remarks))
    }
}

/// Canvas puts an assignment's number after its name.
fn named(header: &[String], wanted: &str) -> Vec<usize> {
    let wanted = wanted.trim().to_lowercase();
    (0..header.len())
        .filter(|&index| header[index] == wanted || header[index].starts_with(&format!("{wanted} (")))
        .collect()
}

fn canvas_columns(header: &[String], assignment: &Assignment) -> Vec<usize> {
    let is_writable = |name: &String| {
        !name.is_empty()
            && !CANVAS_IDENTITY.contains(&name.as_str())
            && !CANVAS_TOTALS.iter().any(|total| name.ends_with(total))
    };
    let own = [named(header, &assignment.name), named(header, &assignment.title)]
        .into_iter()
        .find(|columns| !columns.is_empty());
    own.unwrap_or_else(|| (0..header.len()).filter(|&index| is_writable(&header[index])).collect())
}

/// The headers are in the site's language, but the grade always stands before the maximum, which all rows share.
fn moodle_columns(header: &[String], rows: &[Vec<String>]) -> Vec<usize> {
    let students: Vec<&Vec<String>> = rows.iter().filter(|row| participant(row).is_some()).collect();
    let is_maximum = |column: usize| {
        students
            .iter()
            .all(|row| number(cell(row, column)).is_some() && cell(row, column) == cell(students[0], column))
    };
    let english = named(header, "grade");
    if english.is_empty() {
        (2..header.len()).rfind(|&column| is_maximum(column)).map(|column| column - 1).into_iter().collect()
    } else {
        english
    }
}
