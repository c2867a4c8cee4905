//! Which column of a sheet gets the marks. The `header` is in lower case.

use super::fault::SheetFault;
use super::layout::{Layout, Marks};
use super::platforms::participant;
use super::spelling::exact;
use super::table::{Row, cell, number};
use crate::Assignment;
use crate::intake::Platform;

/// What platforms put after an assignment's name.
const SUFFIXES: &[&str] = &[" (", " [", " |", "|", " points grade"];

fn named(header: &[String], wanted: &str) -> Vec<usize> {
    let wanted = exact(wanted);
    let is_suffix = |rest: &str| rest.is_empty() || SUFFIXES.iter().any(|suffix| rest.starts_with(suffix));
    (0..header.len()).filter(|&index| header[index].strip_prefix(&wanted).is_some_and(is_suffix)).collect()
}

/// One past the last if a column is to be added. The `rows` include the header as it is written.
pub(super) fn choose(
    layout: &Layout,
    header: &[String],
    rows: &[Row],
    wanted: Option<&str>,
    assignment: &Assignment,
) -> Result<usize, SheetFault> {
    let title = |column: usize| cell(&rows[0], column).to_owned();
    let candidates = match (wanted, &layout.marks) {
        (Some(wanted), _) => named(header, wanted),
        (None, Marks::Named(name)) => named(header, name),
        (None, Marks::BeforeMaximum) => before_maximum(header, rows),
        (None, Marks::Among(is_assignment)) => {
            let own = [&assignment.name, &assignment.title].map(|name| named(header, name));
            let all: Vec<usize> = (0..header.len()).filter(|&index| is_assignment(&header[index])).collect();
            match (own.into_iter().find(|own| !own.is_empty()), all.as_slice()) {
                (Some(own), _) => own,
                // A column that is not named like the assignment may hold the marks of another.
                (None, &[only]) if has_marks(layout, header, rows, only) => {
                    return Err(SheetFault::HasMarks(title(only)));
                }
                // Canvas offers to make an assignment of a column that it does not know.
                (None, []) if layout.platform == Platform::Canvas => return Ok(header.len()),
                (None, _) => all,
            }
        }
    };
    match candidates.as_slice() {
        [only] => Ok(*only),
        [] => Err(SheetFault::WhichColumn((0..header.len()).map(title).collect())),
        several => Err(SheetFault::WhichColumn(several.iter().copied().map(title).collect())),
    }
}

fn has_marks(layout: &Layout, header: &[String], rows: &[Row], column: usize) -> bool {
    let id = header.iter().position(|name| Some(name.as_str()) == layout.id);
    let mut students = rows.iter().skip(1).filter(|row| id.is_none_or(|id| !cell(row, id).is_empty()));
    students.any(|row| number(cell(row, column)).is_some())
}

/// Moodle's headers are in the site's language, but the grade stands before the maximum, which all rows share.
fn before_maximum(header: &[String], rows: &[Row]) -> Vec<usize> {
    let students: Vec<&Row> = rows.iter().filter(|row| participant(cell(row, 0)).is_some()).collect();
    let is_maximum = |column: usize| {
        students
            .iter()
            .all(|row| number(cell(row, column)).is_some() && cell(row, column) == cell(students[0], column))
    };
    let known = ["grade", "bewertung", "評点", "評定"]
        .iter()
        .find_map(|name| header.iter().position(|own| own == name));
    Vec::from_iter(
        known.or_else(|| (2..header.len()).rfind(|&column| is_maximum(column)).map(|column| column - 1)),
    )
}
