//! What is decided after testing: the late policy, and the instructor's own word.
//!
//! Saved results are without all this, so a change here takes effect at once and tests nobody again.
//! Only `build` and `run` are part of the testing, and so have that one student tested again.

mod file;
mod forgive;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use crate::homework::Marked;
use crate::machine::Repair;
use crate::moment::Receipt;
use crate::need::Held;
use crate::student::Student;
use crate::{AdjustmentKind, Assignment, GradeError, Pattern, Submission, Verdict, files, scoring};
use file::{AdjustmentsFile, Decision, LATE};

/// Where the file of adjustments is.
pub(crate) enum Location {
    /// The instructor has named it, so it must be there.
    Named(PathBuf),
    /// It is in the output folder, where the first run writes one with only examples.
    Usual(PathBuf),
}

impl Location {
    pub(crate) fn new(named: Option<&Path>, out: &Path) -> Location {
        match named {
            Some(path) => Location::Named(path.to_owned()),
            None => Location::Usual(out.join("adjustments.toml")),
        }
    }

    pub(crate) fn path(&self) -> &Path {
        let (Location::Named(path) | Location::Usual(path)) = self;
        path
    }
}

/// The instructor's decisions for one class.
pub(crate) struct Adjustments<'a> {
    assignment: &'a Assignment,
    file: AdjustmentsFile,
}

impl<'a> Adjustments<'a> {
    pub(crate) fn read(
        location: &Location,
        assignment: &'a Assignment,
        class: &[&Student],
    ) -> Result<Self, GradeError> {
        if let Location::Usual(path) = location
            && !path.exists()
        {
            files::write_whole(path, include_bytes!("template.toml"))?;
            return Ok(Adjustments { assignment, file: AdjustmentsFile::default() });
        }

        let path = location.path();
        match AdjustmentsFile::read(path, assignment, class) {
            Ok(file) => Ok(Adjustments { assignment, file }),
            Err(cause) => {
                Err(GradeError::File { action: "use the adjustments", path: path.to_owned(), cause })
            }
        }
    }

    fn decision(&self, student: &str) -> Option<&Decision> {
        self.file.students.get(student)
    }

    /// Fails if a student's deadline cannot be compared with the time on the `receipt`, for want of a zone.
    pub(crate) fn check_deadline(&self, student: &str, receipt: Receipt) -> Result<(), GradeError> {
        if let Some(policy) = &self.assignment.late
            && let Some(submitted) = receipt.submitted
        {
            let extension = self.decision(student).and_then(|decision| decision.due);
            extension.unwrap_or(policy.due).overrun(submitted).map_err(GradeError::Usage)?;
        }
        Ok(())
    }

    /// How the instructor wants this student's work built and started.
    pub(crate) fn instructions(&self, student: &str) -> Vec<Repair> {
        let mut instructions: Vec<Repair> = Vec::new();
        let Some(decision) = self.decision(student) else { return instructions };
        if let Some(build) = &decision.build {
            instructions.push(Repair::InstructorsBuild(build.clone()));
        }
        if let Some(command) = decision.command() {
            instructions.push(Repair::InstructorsStart(command));
        }
        instructions
    }

    /// A mark that the instructor has set stands even where the work could not be tested. Such work gets a result
    /// in which every case is skipped, for the mark to be set on.
    pub(crate) fn release_if_marked(&self, student: &str, held: Held) -> Marked {
        match self.decision(student) {
            None => Err(held),
            Some(Decision { mark: None, .. }) => {
                Err(Held { reason: held.reason + " (its adjustments wait for a mark)", ..held })
            }
            Some(Decision { mark: Some(_), .. }) => {
                let cases = scoring::all_cases(self.assignment, Verdict::Skipped);
                let note = format!("It was not tested: {}.", held.reason);
                Ok(scoring::score(self.assignment, cases, Vec::new(), vec![note]))
            }
        }
    }

    /// First gives back what is forgiven, then takes what lateness costs, and last adds `points` or sets the `mark`.
    pub(crate) fn apply(&self, submission: &mut Submission, receipt: Receipt) {
        let decision = self.decision(&submission.student).cloned().unwrap_or_default();

        let forgiven: Vec<&Pattern> = self.file.forgive.iter().chain(&decision.forgive).collect();
        forgive::forgive(self.assignment, submission, &forgiven);

        let is_excused = decision.mark.is_some() || forgiven.iter().any(|pattern| pattern.text() == LATE);
        if !is_excused && let Some(policy) = &self.assignment.late {
            policy.apply_with(decision.due.unwrap_or(policy.due), submission, receipt);
        }

        if let Some(points) = decision.points {
            let verb = if points < 0.0 { "taken" } else { "added" };
            submission.adjust(
                AdjustmentKind::Points,
                submission.score + points,
                format!("{verb} by the instructor"),
            );
        }
        if let Some(mark) = decision.mark {
            submission.adjust(
                AdjustmentKind::Mark,
                mark,
                format!("the instructor has set the mark to {mark}"),
            );
        }
        submission.comment = decision.comment;
    }
}

/// Why a 0 is not given to work that was run as the instructor said: the slip may be in those commands.
pub(crate) fn doubt_about_instructions(marks: &Submission) -> String {
    let first_output = marks.cases.first().and_then(|case| case.output.as_ref().or(case.actual.as_ref()));
    let evidence = first_output.or(marks.notes.last());
    let first_line = evidence.and_then(|text| text.lines().next()).unwrap_or_default();
    format!("it earns nothing with your `build` and `run` ({first_line}); mend those, or set its `mark`")
}
