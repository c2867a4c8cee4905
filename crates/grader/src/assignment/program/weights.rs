//! How a program's points are shared between the given cases and the generated ones.

use super::baseline::IdleCases;
use super::scale::{self, MOST_PER_CASE};
use crate::assignment::file::Marking;

pub(super) const GIVEN: &str = "given";
pub(super) const GENERATED: &str = "generated";

/// The points of an assignment that gives none.
const FULL_MARKS: usize = 100;

/// What a given case is worth in version 3, where there are enough others.
const GIVEN_CASE_POINTS: usize = 5;

/// How many cases each topic has.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    pub(super) given: usize,
    pub(super) generated: usize,
}

impl Counts {
    /// The points of each case in turn, the given ones first.
    pub(super) fn worth_of_each(self, topics: &[(String, f64)]) -> Vec<f64> {
        let points_of = |topic: &str| {
            let listed = topics.iter().find(|(name, _)| name == topic);
            listed.map_or(0.0, |&(_, points)| points)
        };
        self.share_out(points_of(GIVEN), points_of(GENERATED))
    }

    fn share_out(self, given_points: f64, generated_points: f64) -> Vec<f64> {
        let mut worth = vec![given_points / self.given as f64; self.given];
        worth.resize(self.given + self.generated, generated_points / self.generated as f64);
        worth
    }

    /// The points of each topic that has cases, for a file without `[topics]`.
    pub(super) fn usual_topics(self, marking: Marking, idle: &IdleCases) -> Vec<(String, f64)> {
        let given_points = match marking {
            _ if self.given == 0 => 0,
            _ if self.generated == 0 => FULL_MARKS,
            Marking::Earlier => FULL_MARKS / 2,
            Marking::Version3 => self.given_points(idle),
        };

        let mut topics = Vec::new();
        if self.given > 0 {
            topics.push((GIVEN.to_owned(), given_points as f64));
        }
        if self.generated > 0 {
            topics.push((GENERATED.to_owned(), (FULL_MARKS - given_points) as f64));
        }
        topics
    }

    /// A given case is worth more than a generated one, but not so much that it alone decides a mark.
    fn given_points(self, idle: &IdleCases) -> usize {
        let one_costs_too_much = |points: usize| {
            let worth = self.share_out(points as f64, (FULL_MARKS - points) as f64);
            let steepness = scale::plain_steepness(&idle.of_wrong_answers(&worth), &worth);
            points as f64 / self.given as f64 * steepness > MOST_PER_CASE
        };

        // At the least all cases are worth the same, and even then the generated ones keep a point.
        let equal_shares = (FULL_MARKS * self.given).div_ceil(self.given + self.generated);
        let least = equal_shares.min(FULL_MARKS - 1);
        let most = (GIVEN_CASE_POINTS * self.given).min(FULL_MARKS / 2);
        (least..=most).rev().find(|&points| !one_costs_too_much(points)).unwrap_or(least)
    }
}
