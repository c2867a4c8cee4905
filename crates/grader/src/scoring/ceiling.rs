//! Limits on a mark, where the sum of its cases would say too much for the work.
//!
//! No limit rises when a further case fails.

use whilst_conformance::Groups;

use crate::assignment::Work;
use crate::{AdjustmentKind, CaseResult, TopicScore};

/// What any fault costs at least, in per cent.
const LEAST_COST: f64 = 1.0;

/// The same where the homework is rules. A real slip may show in only one program of a hundred.
const LEAST_COST_IN_RULES: f64 = 10.0;

/// With fewer scored cases than this, a guess cannot be told from honest work that is half right.
const ENOUGH_TO_TELL_A_GUESS: usize = 20;

/// The most that a mark may be, and why.
pub(super) struct Ceiling {
    pub(super) kind: AdjustmentKind,
    pub(super) points: f64,
    /// As the student reads it.
    pub(super) reason: String,
}

/// Among hundreds of cases, one alone would cost too little to be noticed.
pub(super) fn least_cost(
    work: &Work,
    topics: &[TopicScore],
    cases: &[CaseResult],
    max_score: f64,
) -> Option<Ceiling> {
    if cases.iter().all(|case| !case.scored || case.passed()) {
        return None;
    }
    let cost = if matches!(work, Work::Rules(_)) { LEAST_COST_IN_RULES } else { LEAST_COST };
    Some(Ceiling {
        kind: AdjustmentKind::LeastCost,
        points: max_score * (1.0 - cost / 100.0) + extra_earned(topics),
        reason: format!("a fault costs at least {cost}%"),
    })
}

/// The cases that one guess gets right earn no more than all the others do. So a constant answer earns nothing.
///
/// Say that an interpreter passes cases worth 12 points, and that `{x → 1}` is the answer to 10 points' worth of
/// those. The others have earned 2, so it gets at most 4.
pub(super) fn guessing(groups: &Groups, topics: &[TopicScore], cases: &[CaseResult]) -> Option<Ceiling> {
    if cases.iter().filter(|case| case.scored).count() < ENOUGH_TO_TELL_A_GUESS {
        return None;
    }

    let worth: Vec<f64> = cases.iter().map(|case| worth(case, topics)).collect();
    let earned: Vec<f64> = cases.iter().zip(&worth).map(|(case, worth)| worth * case.earned()).collect();

    let half: f64 = worth.iter().sum::<f64>() / 2.0;
    let mut best_guess: f64 = 0.0;
    for guess in &groups.guesses {
        // Where most of the points are for one answer, this limit would cut right work too.
        if sum_at(guess, &worth) < half {
            best_guess = best_guess.max(sum_at(guess, &earned));
        }
    }

    let earned_by_others = earned.iter().sum::<f64>() - best_guess;
    Some(Ceiling {
        kind: AdjustmentKind::Guess,
        points: 2.0 * earned_by_others + extra_earned(topics),
        reason: "a constant answer, or the program printed back, would pass most of the same cases"
            .to_owned(),
    })
}

fn sum_at(indices: &[usize], points: &[f64]) -> f64 {
    indices.iter().filter_map(|&index| points.get(index)).sum()
}

fn extra_earned(topics: &[TopicScore]) -> f64 {
    topics.iter().filter(|topic| topic.extra.is_some()).map(|topic| topic.score).sum()
}

/// The points of a case, which are 0 unless it is scored.
fn worth(case: &CaseResult, topics: &[TopicScore]) -> f64 {
    let topic = topics.iter().find(|topic| topic.name == case.topic());
    match topic {
        Some(topic) if case.scored => topic.max_score / topic.cases as f64,
        _ => 0.0,
    }
}
