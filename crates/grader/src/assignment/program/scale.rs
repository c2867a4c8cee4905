//! How a mark climbs from nothing, for an answer that does no work, to full marks.
//!
//! Say that 100 cases are worth a point each, and a constant passes 18. Each case then *costs* 2. The constant's
//! cases come to 36, and that is the zero of the scale. A program that passes 25 gets at most 50 - 36 = 14.
//!
//! So a mark is at most the costs of the cases that pass, less those of the best idle answer, and one more failed
//! case never takes more than its cost.

use std::collections::BTreeSet;

/// Some cases, by their positions.
pub(super) type Positions = BTreeSet<usize>;

/// How many times its worth a case usually costs. A mark that is far above the baseline thus stays as it is.
const STEEPNESS: f64 = 2.0;

/// What one more failed case should never cost more than, in per cent.
pub(super) const MOST_PER_CASE: f64 = 10.0;

/// How often the range is halved in which a steepness is looked for.
const HALVINGS: usize = 60;

/// Sums of points that differ by less than this are equal.
const TOLERANCE: f64 = 1e-9;

/// The most `points` that one of the `idle` answers gets.
pub(super) fn best_of(idle: &[Positions], points: &[f64]) -> f64 {
    idle.iter().map(|passed| sum_of(passed, points)).fold(0.0, f64::max)
}

fn sum_of(cases: &Positions, points: &[f64]) -> f64 {
    cases.iter().filter_map(|&position| points.get(position)).sum()
}

/// How many times its `worth` a case would cost if there were no limit. Where more than half can be had without work,
/// it takes a steeper line than usual to reach full marks.
pub(super) fn plain_steepness(idle: &[Positions], worth: &[f64]) -> f64 {
    let full: f64 = worth.iter().sum();
    STEEPNESS.max(full / (full - best_of(idle, worth)))
}

pub(super) struct Scale {
    /// The cost of each case in turn.
    costs: Vec<f64>,
    /// The costs of the cases that the best idle answer passes.
    zero: f64,
    /// The cases that must cost more than their limit, since an idle answer fails too few others.
    pub(super) over_limit: Positions,
}

impl Scale {
    /// Each of the `idle` answers fails some case that has a `worth`.
    pub(super) fn new(idle: &[Positions], worth: &[f64]) -> Scale {
        let full: f64 = worth.iter().sum();
        let usual = usual_limits(worth);
        let limits = raised(&usual, idle, full);
        let costs = gentlest_costs(idle, worth, &limits);

        let is_over_limit = |&position: &usize| costs[position] > usual[position] + TOLERANCE;
        let over_limit = (0..costs.len()).filter(is_over_limit).collect();
        Scale { zero: best_of(idle, &costs), costs, over_limit }
    }

    /// The most that a program gets for the cases that it has `passed`.
    pub(super) fn ceiling(&self, passed: &Positions) -> f64 {
        (sum_of(passed, &self.costs) - self.zero).max(0.0)
    }
}

/// The costs at the least steepness with which a right program still reaches full marks. It is found by bisection.
fn gentlest_costs(idle: &[Positions], worth: &[f64], limits: &[f64]) -> Vec<f64> {
    let full: f64 = worth.iter().sum();
    let costs_at = |steepness: f64| -> Vec<f64> {
        worth.iter().zip(limits).map(|(worth, limit)| limit.min(steepness * worth)).collect()
    };
    let reaches_full = |costs: &[f64]| costs.iter().sum::<f64>() - best_of(idle, costs) >= full;

    let least_worth = worth.iter().copied().filter(|&worth| worth > 0.0).fold(full, f64::min);
    let mut gentle = STEEPNESS;
    // This is so steep that each case costs its limit.
    let mut steep = STEEPNESS.max(full / least_worth);
    for _ in 0..HALVINGS {
        let middle = gentle.midpoint(steep);
        if reaches_full(&costs_at(middle)) {
            steep = middle;
        } else {
            gentle = middle;
        }
    }
    costs_at(steep)
}

/// The most that each case should cost. One that the author has made worth more than that keeps the usual steepness.
fn usual_limits(worth: &[f64]) -> Vec<f64> {
    let most = worth.iter().sum::<f64>() * MOST_PER_CASE / 100.0;
    let limit = |&worth: &f64| {
        if worth > most + TOLERANCE {
            STEEPNESS * worth
        } else if worth > 0.0 {
            most
        } else {
            0.0
        }
    };
    worth.iter().map(limit).collect()
}

/// The `usual` limits, raised so that the cases that an idle answer fails can cost it `full` marks.
///
/// If it fails only two cases, whose limits are 10 of 100, then both limits are raised five times, to 50.
fn raised(usual: &[f64], idle: &[Positions], full: f64) -> Vec<f64> {
    let all: f64 = usual.iter().sum();
    let mut limits = usual.to_vec();
    for passed in idle {
        let factor = full / (all - sum_of(passed, usual));
        if factor <= 1.0 {
            continue;
        }
        for position in (0..usual.len()).filter(|position| !passed.contains(position)) {
            limits[position] = limits[position].max(factor * usual[position]);
        }
    }
    limits
}
