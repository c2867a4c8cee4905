//! The marks that an instructor should look at before publishing them.

use crate::{AdjustmentKind, Results, Submission, Unplaced};

/// Each guess or repair that a mark rests on, each cap or limit, and each 0, with its student.
pub fn review(results: &Results) -> Vec<Unplaced> {
    let mut entries: Vec<Unplaced> = Vec::new();
    for submission in &results.submissions {
        for doubt in doubts(submission) {
            entries.push(Unplaced::new(&submission.student, doubt));
        }
    }
    entries
}

fn doubts(submission: &Submission) -> Vec<String> {
    let adjustment = |kind: AdjustmentKind| submission.adjustments.iter().find(|change| change.kind == kind);
    if adjustment(AdjustmentKind::Mark).is_some() {
        // The instructor has set this mark, and so has looked at it.
        return Vec::new();
    }

    let mut doubts: Vec<String> =
        submission.notes.iter().filter_map(|note| note.lines().next()).map(str::to_owned).collect();
    if doubts.is_empty()
        && submission.score == 0.0
        && let Some(cause) = submission.causes.first()
    {
        doubts.push(format!("No points. {}.", cause.title));
    }

    if let Some(cap) = adjustment(AdjustmentKind::Core)
        && adjustment(AdjustmentKind::CapForgiven).is_none()
    {
        doubts.push(format!("The cap takes {} points: {}.", -cap.points, cap.reason));
    }
    if let Some(limit) = adjustment(AdjustmentKind::Guess)
        && submission.score > 0.0
    {
        doubts.push(format!("It loses {} points: {}.", -limit.points, limit.reason));
    }
    doubts
}
