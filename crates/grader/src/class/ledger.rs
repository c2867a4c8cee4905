//! `results.json`, kept up to date while a class is graded.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::Instant;

use serde_json::value::{RawValue, to_raw_value};

use crate::error::At;
use crate::homework::Marked;
use crate::machine::{Held, remedy};
use crate::{GradeError, Need, Results, Unplaced, files};

pub(crate) struct Ledger {
    path: PathBuf,
    /// All but the submissions.
    results: Results,
    /// As JSON, which is far smaller. Starting a case costs more, the more memory the grader holds.
    submissions: Vec<Box<RawValue>>,
    /// Who has each need.
    needs: BTreeMap<Need, BTreeSet<String>>,
    next_save: Instant,
}

impl Ledger {
    pub(crate) fn new(path: PathBuf, results: Results) -> Ledger {
        Ledger { path, results, submissions: Vec::new(), needs: BTreeMap::new(), next_save: Instant::now() }
    }

    pub(crate) fn add(&mut self, student: &str, marked: Marked) -> Result<(), GradeError> {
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

    /// The whole file is rewritten, so that gets at most a fiftieth of the time.
    pub(crate) fn save_if_due(&mut self) -> Result<(), GradeError> {
        let started = Instant::now();
        if started >= self.next_save {
            files::write_whole(&self.path, &self.so_far().at("write", &self.path)?)?;
            self.next_save = started + 50 * started.elapsed();
        }
        Ok(())
    }

    fn so_far(&self) -> serde_json::Result<Vec<u8>> {
        let mut fields: BTreeMap<String, Box<RawValue>> =
            serde_json::from_str(&serde_json::to_string(&self.results)?)?;
        fields.insert("submissions".to_owned(), to_raw_value(&self.submissions)?);
        serde_json::to_vec(&fields)
    }

    /// Writes the file for the last time, in order and laid out for reading.
    pub(crate) fn close(self, complete: bool, assignment: &str) -> Result<Results, GradeError> {
        let Ledger { path, results, submissions, needs, .. } = self;
        let submissions = submissions.into_iter().map(|json| serde_json::from_str(json.get()));
        let submissions = submissions.collect::<serde_json::Result<_>>().at("write", &path)?;
        let mut results = Results { complete, submissions, ..results };
        results.submissions.sort_by(|a, b| a.student.cmp(&b.student));
        results.ungraded.sort();
        for (mut need, students) in needs {
            need.students.extend(students);
            results.needs.push(need);
        }
        results.remedy = remedy(assignment, &results.needs);
        files::write_whole(&path, &serde_json::to_vec_pretty(&results).at("write", &path)?).map(|()| results)
    }
}
