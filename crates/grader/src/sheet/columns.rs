//! Which column of a sheet gets the marks. A wrong choice would overwrite other marks, so where in doubt it asks.
//!
//! Throughout, the `header` is in lower case, and the `rows` start with the header as it is written.

use super::fault::SheetFault;
use super::layout::{Layout, MarkColumn};
use super::number;
use super::platforms::participant;
use super::spelling::folded;
use super::table::{Row, cell, position};
use crate::Assignment;
use crate::student::Platform;

/// What may follow an assignment's name in the header of a column that is only named like it.
const SUFFIXES: &[&str] = &[" (", " [", " |", "|", " points grade"];

/// What platforms put into a cell that has no mark yet.
const PLACEHOLDERS: &[&str] = &["", "-", "needs grading", "needs marking", "in progress"];

/// What Moodle calls its column of marks, in the languages that were checked.
const MOODLE_GRADE: &[&str] = &["grade", "bewertung", "評点", "評定"];

/// The column that gets the marks.
pub(super) struct Column {
    /// One past the last if a column is to be added.
    pub(super) index: usize,
    /// Whether its name is only like the one that was looked for.
    pub(super) is_lookalike: bool,
}

/// The columns that come into question.
struct Candidates {
    columns: Vec<usize>,
    found_by: FoundBy,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FoundBy {
    Name,
    /// As `Homework 1 (resit)` is like `Homework 1`.
    Likeness,
    /// By their place, or for want of any other.
    Guess,
}

/// The column that is `wanted` by name, or else the one that is the `assignment`'s.
pub(super) fn choose(
    layout: &Layout,
    header: &[String],
    rows: &[Row],
    wanted: Option<&str>,
    assignment: &Assignment,
) -> Result<Column, SheetFault> {
    let by_name = |names: &[&str]| named(layout, header, &rows[0], names);
    let candidates = match (wanted, &layout.marks) {
        (Some(wanted), _) => by_name(&[wanted]),
        (None, MarkColumn::Named(name)) => by_name(&[name]),
        (None, MarkColumn::BeforeMaximum) => Some(before_maximum(header, rows)),
        (None, MarkColumn::Among(is_assignment)) => {
            let any_assignment =
                Candidates { columns: positions(header, is_assignment), found_by: FoundBy::Guess };
            Some(by_name(&[&assignment.name, &assignment.title]).unwrap_or(any_assignment))
        }
    };

    let title = |column: usize| cell(&rows[0], column).to_owned();
    let none_fits = || SheetFault::WhichColumn((0..header.len()).map(title).collect());
    let Candidates { columns, found_by } = candidates.ok_or_else(none_fits)?;
    match columns[..] {
        // They may be the marks of another assignment.
        [only] if found_by != FoundBy::Name && has_marks(layout, header, rows, only) => {
            Err(SheetFault::HasMarks(title(only)))
        }
        [index] => Ok(Column { index, is_lookalike: found_by == FoundBy::Likeness }),
        // Canvas offers to make an assignment of a column that it does not know.
        [] if layout.platform == Platform::Canvas => Ok(Column { index: header.len(), is_lookalike: false }),
        [] => Err(none_fits()),
        _ => Err(SheetFault::WhichColumn(columns.into_iter().map(title).collect())),
    }
}

fn positions(header: &[String], fits: impl Fn(&str) -> bool) -> Vec<usize> {
    (0..header.len()).filter(|&index| fits(&header[index])).collect()
}

/// The columns that best fit one of the `names`. None if none does.
fn named(layout: &Layout, header: &[String], written: &[String], names: &[&str]) -> Option<Candidates> {
    let lowered: Vec<String> = names.iter().map(|name| folded(name)).collect();
    let is_wanted = |text: &str| lowered.iter().any(|name| name == text);
    let starts_alike = |heading: &str| {
        let mut rests = lowered.iter().filter_map(|name| heading.strip_prefix(name.as_str()));
        rests.any(|rest| SUFFIXES.iter().any(|suffix| rest.starts_with(suffix)))
    };

    let best_first = [
        // Letter for letter.
        (positions(written, |heading| names.contains(&heading.trim())), FoundBy::Name),
        // In either case.
        (positions(header, is_wanted), FoundBy::Name),
        // Without what the platform adds, as in `Homework (501)`.
        (positions(header, |heading| is_wanted((layout.title)(heading))), FoundBy::Name),
        (positions(header, starts_alike), FoundBy::Likeness),
    ];
    let (columns, found_by) = best_first.into_iter().find(|(columns, _)| !columns.is_empty())?;
    Some(Candidates { columns, found_by })
}

/// Whether any student has a mark in the `column`. That need not be a number: it may be `B+`, `85%` or `complete`.
fn has_marks(layout: &Layout, header: &[String], rows: &[Row], column: usize) -> bool {
    let id_column = layout.id.and_then(|name| position(header, name));
    let is_student = |row: &Row| id_column.is_none_or(|id| !cell(row, id).is_empty());
    let is_mark = |text: &str| !PLACEHOLDERS.contains(&text) && !layout.excused.contains(&text);
    rows.iter().skip(1).any(|row| is_student(row) && is_mark(&folded(cell(row, column))))
}

/// Moodle's headers are in the site's language. But in any language the grade stands before the maximum, which is the
/// last column with the same number in every row.
fn before_maximum(header: &[String], rows: &[Row]) -> Candidates {
    if let Some(known) = MOODLE_GRADE.iter().find_map(|name| position(header, name)) {
        return Candidates { columns: vec![known], found_by: FoundBy::Name };
    }

    let students: Vec<&Row> = rows.iter().filter(|row| participant(cell(row, 0)).is_some()).collect();
    let is_maximum = |column: usize| {
        let mut cells = students.iter().map(|row| cell(row, column));
        cells.all(|text| number::value(text).is_some() && text == cell(students[0], column))
    };
    // The first column is the participant, and so is not the grade.
    let grade = (1..header.len() - 1).rfind(|&column| is_maximum(column + 1));
    Candidates { columns: Vec::from_iter(grade), found_by: FoundBy::Guess }
}
