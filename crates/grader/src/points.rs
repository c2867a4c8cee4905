//! Rounding points, and moving a score for a reason.

use crate::{Adjustment, AdjustmentKind, Submission};

/// To hundredths and downward, so that a submission with a failure never shows full marks.
pub(crate) fn rounded(points: f64) -> f64 {
    (points * 100.0 + 1e-6).floor() / 100.0 + 0.0
}

impl Submission {
    /// Moves the score to `score`, and says why.
    pub(crate) fn adjust(&mut self, kind: AdjustmentKind, score: f64, reason: String) {
        let score = rounded(score.max(0.0));
        let points = ((score - self.score) * 100.0).round() / 100.0 + 0.0;
        self.adjustments.push(Adjustment { kind, reason, points });
        self.score = score;
    }
}
