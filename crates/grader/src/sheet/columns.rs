//! Which column of a sheet gets the marks. The `header` is in lower case.

use super::fault::SheetFault;
use super::layout::{Layout, Marks};
use super::number;
use super::platforms::participant;
use super::spelling::exact;
use super::table::{Row, cell};
use crate::Assignment;
use crate::student::Platform;

/// What may follow an assignment's name in the header of a column that is only named like it.
const SUFFIXES: &[&str] = &[" (", " [", " |", "|", " points grade"];

/// What platforms put into a cell that has no mark yet.
const PLACEHOLDERS: &[&str] = &["", "-", "needs grading", "needs marking", "in progress"];

/// What Moodle calls its column of marks, in the languages that were checked.
const MOODLE_GRADE: &[&str] = &["grade", "bewertung", "評点", "評定"];

pub(super) struct Column {
    /// One past the last if a column is to be added.
    pub(super) index: usize,
    /// Whether its name is only like the one that was looked for.
    pub(super) is_lookalike: bool,
}

/// The columns that come into question, by how they were found.
enum Found {
    Named(Vec<usize>),
    /// `Homework 1 (resit)` for `Homework 1`.
    Lookalike(Vec<usize>),
    /// By their place, or for want of any other.
    Guessed(Vec<usize>),
}

/// The `rows` include the header as it is written.
pub(super) fn choose(
    layout: &Layout,
    header: &[String],
    rows: &[Row],
    wanted: Option<&str>,
    assignment: &Assignment,
) -> Result<Column, SheetFault> {
    let by_name = |names: &[&str]| named(layout, header, &rows[0], names);
    let found = match (wanted, &layout.marks) {
        (Some(wanted), _) => by_name(&[wanted]),
        (None, Marks::Named(name)) => by_name(&[name]),
        (None, Marks::BeforeMaximum) => Some(before_maximum(header, rows)),
        (None, Marks::Among(is_assignment)) => by_name(&[&assignment.name, &assignment.title])
            .or_else(|| Some(Found::Guessed(positions(header, is_assignment)))),
    };
    let found = found.unwrap_or(Found::Named(Vec::new()));
    let (Found::Named(columns) | Found::Lookalike(columns) | Found::Guessed(columns)) = &found;

    let title = |column: usize| cell(&rows[0], column).to_owned();
    match (columns.as_slice(), &found) {
        // They may be the marks of another assignment.
        (&[only], Found::Lookalike(_) | Found::Guessed(_)) if has_marks(layout, header, rows, only) => {
            Err(SheetFault::HasMarks(title(only)))
        }
        (&[index], _) => Ok(Column { index, is_lookalike: matches!(found, Found::Lookalike(_)) }),
        // Canvas offers to make an assignment of a column that it does not know.
        ([], Found::Guessed(_)) if layout.platform == Platform::Canvas => {
            Ok(Column { index: header.len(), is_lookalike: false })
        }
        ([], _) => Err(SheetFault::WhichColumn((0..header.len()).map(title).collect())),
        (several, _) => Err(SheetFault::WhichColumn(several.iter().copied().map(title).collect())),
    }
}

fn positions(header: &[String], fits: impl Fn(&str) -> bool) -> Vec<usize> {
    (0..header.len()).filter(|&index| fits(&header[index])).collect()
}

/// Those with one of the `names` as their whole header; or else as their title; or else at its start.
fn named(layout: &Layout, header: &[String], written: &[String], names: &[&str]) -> Option<Found> {
    let lowered: Vec<String> = names.iter().map(|name| exact(name)).collect();
    let is_wanted = |text: &str| lowered.iter().any(|name| name == text);
    let starts_alike = |own: &str| {
        let mut rests = lowered.iter().filter_map(|name| own.strip_prefix(name.as_str()));
        rests.any(|rest| SUFFIXES.iter().any(|suffix| rest.starts_with(suffix)))
    };
    let exact_matches = [
        positions(written, |own| names.contains(&own.trim())),
        positions(header, is_wanted),
        positions(header, |own| is_wanted((layout.title)(own))),
    ];
    if let Some(columns) = exact_matches.into_iter().find(|columns| !columns.is_empty()) {
        return Some(Found::Named(columns));
    }
    let alike = positions(header, starts_alike);
    (!alike.is_empty()).then_some(Found::Lookalike(alike))
}

/// A mark need not be a number: it may be a letter, a percentage or `complete`.
fn has_marks(layout: &Layout, header: &[String], rows: &[Row], column: usize) -> bool {
    let id = header.iter().position(|name| Some(name.as_str()) == layout.id);
    let students = rows.iter().skip(1).filter(|row| id.is_none_or(|id| !cell(row, id).is_empty()));
    students
        .map(|row| exact(cell(row, column)))
        .any(|text| !PLACEHOLDERS.contains(&text.as_str()) && !layout.excused.contains(&text.as_str()))
}

/// Moodle's headers are in the site's language, but the grade stands before the maximum, which all rows share.
fn before_maximum(header: &[String], rows: &[Row]) -> Found {
    if let Some(known) = MOODLE_GRADE.iter().find_map(|name| header.iter().position(|own| own == name)) {
        return Found::Named(vec![known]);
    }
    let students: Vec<&Row> = rows.iter().filter(|row| participant(cell(row, 0)).is_some()).collect();
    let is_maximum = |column: usize| {
        let mut cells = students.iter().map(|row| cell(row, column));
        cells.all(|text| number::value(text).is_some() && text == cell(students[0], column))
    };
    let maximum = (2..header.len()).rfind(|&column| is_maximum(column));
    Found::Guessed(Vec::from_iter(maximum.map(|column| column - 1)))
}
