//! A gradebook that a platform has exported, which goes back to it with one column filled in.
//!
//! `platforms` describes each platform's sheet as a `layout`. By that, `columns` finds the column for the marks and
//! `roster` reads who each row is about. `matching` then finds a student's row, and `fill` writes the marks.
//! Intake reads the sheet too, for logins and for the times in `receipt`.

mod columns;
mod enter;
mod fault;
mod fill;
mod layout;
mod matching;
mod number;
mod platforms;
mod receipt;
mod roster;
mod spelling;
mod table;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::OnceLock;

use csv::QuoteStyle;

use crate::student::{Platform, Student};
use crate::{Assignment, GradeError};
use columns::Column;
use fault::SheetFault;
use layout::Layout;
use platforms::LAYOUTS;
use roster::Roster;
use table::{Row, SavedAs, cell};

/// How many rows of titles, or Excel's `sep=`, may stand above the header.
pub(crate) const MOST_TITLE_ROWS: usize = 5;

/// An exported sheet.
pub(crate) struct Sheet {
    /// All rows from the header on, as they are written. There is always the header.
    rows: Vec<Row>,
    /// The header in lower case, and in English where the layout knows the columns by their places.
    header: Row,
    layout: &'static Layout,
    /// The column for the marks.
    column: usize,
    /// Whether that column's name is only like the one that was looked for.
    is_lookalike: bool,
    roster: Roster,
    /// The delimiter to write, which is one that the platform reads. The sheet may have come with another.
    delimiter: u8,
    quotes: QuoteStyle,
    saved_as: SavedAs,
    /// The students of the download, by name. Results have only the name of one who was not graded.
    class: OnceLock<BTreeMap<String, Student>>,
}

impl Sheet {
    /// The marks are to go into the `column` of this name, or else into the one that is the `assignment`'s.
    pub(crate) fn read(
        path: &Path,
        column: Option<&str>,
        assignment: &Assignment,
    ) -> Result<Sheet, GradeError> {
        Sheet::parse(path, column, assignment).map_err(|fault| GradeError::File {
            action: "use the gradebook",
            path: path.to_owned(),
            cause: fault.to_string(),
        })
    }

    fn parse(path: &Path, wanted: Option<&str>, assignment: &Assignment) -> Result<Sheet, SheetFault> {
        let (text, saved_as) = table::decoded(path)?;
        // The right delimiter is the one that gives the most columns.
        let readings = [b'\t', b';', b','].into_iter().filter_map(|delimiter| Reading::of(&text, delimiter));
        let widest = readings.max_by_key(|reading| reading.rows[0].len());
        let Reading { layout, mut rows, delimiter } = widest.ok_or(SheetFault::Unknown)?;

        let mut header = english_header(&rows[0], layout);
        let Column { index: column, is_lookalike } =
            columns::choose(layout, &header, &rows, wanted, assignment)?;
        let is_new_column = column == header.len();
        if is_new_column {
            header.push(assignment.name.to_lowercase());
            rows[0].push(assignment.name.clone());
        }

        // A spreadsheet drops the quotes that are not needed. What it has saved with commas keeps that form.
        let was_saved_again = delimiter == b',' && !text.starts_with('"');
        Ok(Sheet {
            roster: Roster::new(layout, &header, &rows, column),
            rows,
            header,
            layout,
            column,
            is_lookalike,
            delimiter: if delimiter == b';' && layout.reads_semicolons { b';' } else { b',' },
            quotes: if was_saved_again { QuoteStyle::Necessary } else { layout.quotes },
            saved_as,
            class: OnceLock::new(),
        })
    }

    /// Tells it who is in the download. Only the first call counts.
    pub(crate) fn enrol<'s>(&self, class: impl Iterator<Item = &'s Student>) {
        self.class.get_or_init(|| class.map(|student| (student.name.clone(), student.clone())).collect());
    }

    pub(crate) fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    /// Whether this is someone's login, address or number.
    pub(crate) fn has_key(&self, text: &str) -> bool {
        self.roster.has_key(text)
    }

    /// The user numbers, if the sheet is from Canvas.
    pub(crate) fn canvas_ids(&self) -> BTreeSet<String> {
        if self.layout.platform != Platform::Canvas {
            return BTreeSet::new();
        }
        self.roster.people.iter().filter_map(|person| person.id.clone()).collect()
    }

    fn position(&self, name: &str) -> Option<usize> {
        table::position(&self.header, name)
    }

    /// A row's cell in the column of this `name`. It is empty if there is no such column.
    fn field(&self, row: usize, name: &str) -> &str {
        self.position(name).map_or("", |column| cell(&self.rows[row], column))
    }
}

/// A text that is some platform's sheet when it is split at one delimiter.
struct Reading {
    layout: &'static Layout,
    /// From the header on, since no importer reads what stands above it.
    rows: Vec<Row>,
    delimiter: u8,
}

impl Reading {
    fn of(text: &str, delimiter: u8) -> Option<Reading> {
        let mut rows = table::parse(text, delimiter);
        for start in 0..rows.len().min(MOST_TITLE_ROWS + 1) {
            let header = lowered(&rows[start]);
            let is_title = header.iter().filter(|name| !name.is_empty()).count() <= 1;
            if is_title {
                continue;
            }
            if let Some(layout) = LAYOUTS.iter().find(|layout| (layout.fits)(&header, &rows[start + 1..])) {
                return Some(Reading { layout, rows: rows.split_off(start), delimiter });
            }
        }
        None
    }
}

fn lowered(header: &[String]) -> Row {
    header.iter().map(|name| spelling::folded(name)).collect()
}

/// The header in lower case. If it is in a site's own language, its first columns get their English names.
fn english_header(written: &[String], layout: &Layout) -> Row {
    let mut header = lowered(written);
    let is_english = header.iter().any(|name| layout.leading.contains(&name.as_str()));
    // Moodle's first columns are always the same ones, whatever they are called.
    if !is_english || layout.platform == Platform::Moodle {
        for (name, &english) in header.iter_mut().zip(layout.leading) {
            english.clone_into(name);
        }
    }
    header
}
