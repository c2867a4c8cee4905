//! What a program earns without doing the work.
//!
//! An *idle answer* gives, for each output and each printed number, a constant or a copy of an input: `result = 1`,
//! or `q = 0, r = a`. Such an answer passes some cases. Those are worked out here, and the mark depends only on
//! which cases a program passes, so no disguise helps and to fail more never earns more.

use std::collections::{BTreeMap, BTreeSet};

use whilst_core::Bindings;

use super::printed::pieces;
use crate::assignment::file::Marking;
use crate::points::rounded;
use crate::{CaseResult, TopicScore};

/// An answer of more pieces than this is a long list, of which only the constant is tried.
const MOST_PIECES: usize = 200;

/// Where many inputs are equal, very many idle answers fit one case. No more than this are kept.
const MOST_IDLE_ANSWERS: usize = 64;

/// A mark is at most this many times what it has above the baseline. A mark that is far above it thus stays as it is.
const STEEPNESS: f64 = 2.0;

/// A file of an earlier version with fewer cases than this keeps its marks. Its author did not choose them to
/// tell an idle answer from honest work that is half right.
const ENOUGH_CASES: usize = 10;

/// An answer as feedback shows it, with the names of inputs in place of some values.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct IdleAnswer(String);

/// The idle answers that are right where the `inputs` have these values and the `expected` answer is this.
pub(super) fn idle_answers(inputs: &Bindings, expected: &str) -> Vec<IdleAnswer> {
    let pieces = pieces(expected);
    if pieces.len() > MOST_PIECES {
        return vec![IdleAnswer(expected.to_owned())];
    }
    let mut all = vec![IdleAnswer::default()];
    for piece in pieces {
        let mut copies: Vec<IdleAnswer> = Vec::new();
        for (name, _) in inputs.iter().filter(|(_, value)| value.to_string() == piece) {
            for IdleAnswer(start) in &all {
                copies.push(IdleAnswer(format!("{start}<{name}>")));
            }
        }
        for IdleAnswer(constant) in &mut all {
            *constant += piece;
        }
        all.extend(copies);
        all.truncate(MOST_IDLE_ANSWERS);
    }
    all
}

/// Some cases, by their positions.
type Positions = BTreeSet<usize>;

pub(crate) struct Baseline {
    marking: Marking,
    /// What each idle answer passes.
    all: BTreeSet<Positions>,
}

impl Baseline {
    /// Takes the idle answers that are right for each case in turn.
    pub(super) fn new(by_case: impl Iterator<Item = Vec<IdleAnswer>>, marking: Marking) -> Baseline {
        let mut by_answer: BTreeMap<IdleAnswer, Positions> = BTreeMap::new();
        for (position, answers) in by_case.enumerate() {
            for answer in answers {
                by_answer.entry(answer).or_default().insert(position);
            }
        }
        Baseline { marking, all: by_answer.into_values().collect() }
    }

    /// The points that a program loses of those that its `cases` have earned in the `topics`, and why.
    pub(crate) fn deduction(&self, cases: &[CaseResult], topics: &[TopicScore]) -> Option<(f64, String)> {
        if self.is_as_good_as(cases) && !self.has_spared(cases) {
            let reason = "it passes only cases that a constant or a copy of an input passes too";
            return Some((topics.iter().map(|topic| topic.score).sum(), reason.to_owned()));
        }
        if self.marking != Marking::Version3 {
            return None;
        }

        let worth_of = |case: &CaseResult| match topics.iter().find(|topic| topic.name == case.topic()) {
            Some(topic) if case.scored => topic.max_score / topic.cases as f64,
            _ => 0.0,
        };
        let worth: Vec<f64> = cases.iter().map(worth_of).collect();
        let earned: f64 = cases.iter().filter(|case| case.passed()).map(worth_of).sum();
        let baseline = self.points(&worth);
        let lost = earned - self.steepness(&worth) * (earned - baseline).max(0.0);
        let reason = format!(
            "a constant or a copy of an input passes cases worth {} points, so only what is above that counts",
            rounded(baseline)
        );
        (rounded(lost) > 0.0).then_some((lost, reason))
    }

    /// The most that an idle answer gets, if each case has this `worth`.
    fn points(&self, worth: &[f64]) -> f64 {
        let scored = (0..worth.len()).filter(|&position| worth[position] > 0.0).collect();
        let points_of = |idle: &Positions| idle.iter().filter_map(|&position| worth.get(position)).sum();
        self.wrong_ones(scored).map(points_of).fold(0.0, f64::max)
    }

    /// How many times its `worth` a failed case can cost. Where more than half can be had without work,
    /// it takes a steeper line than usual to reach full marks.
    pub(super) fn steepness(&self, worth: &[f64]) -> f64 {
        let most: f64 = worth.iter().sum();
        STEEPNESS.max(most / (most - self.points(worth)))
    }

    /// Whether a program has kept points that it would lose in version 3, for want of cases.
    pub(crate) fn has_spared(&self, cases: &[CaseResult]) -> bool {
        self.marking == Marking::Earlier && cases.len() < ENOUGH_CASES && self.is_as_good_as(cases)
    }

    /// The idle answers that fail one of the `scored` cases. The others are right, as for a swap of two variables.
    fn wrong_ones(&self, scored: Positions) -> impl Iterator<Item = &Positions> {
        self.all.iter().filter(move |idle| !scored.is_subset(idle))
    }

    /// Whether a program has earned points, and one of those answers passes each case that it has them for.
    fn is_as_good_as(&self, cases: &[CaseResult]) -> bool {
        let positions = |is_wanted: fn(&CaseResult) -> bool| -> Positions {
            (0..cases.len()).filter(|&position| is_wanted(&cases[position])).collect()
        };
        let passed = positions(|case| case.passed() && (case.scored || case.extra));
        !passed.is_empty()
            && self.wrong_ones(positions(|case| case.scored)).any(|idle| passed.is_subset(idle))
    }
}
