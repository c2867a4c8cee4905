//! What is decided after testing: the late policy, and the instructor's own word.
//!
//! Saved results are without all this, so a change here takes effect at once and tests nobody again.
//! Only `build` and `run` are part of the testing, and so have that one student tested again.

mod file;

use std::path::Path;

use crate::homework::Marked;
use crate::intake::HandIn;
use crate::machine::{Held, Repair};
use crate::moment::Receipt;
use crate::scoring::Cap;
use crate::{
    AdjustmentKind, Assignment, CaseResult, Cause, GradeError, Pattern, Submission, Verdict, files, scoring,
};
use file::{AdjustmentsFile, CAP, Decision, FORMAT, LATE};

/// The file's name in the output folder, where it is unless another is named.
pub(crate) const USUAL_FILE: &str = "adjustments.toml";

pub(crate) struct Adjustments<'a> {
    assignment: &'a Assignment,
    file: AdjustmentsFile,
}

impl<'a> Adjustments<'a> {
    /// Reads the file at `path`, which need not be there unless it `was_named`, for this class.
    pub(crate) fn read(
        path: &Path,
        was_named: bool,
        assignment: &'a Assignment,
        class: &[HandIn],
    ) -> Result<Self, GradeError> {
        let fault =
            |cause: String| GradeError::File { action: "use the adjustments", path: path.to_owned(), cause };
        let mut file = match was_named || path.exists() {
            true => AdjustmentsFile::read(path, assignment).map_err(fault)?,
            false => files::write_whole(path, include_bytes!("template.toml"))
                .map(|()| AdjustmentsFile::default())?,
        };
        file.address(&Vec::from_iter(class.iter().map(|hand_in| &hand_in.student))).map_err(fault)?;
        for hand_in in class {
            let own = file.students.get(&hand_in.student.name).and_then(|decision| decision.due);
            let due = own.or(assignment.late.as_ref().map(|policy| policy.due));
            due.zip(hand_in.receipt.submitted)
                .map(|(due, submitted)| due.overrun(submitted))
                .transpose()
                .map_err(GradeError::Usage)?;
        }
        Ok(Adjustments { assignment, file })
    }

    /// How the instructor wants this student's work built and started.
    pub(crate) fn instructions(&self, student: &str) -> Vec<Repair> {
        let mut instructions: Vec<Repair> = Vec::new();
        if let Some(decision) = self.file.students.get(student) {
            instructions.extend(decision.build.clone().map(Repair::InstructorsBuild));
            instructions.extend(decision.command().map(Repair::InstructorsStart));
        }
        instructions
    }

    /// A mark that the instructor has set stands even where the work could not be tested.
    pub(crate) fn stand_in(&self, student: &str, marked: Marked) -> Marked {
        match (marked, self.file.students.get(student)) {
            (Err(Held { reason, .. }), Some(Decision { mark: Some(_), .. })) => {
                let cases = scoring::all_cases(self.assignment, Verdict::Skipped);
                Ok(scoring::score(
                    self.assignment,
                    cases,
                    Vec::new(),
                    vec![format!("It was not tested: {reason}.")],
                ))
            }
            (Err(held), Some(_)) => {
                Err(Held { reason: held.reason + " (its adjustments wait for a mark)", ..held })
            }
            (marked, _) => marked,
        }
    }

    pub(crate) fn apply(&self, submission: &mut Submission, receipt: Receipt) {
        let decision = self.file.students.get(&submission.student).cloned().unwrap_or_default();
        let forgiven: Vec<&Pattern> = self.file.forgive.iter().chain(&decision.forgive).collect();
        self.forgive(submission, &forgiven);
        let is_excused = decision.mark.is_some() || forgiven.iter().any(|pattern| pattern.text() == LATE);
        if let Some(policy) = self.assignment.late.as_ref().filter(|_| !is_excused) {
            policy.apply_with(decision.due.unwrap_or(policy.due), submission, receipt);
        }
        if let Some(points) = decision.points {
            let reason = format!("{} by the instructor", if points < 0.0 { "taken" } else { "added" });
            submission.adjust(AdjustmentKind::Points, submission.score + points, reason);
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

    /// Gives back the points of what is forgiven. A case stays lost while a mistake that is not forgiven also fails it.
    fn forgive(&self, submission: &mut Submission, forgiven: &[&Pattern]) {
        let (listings, mut cases) = (self.assignment.cases(), submission.cases.clone());
        let mut cap = Cap::InForce;
        for (count, pattern) in forgiven.iter().enumerate() {
            let is_forgiven = |cause: &Cause| {
                forgiven[..=count].iter().any(|pattern| cause.mistake.as_deref() == Some(pattern.text()))
            };
            let before = scoring::total(self.assignment, &cases, cap);
            if pattern.text() == CAP {
                cap = Cap::Forgiven;
            }
            for (case, listing) in
                cases.iter_mut().zip(&listings).filter(|(case, _)| case.scored && was_run(case))
            {
                let mut own =
                    submission.causes.iter().filter(|cause| cause.cases.contains(&case.name)).peekable();
                if listing.is_picked_by(pattern) || (own.peek().is_some() && own.all(is_forgiven)) {
                    (case.verdict, case.reformatted) = (Verdict::Pass, false);
                }
                case.reformatted &= pattern.text() != FORMAT;
            }
            let gain = scoring::total(self.assignment, &cases, cap) - before;
            if gain > 0.0 {
                let is_secret = listings.iter().any(|case| case.hidden && case.is_picked_by(pattern));
                let (kind, what) = match pattern.text() {
                    CAP => (AdjustmentKind::CapForgiven, "the cap".to_owned()),
                    _ if is_secret => (AdjustmentKind::Forgiven, "some cases".to_owned()),
                    name => (AdjustmentKind::Forgiven, format!("`{name}`")),
                };
                submission.adjust(
                    kind,
                    submission.score + gain,
                    format!("the instructor has forgiven {what}"),
                );
            }
        }
        let still_costs = |name: &String| {
            cases.iter().any(|case| case.name == *name && case.scored && (!case.passed() || case.reformatted))
        };
        for cause in submission.causes.iter_mut().filter(|_| !forgiven.is_empty()) {
            let is_named = forgiven.iter().any(|pattern| cause.mistake.as_deref() == Some(pattern.text()));
            cause.scored &= !is_named && cause.cases.iter().any(still_costs);
        }
        submission.order_causes();
    }
}

/// Why a 0 is not given to work that was run as the instructor said: the slip may be in those commands.
pub(crate) fn doubt_about_instructions(marks: &Submission) -> String {
    let first_failure = marks.cases.first().and_then(|case| case.output.as_ref().or(case.actual.as_ref()));
    let sign = first_failure.or(marks.notes.last()).and_then(|text| text.lines().next()).unwrap_or_default();
    format!("it earns nothing with your `build` and `run` ({sign}); mend those, or set its `mark`")
}

/// Work that never ran earns nothing from a forgiven case.
fn was_run(case: &CaseResult) -> bool {
    !matches!(case.verdict, Verdict::BuildFailed | Verdict::Skipped)
}
