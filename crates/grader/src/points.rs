//! Rounding points, and moving a score for a reason.

use crate::{Adjustment, AdjustmentKind, Submission};

/// Sums of points are inexact: 0.1 + 0.7 is a little under 0.8. Differences below this are taken to be such errors.
pub(crate) const TOLERANCE: f64 = 1e-6;

/// To hundredths and downward, so that a submission with a failure never shows full marks.
pub(crate) fn rounded(points: f64) -> f64 {
    let hundredths = (points * 100.0 + TOLERANCE).floor();
    without_negative_zero(hundredths / 100.0)
}

/// Floating point has a -0, which would be printed with its sign. Adding 0 turns it into 0.
fn without_negative_zero(points: f64) -> f64 {
    points + 0.0
}

pub(crate) fn is_percentage(share: f64) -> bool {
    (0.0..=100.0).contains(&share)
}

impl Submission {
    /// Moves the score to `score`, though never below 0, and says why.
    pub(crate) fn adjust(&mut self, kind: AdjustmentKind, score: f64, reason: String) {
        let score = rounded(score.max(0.0));
        let hundredths = ((score - self.score) * 100.0).round();
        let points = without_negative_zero(hundredths / 100.0);

        self.adjustments.push(Adjustment { kind, reason, points });
        self.score = score;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_goes_down_but_forgives_inexact_sums() {
        assert_eq!([99.999, 2.0 / 3.0, 0.1 + 0.7].map(rounded), [99.99, 0.66, 0.8]);
        assert_eq!(rounded(-0.0).to_string(), "0");
    }

    #[test]
    fn an_adjustment_records_what_it_really_took() {
        let mut submission = Submission { score: 3.3, ..Submission::default() };
        submission.adjust(AdjustmentKind::Points, -5.0, String::new());
        assert_eq!(submission.score, 0.0);
        assert_eq!(submission.adjustments[0].points, -3.3);
    }
}
