//! How a platform's sheet is described. Headers are given in lower case.

use csv::QuoteStyle;

use super::table::Row;
use crate::student::Platform;

/// Where one platform's sheet has what, and how the platform wants it back.
pub(super) struct Layout {
    pub(super) platform: Platform,
    /// Whether a sheet with this header and these rows is of this layout.
    pub(super) fits: fn(&[String], &[Row]) -> bool,
    /// What the first columns are in English, where a site may have them in its own language.
    pub(super) leading: &'static [&'static str],
    /// The column with the platform's own number for a student.
    pub(super) id: Option<&'static str>,
    /// The columns with logins, addresses and other numbers.
    pub(super) keys: Columns,
    /// The columns that together have a student's name.
    pub(super) names: &'static [&'static str],
    /// The columns of which one may name the submission, or the group that made it.
    pub(super) groups: Columns,
    pub(super) marks: MarkColumn,
    /// A column's header, without what the platform has added to the name of the assignment.
    pub(super) title: fn(&str) -> &str,
    pub(super) maximum: Maximum,
    pub(super) excess: Excess,
    /// What a cell holds that must not be replaced.
    pub(super) excused: &'static [&'static str],
    /// A column that is `true` where a teacher has set the mark, which must not be replaced either.
    pub(super) overridden: Option<&'static str>,
    /// A column that must be 1 for the row to be imported.
    pub(super) changed: Option<&'static str>,
    /// Whether a row is a team's, with the logins of all members in one cell.
    pub(super) has_team_rows: bool,
    /// Whether a student has a row for each submission, the newest first.
    pub(super) has_history: bool,
    /// Whether the platform imports a sheet with semicolons for commas.
    pub(super) reads_semicolons: bool,
    pub(super) quotes: QuoteStyle,
}

/// Some columns of a sheet.
pub(super) enum Columns {
    Named(&'static [&'static str]),
    /// Up to so many of those between the student's name and the marks, the nearest to the marks first.
    BeforeMarks(usize),
}

/// Which column gets the marks.
pub(super) enum MarkColumn {
    Named(&'static str),
    /// There is one for each assignment, and this tells those from the others.
    Among(fn(&str) -> bool),
    /// The one before the maximum.
    BeforeMaximum,
}

/// Where it says what the marks are out of.
pub(super) enum Maximum {
    /// In a row above the students.
    Row,
    NextColumn,
    Column(&'static str),
    /// In the column's header, where this finds it.
    Header(fn(&str) -> &str),
    Nowhere,
}

/// What the platform does with a mark above the maximum.
#[derive(PartialEq, Eq)]
pub(super) enum Excess {
    Takes,
    Refuses,
    /// It lowers the mark, unless this is set for the assignment.
    TakesIf(&'static str),
}
