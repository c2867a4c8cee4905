//! One mark, as the platform wants it written.

use std::collections::BTreeMap;

use super::Sheet;
use super::layout::{Excess, Maximum};
use super::number::{self, Style};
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
    pub(super) fn list<'a>(&mut self, what: &str, items: impl IntoIterator<Item = &'a str>) {
        let items: Vec<&str> = items.into_iter().collect();
        self.remarks.extend((!items.is_empty()).then(|| format!("{what}: {}", items.join("; "))));
    }
}

impl Sheet {
    /// The points that the column is out of, for one row.
    pub(super) fn maximum(&self, row: usize) -> &str {
        match self.layout.maximum {
            Maximum::Row => {
                // Above the students, whatever the language calls it.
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

    /// Notes a mark, scaled to the sheet's maximum, or says why not.
    pub(super) fn enter(
        &self,
        row: usize,
        marks: &Submission,
        changes: &mut Changes,
    ) -> Result<(), &'static str> {
        let (written, student) = (self.maximum(row), &marks.student);
        let maximum = number::read(written, self.number_style());
        if maximum.is_none() && number::value(written).is_some() {
            return Err(
                "the maximum of that column may have decimals or thousands; write it without a separator",
            );
        } else if maximum.is_none() && (!written.is_empty() || self.layout.excess == Excess::Refuses) {
            return Err("the gradebook's maximum for that column is not a number of points");
        } else if self.layout.excused.contains(&cell(&self.rows[row], self.column).to_lowercase().as_str()) {
            return Err("the gradebook has that student as excused or not assigned");
        } else if self
            .layout
            .overridden
            .is_some_and(|name| self.field(row, name).eq_ignore_ascii_case("true"))
        {
            return Err("the gradebook has a mark that a teacher has set for that student");
        }
        let most = maximum.map(|number| number.value).filter(|most| *most > 0.0 && marks.max_score > 0.0);
        let mut mark = rounded(marks.score * most.map_or(1.0, |most| most / marks.max_score));
        match (most.filter(|most| mark > *most), &self.layout.excess) {
            (Some(most), Excess::Refuses) => {
                changes.remarks.push(format!(
                    "the mark of `{student}`, {mark}, was capped at {most}: the platform refuses one above the maximum"
                ));
                mark = most;
            }
            (Some(most), Excess::TakesIf(setting)) => changes.remarks.push(format!(
                "the mark of `{student}`, {mark}, will be capped at {most} unless the column has `{setting}` set"
            )),
            _ => {}
        }
        let uses_comma = match maximum.and_then(|number| number.decimal_sign) {
            Some(',') => self.layout.reads_semicolons || matches!(self.layout.maximum, Maximum::Header(_)),
            Some(_) => false,
            None => self.delimiter == b';',
        };
        let shown = |points: f64| points.to_string().replace('.', if uses_comma { "," } else { "." });
        let mut set = |column: Option<usize>, text: String| {
            changes.cells.extend(column.map(|column| ((row, column), text)))
        };
        set(Some(self.column), shown(mark));
        set(self.layout.changed.and_then(|name| self.position(name)), "1".to_owned());
        if let (Maximum::Column(name), None) = (&self.layout.maximum, most) {
            set(self.position(name), shown(marks.max_score));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Sheet;
    use crate::{Assignment, Results, Submission};

    /// The last row, and the remarks, when Student A has 11 of 10.
    fn with_extra_credit(sheet: &str) -> (String, String) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, sheet).unwrap();
        let sheet = Sheet::read(file.path(), None, &Assignment::load("imp", &[]).unwrap()).unwrap();
        let marks = Submission {
            student: "Student A".to_owned(),
            score: 11.0,
            max_score: 10.0,
            ..Submission::default()
        };
        let (csv, remarks) = sheet.fill(&Results { submissions: vec![marks], ..Results::default() }).unwrap();
        (String::from_utf8(csv).unwrap().lines().last().unwrap().to_owned(), remarks.concat())
    }

    #[test]
    fn extra_credit_is_capped_only_where_it_would_be_refused() {
        let canvas = with_extra_credit("Student,ID,Hw\nPoints Possible,,20\nStudent A,1,");
        assert_eq!(canvas, ("Student A,1,22".to_owned(), String::new()));
        let (row, remarks) =
            with_extra_credit("Identifier,Full name,Grade,Maximum\nParticipant 1,Student A,,20");
        assert!(
            row == "Participant 1,Student A,20,20" && remarks.contains("22, was capped at 20"),
            "{remarks}"
        );
        let (row, remarks) = with_extra_credit(
            "OrgDefinedId,First Name,Last Name,Hw Points Grade <Numeric MaxPoints:20>\n#1,Student,A,",
        );
        assert!(row == "#1,Student,A,22" && remarks.contains("`Can Exceed`"), "{remarks}");
    }
}
