//! Finding each student's row, and entering the mark.

use std::io;

use unicode_normalization::UnicodeNormalization;

use super::{Encoding, Layout, Sheet, canvas_id, cell, number, participant};
use crate::report::gradebook::write;
use crate::scoring::rounded;
use crate::{Results, Submission};

/// The letters and digits of a name, so that `Núñez, Ana` and `nunezana` are alike.
fn plain(name: &str) -> String {
    name.nfd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether two spellings of a name have a word in common, as after a change of order or a middle name.
fn share_a_word(one: &str, other: &str) -> bool {
    let words = |name: &str| {
        name.split_whitespace().map(plain).filter(|word| word.chars().count() > 1).collect::<Vec<String>>()
    };
    words(one).iter().any(|word| words(other).contains(word))
}

/// The name without the `(2)` that tells namesakes apart.
fn without_number(name: &str) -> &str {
    let parts = name.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    parts
        .filter(|(_, number)| number.bytes().all(|byte| byte.is_ascii_digit()))
        .map_or(name, |(name, _)| name)
}

impl Sheet {
    fn rows_where(&self, is_wanted: impl Fn(&[String]) -> bool) -> Vec<usize> {
        (1..self.rows.len()).filter(|&index| is_wanted(&self.rows[index])).collect()
    }

    fn students(&self) -> Vec<usize> {
        self.rows_where(|row| match self.layout {
            Layout::Canvas { id, .. } => !cell(row, id).is_empty(),
            Layout::Moodle => participant(row).is_some(),
        })
    }

    /// The row of a student, by the LMS's number if there is one and else by a name or login; or those of a group.
    fn rows_of(&self, submission: &Submission) -> Vec<usize> {
        let name = plain(without_number(&submission.student));
        let own = self.rows_where(|row| match (&submission.id, &self.layout) {
            (Some(own), Layout::Canvas { id, .. }) => canvas_id(row, *id) == own,
            // The number in a group's file name is the group's, and may also be some other participant's.
            (Some(own), Layout::Moodle) => {
                let (is_blind, full_name) = (plain(cell(row, 0)).starts_with(&name), plain(cell(row, 1)));
                participant(row) == Some(own)
                    && (is_blind || (!full_name.is_empty() && name.ends_with(&full_name)))
            }
            (None, _) => row.iter().take(self.column.min(5)).any(|text| {
                let reversed: String = text.rsplit(',').collect();
                let forms = [text.as_str(), &reversed, text.split('@').next().unwrap_or_default()];
                !name.is_empty() && forms.iter().any(|form| plain(form) == name)
            }),
        });
        match (own.len(), &self.layout) {
            (1, _) => own,
            (_, Layout::Moodle) => self.loosely_matching(submission, &name),
            _ => Vec::new(),
        }
    }

    /// In a worksheet, the members of the group of this `name`; or else the participant, under another spelling.
    fn loosely_matching(&self, submission: &Submission, name: &str) -> Vec<usize> {
        // The group stands before the grade, or before the marker who does.
        let mut group_columns = (2..self.column).rev().take(2).filter(|_| !name.is_empty());
        let members = group_columns.find_map(|column| {
            Some(self.rows_where(|row| plain(cell(row, column)) == name)).filter(|rows| !rows.is_empty())
        });
        members.unwrap_or_else(|| {
            self.rows_where(|row| {
                participant(row) == submission.id.as_deref()
                    && share_a_word(cell(row, 1), &submission.student)
            })
        })
    }

    /// Who a row is about.
    fn label(&self, index: usize) -> String {
        let row = &self.rows[index];
        match self.layout {
            Layout::Canvas { id, .. } => format!("{} ({})", cell(row, 0), canvas_id(row, id)),
            Layout::Moodle => format!("{} ({})", cell(row, 1), cell(row, 0)),
        }
    }

    /// The points that the column is out of, for one row.
    fn maximum(&self, index: usize) -> &str {
        match self.layout {
            Layout::Canvas { points, .. } => {
                points.map_or("", |points| cell(&self.rows[points], self.column))
            }
            Layout::Moodle => cell(&self.rows[index], self.column + 1),
        }
    }

    /// Writes a mark, scaled to the sheet's maximum, or says why not.
    fn enter(&mut self, index: usize, submission: &Submission) -> Result<(), &'static str> {
        let most = self.maximum(index);
        if number(most).is_none() && (!most.is_empty() || matches!(self.layout, Layout::Moodle)) {
            return Err("the gradebook's maximum for that column is not a number");
        } else if ["EX", "N/A"].contains(&cell(&self.rows[index], self.column)) {
            return Err("the gradebook has that student as excused or not assigned");
        }
        let scale = number(most).filter(|most| *most > 0.0).map_or(1.0, |most| most / submission.max_score);
        let mark = rounded(submission.score * scale).to_string();
        let uses_comma = most.contains(',') || (self.delimiter == b';' && !most.contains('.'));
        let row = &mut self.rows[index];
        row.resize(row.len().max(self.column + 1), String::new());
        row[self.column] = if uses_comma { mark.replace('.', ",") } else { mark };
        Ok(())
    }

    /// The sheet with the marks, and what the instructor should check.
    pub(in crate::report) fn fill(mut self, results: &Results) -> io::Result<(Vec<u8>, Vec<String>)> {
        let mut remarks: Vec<String> = Vec::new();
        let found: Vec<Vec<usize>> =
            results.submissions.iter().map(|submission| self.rows_of(submission)).collect();
        let claims = |index: usize| found.iter().filter(|rows| rows.contains(&index)).count();
        for (submission, rows) in results.submissions.iter().zip(&found) {
            let entered = match rows.is_empty() || rows.iter().any(|&index| claims(index) > 1) {
                true => Err("no single row of the gradebook is that student's"),
                false => rows.iter().try_for_each(|&index| self.enter(index, submission)),
            };
            let Submission { student, score, .. } = submission;
            if let (Ok(()), Layout::Moodle, &[index]) = (entered, &self.layout, &rows[..])
                && participant(&self.rows[index]) == submission.id.as_deref()
                && share_a_word(cell(&self.rows[index], 1), student)
                && !plain(without_number(student)).ends_with(&plain(cell(&self.rows[index], 1)))
            {
                remarks.push(format!("the mark of `{student}` went by its number to {}", self.label(index)));
            }
            remarks.extend(
                entered.err().map(|why| format!("the mark of `{student}`, {score}, was not entered: {why}")),
            );
        }
        let absent = self.students().into_iter().filter(|&index| claims(index) == 0);
        let absent: Vec<String> = absent.map(|index| self.label(index)).collect();
        remarks.extend(
            (!absent.is_empty())
                .then(|| format!("these rows of the gradebook got no mark: {}", absent.join("; "))),
        );
        if let (Layout::Canvas { .. }, Some(first)) = (&self.layout, results.submissions.first())
            && number(self.maximum(0)).is_none_or(|most| most == 0.0)
        {
            remarks.push(format!(
                "the gradebook has no points possible for that column, so the marks are out of {}",
                first.max_score
            ));
        }
        if self.encoding == Encoding::CodePage {
            remarks.push(
                "the gradebook is not UTF-8 and was read as Windows-1252: check the accents in its names"
                    .to_owned(),
            );
        }
        let width = self.rows[0].len();
        self.rows.iter_mut().for_each(|row| row.resize(row.len().max(width), String::new()));
        Ok((write(&self.rows, self.delimiter, self.encoding != Encoding::Plain)?, remarks))
    }
}
