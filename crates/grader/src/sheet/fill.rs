//! Giving each student's mark to their rows, and saying what the instructor should check.
//!
//! A mark in the wrong row is worse than none, so a row that two students could claim gets neither's mark.

use std::collections::BTreeMap;
use std::io;

use super::Sheet;
use super::enter::Changes;
use super::matching::{Evidence, Found};
use super::number;
use super::table::{self, SavedAs, cell};
use crate::student::{Platform, Student};
use crate::{Results, Submission};

/// A student, and the rows that seem to be theirs.
struct Claim<'a> {
    name: &'a str,
    /// None if the student was not graded.
    marks: Option<&'a Submission>,
    found: Option<Found<'a>>,
}

impl Claim<'_> {
    fn rows(&self) -> impl Iterator<Item = usize> {
        self.found.iter().flat_map(|found| &found.people).map(|person| person.row)
    }

    fn evidence(&self) -> Option<Evidence> {
        self.found.as_ref().map(|found| found.evidence)
    }

    fn score(&self) -> Option<f64> {
        self.marks.map(|submission| submission.score)
    }
}

/// For each row, those who claim it.
type Claimants<'c> = BTreeMap<usize, Vec<&'c Claim<'c>>>;

impl Sheet {
    /// The sheet with the marks, and what the instructor should check.
    pub(crate) fn fill(mut self, results: &Results) -> io::Result<(Vec<u8>, Vec<String>)> {
        let Changes { cells, mut remarks } = self.changes(results);
        remarks.extend(self.remarks_on_sheet(results));
        remarks.extend(self.remarks_on_times());

        for row in &mut self.rows {
            if row.len() < self.header.len() {
                row.resize(self.header.len(), String::new());
            }
        }
        for ((row, column), text) in cells {
            self.rows[row][column] = text;
        }
        // A terminal would obey a control character in a name. The platform knows students by their numbers, so names
        // can be changed. The header cannot, as it tells the platform which column is which.
        for text in self.rows.iter_mut().skip(1).flatten() {
            *text = text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\r' | '\t'), "\u{FFFD}");
        }

        let csv = table::write(&self.rows, self.delimiter, self.quotes, self.saved_as)?;
        Ok((csv, remarks))
    }

    fn changes(&self, results: &Results) -> Changes {
        let graded = results.submissions.iter().map(|marks| self.claim(&marks.student, Some(marks)));
        let ungraded = results.ungraded.iter().map(|student| self.claim(&student.name, None));
        let claims: Vec<Claim<'_>> = graded.chain(ungraded).collect();
        let mut claimants = Claimants::new();
        for claim in &claims {
            for row in claim.rows() {
                claimants.entry(row).or_default().push(claim);
            }
        }

        let mut changes = Changes::default();
        let mut waiting: Vec<&str> = Vec::new();
        for claim in &claims {
            let found = if self.is_contested(claim, &claimants) { None } else { claim.found.as_ref() };
            match (claim.marks, found) {
                (Some(marks), Some(found)) => self.enter_all(found, marks, &mut changes),
                (Some(marks), None) => {
                    let why = "no single row of the gradebook is that student's";
                    changes.remarks.push(not_entered(marks, why));
                }
                (None, Some(found)) => {
                    for person in &found.people {
                        self.clear_zero(person.row, &mut changes);
                        waiting.push(&person.label);
                    }
                }
                (None, None) => waiting.push(claim.name),
            }
        }

        let absent = self.roster.people.iter().filter(|person| !claimants.contains_key(&person.row));
        let absent: Vec<&str> = absent.map(|person| person.label.as_str()).collect();
        changes.list("these handed in work that was not graded, and still need a mark", &waiting);
        changes.list("these rows of the gradebook got no mark, as no submission was found for them", &absent);
        changes
    }

    fn claim<'a>(&'a self, name: &'a str, marks: Option<&'a Submission>) -> Claim<'a> {
        let student = match self.class.get().and_then(|class| class.get(name)) {
            Some(enrolled) => enrolled.clone(),
            None => Student {
                name: name.to_owned(),
                id: marks.and_then(|marks| marks.id.clone()),
                aliases: marks.map(|marks| marks.aliases.clone()).unwrap_or_default(),
                platform: Some(self.layout.platform),
            },
        };
        Claim { name, marks, found: self.roster.find(&student) }
    }

    /// Whether someone else claims one of its rows on evidence that is at least as good.
    fn is_contested(&self, claim: &Claim<'_>, claimants: &Claimants<'_>) -> bool {
        let is_rival = |other: &Claim<'_>| {
            let is_teammate = self.layout.has_team_rows && other.score() == claim.score();
            // Better evidence is the lesser.
            other.name != claim.name && other.evidence() <= claim.evidence() && !is_teammate
        };
        claim.rows().filter_map(|row| claimants.get(&row)).flatten().any(|other| is_rival(other))
    }

    fn enter_all(&self, found: &Found<'_>, marks: &Submission, changes: &mut Changes) {
        for person in &found.people {
            if let Err(why) = self.enter(person.row, marks, changes) {
                changes.remarks.push(not_entered(marks, why));
            } else if found.evidence == Evidence::IdAlone {
                let remark =
                    format!("the mark of `{}` went by its number to {}", marks.student, person.label);
                changes.remarks.push(remark);
            }
        }
        // Each row of a group may have given the same remark.
        changes.remarks.dedup();
    }

    /// Some platforms start every row at 0, which must not stand for a student who was not graded.
    fn clear_zero(&self, row: usize, changes: &mut Changes) {
        if number::value(cell(&self.rows[row], self.column)) == Some(0.0) {
            changes.cells.insert((row, self.column), String::new());
        }
    }

    fn remarks_on_sheet(&self, results: &Results) -> Vec<String> {
        let mut remarks: Vec<String> = Vec::new();
        let has_maximum = self.roster.people.iter().any(|person| {
            let maximum = self.maximum(person.row);
            !maximum.is_empty() && number::value(maximum) != Some(0.0)
        });
        if !has_maximum && let Some(first) = results.submissions.first() {
            remarks.push(format!(
                "the gradebook has no points possible for that column, so the marks are out of {}",
                first.max_score
            ));
        }

        let title = cell(&self.rows[0], self.column);
        if self.is_lookalike {
            remarks.push(format!(
                "no column has exactly that name, so the marks went into `{title}`; `--column` names another"
            ));
        }
        if self.layout.platform == Platform::Canvas && self.header[self.column].contains("final") {
            remarks.push(format!(
                "Canvas may ignore the column `{title}` for the `Final` in its name; if so, rename it before the import"
            ));
        }

        if let SavedAs::CodePage(encoding) = self.saved_as {
            let name = encoding.name().replace("windows", "Windows");
            remarks.push(format!(
                "the gradebook is not UTF-8 and was read as {name}: check the accents in its names"
            ));
        }
        remarks
    }
}

fn not_entered(marks: &Submission, why: &str) -> String {
    format!("the mark of `{}`, {}, was not entered: {why}", marks.student, marks.score)
}
