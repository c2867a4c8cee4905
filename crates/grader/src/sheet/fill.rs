//! Giving each student's mark to its rows, and saying what the instructor should check.

use std::collections::BTreeMap;
use std::io;

use super::Sheet;
use super::mark::Changes;
use super::matching::{Evidence, Found};
use super::number;
use super::table::{self, Saved, cell};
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

impl Sheet {
    /// The sheet with the marks, and what the instructor should check.
    pub(crate) fn fill(mut self, results: &Results) -> io::Result<(Vec<u8>, Vec<String>)> {
        let Changes { cells, mut remarks } = self.changes(results);
        remarks.extend(self.remarks_on_sheet(results).into_iter().chain(self.remarks_on_times()));
        let width = self.header.len();
        self.rows.iter_mut().for_each(|row| row.resize(row.len().max(width), String::new()));
        for ((row, column), text) in cells {
            self.rows[row][column] = text;
        }
        // The header tells the platform which column is which, but it knows students by their numbers.
        for text in self.rows.iter_mut().skip(1).flatten() {
            *text = text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\r' | '\t'), "\u{FFFD}");
        }
        Ok((table::write(&self.rows, self.delimiter, self.quotes, self.saved)?, remarks))
    }

    fn claim<'a>(&'a self, name: &'a str, marks: Option<&'a Submission>) -> Claim<'a> {
        let from_results = || {
            let (id, aliases) =
                marks.map(|marks| (marks.id.clone(), marks.aliases.clone())).unwrap_or_default();
            Student { name: name.to_owned(), platform: Some(self.layout.platform), id, aliases }
        };
        let enrolled = self.class.get().and_then(|class| class.get(name)).cloned();
        Claim { name, marks, found: self.roster.find(&enrolled.unwrap_or_else(from_results)) }
    }

    fn changes(&self, results: &Results) -> Changes {
        let graded = results.submissions.iter().map(|marks| self.claim(&marks.student, Some(marks)));
        let ungraded = results.ungraded.iter().map(|student| self.claim(&student.name, None));
        let claims: Vec<Claim<'_>> = graded.chain(ungraded).collect();
        let mut claimants: BTreeMap<usize, Vec<&Claim<'_>>> = BTreeMap::new();
        for claim in &claims {
            claim.rows().for_each(|row| claimants.entry(row).or_default().push(claim));
        }

        let (mut changes, mut waiting) = (Changes::default(), Vec::new());
        for claim in &claims {
            let is_rival = |other: &&Claim<'_>| {
                let is_teammate = self.layout.has_team_rows && other.score() == claim.score();
                other.name != claim.name && other.evidence() <= claim.evidence() && !is_teammate
            };
            let is_contested = claim.rows().any(|row| claimants[&row].iter().any(is_rival));
            match (claim.marks, claim.found.as_ref().filter(|_| !is_contested)) {
                (Some(marks), Some(found)) => self.enter_all(found, marks, &mut changes),
                (Some(marks), None) => {
                    changes
                        .remarks
                        .push(not_entered(marks, "no single row of the gradebook is that student's"));
                }
                (None, Some(found)) => {
                    for person in &found.people {
                        // Some platforms start every row at 0.
                        if number::value(cell(&self.rows[person.row], self.column)) == Some(0.0) {
                            changes.cells.insert((person.row, self.column), String::new());
                        }
                        waiting.push(person.label.as_str());
                    }
                }
                (None, None) => waiting.push(claim.name),
            }
        }
        changes.list("these handed in work that was not graded, and still need a mark", waiting);
        let absent = self.roster.people.iter().filter(|person| !claimants.contains_key(&person.row));
        changes.list(
            "these rows of the gradebook got no mark, as no submission was found for them",
            absent.map(|person| person.label.as_str()),
        );
        changes
    }

    fn enter_all(&self, found: &Found<'_>, marks: &Submission, changes: &mut Changes) {
        for person in &found.people {
            let (student, label) = (&marks.student, &person.label);
            match self.enter(person.row, marks, changes) {
                Err(why) => changes.remarks.push(not_entered(marks, why)),
                Ok(()) if found.evidence == Evidence::IdAlone => {
                    changes.remarks.push(format!("the mark of `{student}` went by its number to {label}"));
                }
                Ok(()) => {}
            }
        }
        changes.remarks.dedup();
    }

    fn remarks_on_sheet(&self, results: &Results) -> Vec<String> {
        let mut remarks: Vec<String> = Vec::new();
        let has_maximum =
            |row: usize| !self.maximum(row).is_empty() && number::value(self.maximum(row)) != Some(0.0);
        if let Some(first) = results.submissions.first()
            && !self.roster.people.iter().any(|person| has_maximum(person.row))
        {
            remarks.push(format!(
                "the gradebook has no points possible for that column, so the marks are out of {}",
                first.max_score
            ));
        }
        if self.is_lookalike {
            remarks.push(format!(
                "no column has exactly that name, so the marks went into `{}`; `--column` names another",
                cell(&self.rows[0], self.column)
            ));
        }
        if self.layout.platform == Platform::Canvas && self.header[self.column].contains("final") {
            remarks.push(format!(
                "Canvas may ignore the column `{}` for the `Final` in its name; if so, rename it before the import",
                cell(&self.rows[0], self.column)
            ));
        }
        if let Saved::CodePage(encoding) = self.saved {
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
