//! Entering one mark: scaled to the sheet's maximum, and written as the platform will read it.

use std::collections::BTreeMap;

use super::Sheet;
use super::layout::{Excess, Maximum};
use super::number::{self, Number, Style};
use super::table::cell;
use crate::Submission;
use crate::points::rounded;
use crate::student::Platform;

/// What is to change in a sheet, and what to say of it.
#[derive(Default)]
pub(super) struct Changes {
    /// By row and column.
    pub(super) cells: BTreeMap<(usize, usize), String>,
    pub(super) remarks: Vec<String>,
}

impl Changes {
    /// Adds one remark about all of these `items`, unless there are none.
    pub(super) fn list(&mut self, what: &str, items: &[&str]) {
        if !items.is_empty() {
            self.remarks.push(format!("{what}: {}", items.join("; ")));
        }
    }
}

impl Sheet {
    /// The points that the column is out of for one row, as they are written. It is empty if the sheet does not say.
    pub(super) fn maximum(&self, row: usize) -> &str {
        match self.layout.maximum {
            Maximum::Row => {
                // That is the last row above the students that has a name, whatever the language calls it.
                let first_student = self.roster.people.first().map_or(self.rows.len(), |person| person.row);
                let named = self.rows[1..first_student].iter().rfind(|row| !cell(row, 0).is_empty());
                named.map_or("", |row| cell(row, self.column))
            }
            Maximum::NextColumn => cell(&self.rows[row], self.column + 1),
            Maximum::Column(name) => self.field(row, name),
            Maximum::Header(find) => find(&self.header[self.column]),
            Maximum::Nowhere => "",
        }
    }

    fn number_style(&self) -> Style {
        match self.layout.platform {
            Platform::Moodle => Style::Ungrouped,
            Platform::Blackboard if self.header[self.column].contains("[total pts:") => Style::English,
            _ => Style::Local,
        }
    }

    /// Adds a mark to the `changes`, or says why it cannot be entered.
    pub(super) fn enter(
        &self,
        row: usize,
        marks: &Submission,
        changes: &mut Changes,
    ) -> Result<(), &'static str> {
        let maximum = self.read_maximum(row)?;
        self.check_is_replaceable(row)?;

        let out_of =
            maximum.map(|number| number.value).filter(|&points| points > 0.0 && marks.max_score > 0.0);
        let mark = match out_of {
            Some(out_of) => self.scaled(marks, out_of, &mut changes.remarks),
            None => rounded(marks.score),
        };
        let decimal_sign = if self.wants_decimal_comma(maximum) { "," } else { "." };
        let written = |points: f64| points.to_string().replace('.', decimal_sign);
        changes.cells.insert((row, self.column), written(mark));

        if let Some(column) = self.layout.changed.and_then(|name| self.position(name)) {
            changes.cells.insert((row, column), "1".to_owned());
        }
        // A row that has no maximum gets the assignment's.
        if out_of.is_none()
            && let Maximum::Column(name) = self.layout.maximum
            && let Some(column) = self.position(name)
        {
            changes.cells.insert((row, column), written(marks.max_score));
        }
        Ok(())
    }

    /// None if the sheet gives no maximum, and the platform takes marks without one.
    fn read_maximum(&self, row: usize) -> Result<Option<Number>, &'static str> {
        let written = self.maximum(row);
        if let Some(maximum) = number::read(written, self.number_style()) {
            Ok(Some(maximum))
        } else if number::value(written).is_some() {
            Err("the maximum of that column may have decimals or thousands; write it without a separator")
        } else if !written.is_empty() || self.layout.excess == Excess::Refuses {
            Err("the gradebook's maximum for that column is not a number of points")
        } else {
            Ok(None)
        }
    }

    /// What a teacher has decided for a student stays.
    fn check_is_replaceable(&self, row: usize) -> Result<(), &'static str> {
        let present = cell(&self.rows[row], self.column).to_lowercase();
        if self.layout.excused.contains(&present.as_str()) {
            return Err("the gradebook has that student as excused or not assigned");
        }
        if let Some(name) = self.layout.overridden
            && self.field(row, name).eq_ignore_ascii_case("true")
        {
            return Err("the gradebook has a mark that a teacher has set for that student");
        }
        Ok(())
    }

    /// The mark `out_of` the sheet's maximum. Extra credit can take it past that, which not every platform allows.
    fn scaled(&self, marks: &Submission, out_of: f64, remarks: &mut Vec<String>) -> f64 {
        let mark = rounded(marks.score * (out_of / marks.max_score));
        let student = &marks.student;
        match self.layout.excess {
            Excess::Refuses if mark > out_of => {
                remarks.push(format!(
                    "the mark of `{student}`, {mark}, was capped at {out_of}: the platform refuses one above the maximum"
                ));
                out_of
            }
            Excess::TakesIf(setting) if mark > out_of => {
                remarks.push(format!(
                    "the mark of `{student}`, {mark}, will be capped at {out_of} unless the column has `{setting}` set"
                ));
                mark
            }
            _ => mark,
        }
    }

    /// The `maximum` shows how the site writes numbers. If it has no decimals, semicolons go with a decimal comma.
    fn wants_decimal_comma(&self, maximum: Option<Number>) -> bool {
        match maximum.and_then(|number| number.decimal_sign) {
            // In a cell, the comma may be from a spreadsheet that has saved the sheet again, and not from the platform.
            Some(',') => self.layout.reads_semicolons || matches!(self.layout.maximum, Maximum::Header(_)),
            Some(_) => false,
            None => self.delimiter == b';',
        }
    }
}
