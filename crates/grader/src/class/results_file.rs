//! `results.json`, kept up to date while a class is graded.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::value::{RawValue, to_raw_value};

use crate::error::At;
use crate::homework::Marked;
use crate::need::{Held, install_command};
use crate::{Assignment, GradeError, Need, Results, Unplaced, files};

/// The `version` of the format.
const VERSION: u32 = 1;

/// Each save rewrites the whole file. So the next one waits until this many times as long has passed as that took.
const PAUSE_FACTOR: u32 = 50;

pub(super) struct ResultsFile {
    path: PathBuf,
    /// All but the submissions and the needs.
    results: Results,
    /// These are kept as JSON, which is far smaller. Starting a case costs more, the more memory the grader holds.
    submissions: Vec<Box<RawValue>>,
    /// Who has each need.
    needs: BTreeMap<Need, BTreeSet<String>>,
    next_save: Instant,
}

impl ResultsFile {
    pub(super) fn new(
        out: &Path,
        assignment: &Assignment,
        protection: &str,
        unplaced: Vec<Unplaced>,
    ) -> ResultsFile {
        let results = Results {
            version: VERSION,
            assignment: assignment.name.clone(),
            title: assignment.title.clone(),
            protection: protection.to_owned(),
            oracle: assignment.oracle.is_some(),
            unplaced,
            ..Results::default()
        };
        ResultsFile {
            path: out.join("results.json"),
            results,
            submissions: Vec::new(),
            needs: BTreeMap::new(),
            next_save: Instant::now(),
        }
    }

    pub(super) fn add(&mut self, student: &str, marked: Marked) -> Result<(), GradeError> {
        match marked {
            Ok(submission) => self.submissions.push(to_raw_value(&submission).at("write", &self.path)?),
            Err(Held { reason, needs }) => {
                self.results.ungraded.push(Unplaced::new(student, reason));
                for need in needs {
                    self.needs.entry(need).or_default().insert(student.to_owned());
                }
            }
        }
        Ok(())
    }

    pub(super) fn save_if_due(&mut self) -> Result<(), GradeError> {
        let started = Instant::now();
        if started >= self.next_save {
            let json = self.json_so_far().at("write", &self.path)?;
            files::write_whole(&self.path, &json)?;
            self.next_save = started + PAUSE_FACTOR * started.elapsed();
        }
        Ok(())
    }

    /// The submissions are put in as the text that they already are.
    fn json_so_far(&self) -> serde_json::Result<Vec<u8>> {
        let without_submissions = serde_json::to_string(&self.results)?;
        let mut fields: BTreeMap<String, Box<RawValue>> = serde_json::from_str(&without_submissions)?;
        fields.insert("submissions".to_owned(), to_raw_value(&self.submissions)?);
        serde_json::to_vec(&fields)
    }

    /// Notes that every student has been dealt with.
    pub(super) fn mark_complete(&mut self) {
        self.results.complete = true;
    }

    /// Writes the file for the last time, in order and laid out for reading.
    pub(super) fn close(self, assignment: &str) -> Result<Results, GradeError> {
        let ResultsFile { path, mut results, submissions, needs, .. } = self;
        for json in submissions {
            results.submissions.push(serde_json::from_str(json.get()).at("write", &path)?);
        }
        results.submissions.sort_by(|a, b| a.student.cmp(&b.student));
        results.ungraded.sort();

        for (mut need, students) in needs {
            need.students.extend(students);
            results.needs.push(need);
        }
        results.remedy = install_command(assignment, &results.needs);

        let json = serde_json::to_vec_pretty(&results).at("write", &path)?;
        files::write_whole(&path, &json)?;
        Ok(results)
    }
}
