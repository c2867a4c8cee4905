//! The marks that an instructor should look at before publishing them.

use crate::{AdjustmentKind, Results, Submission, Unplaced};

/// Each guess or repair that a mark rests on, and each 0, with its student.
pub fn review(results: &Results) -> Vec<Unplaced> {
    let points = |submission: &Submission| {
        let mut points: Vec<String> =
            submission.notes.iter().filter_map(|note| note.lines().next()).map(str::to_owned).collect();
        if points.is_empty() && submission.score == 0.0 {
            points.extend(submission.causes.first().map(|cause| format!("No points. {}.", cause.title)));
        }
        points.into_iter().map(|point| Unplaced::new(&submission.student, point)).collect::<Vec<Unplaced>>()
    };
    let is_decided = |submission: &&Submission| {
        submission.adjustments.iter().any(|change| change.kind == AdjustmentKind::Mark)
    };
    results.submissions.iter().filter(|submission| !is_decided(submission)).flat_map(points).collect()
}
