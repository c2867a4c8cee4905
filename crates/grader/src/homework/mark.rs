//! From one student's files to their marks, for each kind of homework.

use std::path::Path;

use whilst_languages::read_text;
use whilst_render::Source;

use super::marker::{Marked, Marker};
use super::prepare::{self, Prepared};
use super::{derivation, find, program, proof};
use crate::assignment::Work;
use crate::assignment::file::LARGEST_FILE;
use crate::intake::Settled;
use crate::machine::{self, Held, Repair};
use crate::{CaseResult, GradeError, Submission, scoring};

/// Of the files that could be homework of one text, how many are marked.
const MOST_TEXTS: usize = 8;

impl Marker<'_> {
    /// Marks one student's files. `so_far` sees the cases after each one.
    pub(crate) fn mark(
        &self,
        settled: Settled,
        instructions: &[Repair],
        so_far: &dyn Fn(&[CaseResult]),
    ) -> Result<Marked, GradeError> {
        let Settled { folder, notes, unopened } = settled;
        let marked = self.mark_files(&folder, instructions, notes, so_far)?;
        Ok(marked.and_then(|submission| {
            unopened.filter(|_| submission.score == 0.0).map_or(Ok(submission), |why| Err(why.into()))
        }))
    }

    fn mark_files(
        &self,
        folder: &Path,
        instructions: &[Repair],
        mut notes: Vec<String>,
        so_far: &dyn Fn(&[CaseResult]),
    ) -> Result<Marked, GradeError> {
        let exam = match &self.assignment.work {
            Work::Program(homework) => {
                return self.best_text(folder, notes, |source| program::mark(homework, self, source).map(Ok));
            }
            Work::Derivation(homework) => {
                return self
                    .best_text(folder, notes, |source| derivation::mark(homework, self, source, folder));
            }
            Work::Proof(homework) => {
                return self.best_text(folder, notes, |source| proof::mark(homework, self, source).map(Ok));
            }
            Work::Interpreter(exam) => exam,
        };
        let mut ready = match self.prepare(exam, folder, instructions, &mut notes)? {
            Prepared::Ready(ready) => ready,
            Prepared::Failed => return Ok(Ok(scoring::build_failed(self.assignment, notes))),
            Prepared::Held(held) => return Ok(Err(held)),
        };
        let mut attempts = ready.interview(self, exam).ask_in_turn(&ready.cell, &mut notes, so_far)?;
        let mut complaints = prepare::complaints(&attempts);
        // Code for Python 2 can get far under Python 3 before that shows.
        match machine::other_python(&complaints) {
            Some(Err(need)) => return Ok(Err(vec![need].into())),
            Some(Ok(repair)) if let Some(other) = self.repaired(&ready, folder, repair.clone())? => {
                let again = other.interview(self, exam).ask_in_turn(&other.cell, &mut Vec::new(), &|_| {})?;
                let [before, after] = [&attempts, &again]
                    .map(|all| all.iter().filter(|attempt| attempt.is_right_somehow()).count());
                if after > before {
                    notes.push(repair.note());
                    (*ready, complaints, attempts) = (other, prepare::complaints(&again), again);
                }
            }
            _ => {}
        }
        let interview = ready.interview(self, exam);
        let needs = ready.needs(self, folder, &complaints);
        if !needs.is_empty() {
            return Ok(Err(needs.into()));
        }
        let verdicts = interview.verdicts(attempts);
        let cases = verdicts.cases();
        so_far(&cases);
        // The interpreter could have kept the hidden cases, to print them in what its author will see.
        let may_leak = cases.iter().any(|case| case.hidden)
            && cases.iter().any(|case| case.scored && !case.hidden && !case.passed());
        let fresh = may_leak.then(|| self.afresh(&ready, folder)).transpose()?;
        let submission = interview.conclude(fresh.as_ref().unwrap_or(&ready.cell), verdicts, notes)?;
        Ok(Ok(Submission { not_installed: ready.requests(), ..submission }))
    }

    /// Marks homework that is one file of text. A name says too little of which that is, so the marks decide.
    fn best_text(
        &self,
        folder: &Path,
        mut notes: Vec<String>,
        mark: impl Fn(Source<'_>) -> Result<Marked, GradeError>,
    ) -> Result<Marked, GradeError> {
        let mut candidates = find::candidates(&self.assignment.recipe, folder);
        let (mut marked, mut held): (Vec<Submission>, Option<Held>) = (Vec::new(), None);
        for file in candidates.iter().take(MOST_TEXTS) {
            let name = file.display().to_string();
            marked.push(match read_text(&folder.join(file), LARGEST_FILE) {
                Ok(text) => mark(Source { name: &name, text: &text })?.unwrap_or_else(|why| {
                    held.get_or_insert(why);
                    scoring::build_failed(self.assignment, Vec::new())
                }),
                Err(cause) => {
                    // A derivation may well be handed in as a picture.
                    if matches!(self.assignment.work, Work::Derivation(_)) {
                        held.get_or_insert(
                            format!("`{name}` cannot be read, and must be marked by hand: {cause}").into(),
                        );
                    }
                    scoring::build_failed(self.assignment, vec![format!("`{name}` cannot be read: {cause}.")])
                }
            });
        }
        let Some((index, mut best)) =
            marked.into_iter().enumerate().rev().max_by(|(_, a), (_, b)| a.score.total_cmp(&b.score))
        else {
            notes.push(find::absence("file with a name that the assignment expects", folder));
            return Ok(Ok(scoring::build_failed(self.assignment, notes)));
        };
        if let Some(why) = held.filter(|_| best.score == 0.0) {
            return Ok(Err(why));
        }
        let chosen = candidates.remove(index);
        if !candidates.is_empty() {
            notes.push(format!(
                "Graded `{}`, which earns most, and not {}.",
                chosen.display(),
                crate::files::listed(&candidates)
            ));
        }
        best.notes.splice(0..0, notes);
        Ok(Ok(best))
    }
}
