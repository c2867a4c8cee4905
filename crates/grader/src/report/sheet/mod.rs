//! The LMS's exported sheet, with one column filled in.

mod columns;
mod fill;

use std::collections::BTreeSet;
use std::path::Path;

use crate::{Assignment, GradeError};
use columns::{canvas_columns, moodle_columns, named, own_columns};

const LARGEST_SHEET: u64 = 64 << 20;

/// An exported sheet.
pub(crate) struct Sheet {
    rows: Vec<Vec<String>>,
    delimiter: u8,
    encoding: Encoding,
    column: usize,
    layout: Layout,
}

#[derive(PartialEq, Eq)]
enum Encoding {
    /// UTF-8 without a byte-order mark.
    Plain,
    /// UTF-8 with one, or UTF-16.
    Marked,
    /// None of those, and so taken to be Windows-1252.
    CodePage,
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

/// A spreadsheet may have made a decimal of it.
fn canvas_id(row: &[String], column: usize) -> &str {
    cell(row, column).trim_end_matches(".0")
}

/// Its names go back to the LMS, so a sheet in two encodings is refused where a program would not be.
fn decoded(path: &Path) -> Result<(String, Encoding), String> {
    let text = whilst_languages::read_text(path, LARGEST_SHEET).map_err(|cause| cause.to_string())?;
    let bytes = std::fs::read(path).map_err(|cause| cause.to_string())?;
    let has_accents = bytes.utf8_chunks().any(|chunk| chunk.valid().contains(|c: char| !c.is_ascii()));
    let encoding = match std::str::from_utf8(&bytes) {
        _ if bytes.starts_with(b"\xEF\xBB\xBF") || bytes.contains(&0) => Encoding::Marked,
        Ok(_) => Encoding::Plain,
        Err(damage) if has_accents => {
            let line = bytes[..damage.valid_up_to()].split(|&byte| byte == b'\n').count();
            return Err(format!(
                "line {line} is not UTF-8, though other text in it is; save it again as UTF-8"
            ));
        }
        Err(_) => Encoding::CodePage,
    };
    Ok((text, encoding))
}

impl Sheet {
    pub(crate) fn read(
        path: &Path,
        column: Option<&str>,
        assignment: &Assignment,
    ) -> Result<Sheet, GradeError> {
        let fault =
            |cause: String| GradeError::File { action: "use the gradebook", path: path.to_owned(), cause };
        let (text, encoding) = decoded(path).map_err(fault)?;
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
        Ok(Sheet { rows, delimiter, encoding, column, layout })
    }

    /// The user numbers in a sheet from Canvas.
    pub(crate) fn canvas_ids(&self) -> BTreeSet<String> {
        let Layout::Canvas { id, .. } = self.layout else { return BTreeSet::new() };
        self.rows[1..].iter().map(|row| canvas_id(row, id).to_owned()).collect()
    }
}
