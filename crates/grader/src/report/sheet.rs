//! The LMS's exported sheet, with one column filled in.

use std::io;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::gradebook::write;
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
        // A column that is neither asked for nor named like the assignment may hold the marks of another.
        let is_guess = column.is_none() && own_columns(&header, assignment).is_empty();
        let has_marks = |id: usize, column: usize| {
            rows[1..].iter().any(|row| !cell(row, id).is_empty() && number(cell(row, column)).is_some())
        };
        let column = match (candidates.as_slice(), column, &layout) {
            ([only], _, Layout::Canvas { id, .. }) if is_guess && has_marks(*id, *only) => {
                let name = cell(&rows[0], *only);
                return Err(fault(format!(
                    "its column `{name}` has marks; to replace them, name it with `--column`"
                )));
            }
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

    fn rows_where(&self, is_wanted: impl Fn(&[String]) -> bool) -> Vec<usize> {
        (1..self.rows.len()).filter(|&index| is_wanted(&self.rows[index])).collect()
    }

    fn students(&self) -> Vec<usize> {
        self.rows_where(|row| match self.layout {
            Layout::Canvas { id, .. } => !cell(row, id).is_empty(),
            Layout::Moodle => participant(row).is_some(),
        })
    }

    /// The row of a student, by the LMS's number if there is one and else by a name or login; or those of a group.
    fn rows_of(&self, submission: &Submission) -> Vec<usize> {
        let suffix = submission.id.as_ref().map(|id| format!(" ({id})")).unwrap_or_default();
        let name = plain(submission.student.strip_suffix(&suffix).unwrap_or(&submission.student));
        let own = self.rows_where(|row| match (&submission.id, &self.layout) {
            (Some(own), Layout::Canvas { id, .. }) => cell(row, *id).trim_end_matches(".0") == own,
            // The number in a group's file name is the group's, and may also be some other participant's.
            (Some(own), Layout::Moodle) => {
                let (is_blind, full_name) = (plain(cell(row, 0)).starts_with(&name), plain(cell(row, 1)));
                participant(row) == Some(own)
                    && (is_blind || (!full_name.is_empty() && name.ends_with(&full_name)))
            }
            (None, _) => row.iter().take(self.column.min(5)).any(|text| {
                let reversed: String = text.rsplit(',').collect();
                let forms = [text.as_str(), &reversed, text.split('@').next().unwrap_or_default()];
                !name.is_empty() && forms.iter().any(|form| plain(form) == name)
            }),
        });
        match (own.len(), &self.layout) {
            (1, _) => own,
            // The group's name stands just before the grade.
            (0, Layout::Moodle) if self.column > 2 && !name.is_empty() => {
                self.rows_where(|row| plain(cell(row, self.column - 1)) == name)
            }
            _ => Vec::new(),
        }
    }

    /// Writes a mark, scaled to the sheet's maximum, or says why not.
    fn enter(&mut self, index: usize, submission: &Submission) -> Result<(), &'static str> {
        let most = match self.layout {
            Layout::Canvas { points, .. } => {
                points.map_or("", |points| cell(&self.rows[points], self.column))
            }
            Layout::Moodle => cell(&self.rows[index], self.column + 1),
        };
        if number(most).is_none() && (!most.is_empty() || matches!(self.layout, Layout::Moodle)) {
            return Err("the gradebook's maximum for that column is not a number");
        } else if ["EX", "N/A"].contains(&cell(&self.rows[index], self.column)) {
            return Err("the gradebook has that student as excused or not assigned");
        }
        let scale = number(most).filter(|most| *most > 0.0).map_or(1.0, |most| most / submission.max_score);
        let mark = rounded(submission.score * scale).to_string();
        let uses_comma = most.contains(',') || (self.delimiter == b';' && !most.contains('.'));
        let row = &mut self.rows[index];
        row.resize(row.len().max(self.column + 1), String::new());
        row[self.column] = if uses_comma { mark.replace('.', ",") } else { mark };
        Ok(())
    }

    /// The sheet with the marks, and what the instructor should check.
    pub(super) fn fill(mut self, results: &Results) -> io::Result<(Vec<u8>, Vec<String>)> {
        let mut remarks: Vec<String> = Vec::new();
        let found: Vec<Vec<usize>> =
            results.submissions.iter().map(|submission| self.rows_of(submission)).collect();
        let claims = |index: usize| found.iter().filter(|rows| rows.contains(&index)).count();
        for (submission, rows) in results.submissions.iter().zip(&found) {
            let entered = match rows.is_empty() || rows.iter().any(|&index| claims(index) > 1) {
                true => Err("no single row of the gradebook is that student's"),
                false => rows.iter().try_for_each(|&index| self.enter(index, submission)),
            };
            let Submission { student, score, .. } = submission;
            remarks.extend(
                entered.err().map(|why| format!("the mark of `{student}`, {score}, was not entered: {why}")),
            );
        }
        let absent = self.students().into_iter().filter(|&index| claims(index) == 0);
        let absent: Vec<&str> = absent.map(|index| cell(&self.rows[index], 0)).collect();
        remarks.extend(
            (!absent.is_empty())
                .then(|| format!("these rows of the gradebook got no mark: {}", absent.join("; "))),
        );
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
    let own = own_columns(header, assignment);
    if own.is_empty() {
        (0..header.len()).filter(|&index| is_writable(&header[index])).collect()
    } else {
        own
    }
}

fn own_columns(header: &[String], assignment: &Assignment) -> Vec<usize> {
    let by_name = named(header, &assignment.name);
    if by_name.is_empty() { named(header, &assignment.title) } else { by_name }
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
