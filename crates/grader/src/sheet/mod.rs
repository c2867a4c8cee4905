//! A platform's exported sheet, with one column filled in.

mod columns;
mod fault;
mod fill;
mod layout;
mod mark;
mod matching;
mod number;
mod platforms;
mod receipt;
mod roster;
mod spelling;
mod table;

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
use table::{Row, Saved, cell};

/// How many rows of titles, or Excel's `sep=`, may stand above the header.
const MOST_TITLE_ROWS: usize = 5;

/// An exported sheet.
pub(crate) struct Sheet {
    /// From the header on.
    rows: Vec<Row>,
    /// In lower case, and in English where the layout knows the columns by their places.
    header: Row,
    layout: &'static Layout,
    /// The one for the marks.
    column: usize,
    /// Whether that column's name is only like the one that was looked for.
    is_lookalike: bool,
    roster: Roster,
    /// The one to write.
    delimiter: u8,
    quotes: QuoteStyle,
    saved: Saved,
    /// The students of the download, by name. Results have only the name of one who was not graded.
    class: OnceLock<BTreeMap<String, Student>>,
}

impl Sheet {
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
        let (text, saved) = table::decoded(path)?;
        let readings = [b'\t', b';', b','].into_iter().filter_map(|delimiter| {
            let (layout, rows) = recognise(table::parse(&text, delimiter))?;
            Some((layout, rows, delimiter))
        });
        let (layout, mut rows, delimiter) =
            readings.max_by_key(|(_, rows, _)| rows[0].len()).ok_or(SheetFault::Unknown)?;
        let mut header = lowered(&rows[0]);
        if !layout.leading.iter().any(|name| header.iter().any(|own| own == name))
            || layout.platform == Platform::Moodle
        {
            header.iter_mut().zip(layout.leading).for_each(|(own, name)| (*name).clone_into(own));
        }
        let Column { index: column, is_lookalike } =
            columns::choose(layout, &header, &rows, wanted, assignment)?;
        if column == header.len() {
            header.push(assignment.name.to_lowercase());
            rows[0].push(assignment.name.clone());
        }
        let roster = Roster::new(layout, &header, &rows, column);
        // A spreadsheet drops the quotes that are not needed. What it has saved with commas keeps that form.
        let was_saved_again = delimiter == b',' && !text.starts_with('"');
        let quotes = if was_saved_again { QuoteStyle::Necessary } else { layout.quotes };
        let delimiter = if delimiter == b';' && layout.reads_semicolons { b';' } else { b',' };
        Ok(Sheet {
            rows,
            header,
            layout,
            column,
            is_lookalike,
            roster,
            delimiter,
            quotes,
            saved,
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

    /// The user numbers in a sheet from Canvas.
    pub(crate) fn canvas_ids(&self) -> BTreeSet<String> {
        let people = self.roster.people.iter().filter(|_| self.layout.platform == Platform::Canvas);
        people.filter_map(|person| person.id.clone()).collect()
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|own| own == name)
    }

    /// Empty if there is no column of this name.
    fn field(&self, row: usize, name: &str) -> &str {
        self.position(name).map_or("", |column| cell(&self.rows[row], column))
    }
}

fn lowered(header: &[String]) -> Row {
    header.iter().map(|name| spelling::exact(name)).collect()
}

/// The layout, and the rows from the header on: no importer reads what stands above it.
fn recognise(mut rows: Vec<Row>) -> Option<(&'static Layout, Vec<Row>)> {
    let (start, layout) = (0..rows.len().min(MOST_TITLE_ROWS + 1)).find_map(|start| {
        let header = lowered(&rows[start]);
        let is_title = header.iter().filter(|name| !name.is_empty()).count() < 2;
        Some((start, LAYOUTS.iter().find(|layout| !is_title && (layout.fits)(&header, &rows[start + 1..]))?))
    })?;
    Some((layout, rows.split_off(start)))
}
