//! Which column of a sheet gets the marks. The `header` is in lower case.

use super::{cell, number, participant};
use crate::Assignment;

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

/// What the columns that Canvas computes have in their names.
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

/// Canvas puts an assignment's number after its name.
pub(super) fn named(header: &[String], wanted: &str) -> Vec<usize> {
    let wanted = wanted.trim().to_lowercase();
    (0..header.len())
        .filter(|&index| header[index] == wanted || header[index].starts_with(&format!("{wanted} (")))
        .collect()
}

pub(super) fn canvas_columns(header: &[String], assignment: &Assignment) -> Vec<usize> {
    let is_writable = |name: &String| {
        !name.is_empty()
            && !CANVAS_IDENTITY.contains(&name.as_str())
            && !CANVAS_TOTALS.iter().any(|total| name.contains(total))
    };
    let own = own_columns(header, assignment);
    if own.is_empty() {
        (0..header.len()).filter(|&index| is_writable(&header[index])).collect()
    } else {
        own
    }
}

pub(super) fn own_columns(header: &[String], assignment: &Assignment) -> Vec<usize> {
    let by_name = named(header, &assignment.name);
    if by_name.is_empty() { named(header, &assignment.title) } else { by_name }
}

/// The headers are in the site's language, but the grade always stands before the maximum, which all rows share.
pub(super) fn moodle_columns(header: &[String], rows: &[Vec<String>]) -> Vec<usize> {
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
