//! What a program earns without doing the work.
//!
//! An *idle answer* gives, for each output and each printed number, a constant or a copy of an input: `result = 1`,
//! or `q = 0, r = a`. Such an answer passes some cases. Those are worked out here, and the mark depends only on
//! which cases a program passes, so no disguise helps and to fail more never earns more.

use std::collections::{BTreeMap, BTreeSet};

use whilst_core::Bindings;

use super::printed::pieces;
use super::scale::{self, Positions, Scale};
use crate::assignment::file::Marking;
use crate::points::rounded;
use crate::{CaseResult, TopicScore};

/// An answer of more pieces than this is a long list, of which only the constant is tried.
const MOST_PIECES: usize = 200;

/// Where many inputs are equal, very many idle answers fit one case. No more than this are kept.
const MOST_IDLE_ANSWERS: usize = 64;

/// A file of an earlier version with fewer cases than this keeps its marks. Its author did not choose them to
/// tell an idle answer from honest work that is half right.
const ENOUGH_CASES: usize = 10;

/// An answer as feedback shows it, with the names of inputs in place of some values.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct IdleAnswer(String);

/// The idle answers that are right where the `inputs` have these values and the `expected` answer is this.
///
/// For `a = 6, b = 12` and `result = 6`, they are `result = 6` and `result = <a>`.
pub(super) fn idle_answers(inputs: &Bindings, expected: &str) -> Vec<IdleAnswer> {
    let pieces = pieces(expected);
    if pieces.len() > MOST_PIECES {
        return vec![IdleAnswer(expected.to_owned())];
    }

    // Each answer so far goes on with the piece as it is, and also with each input that has the piece as its value.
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

/// The cases that each idle answer passes.
pub(super) struct IdleCases(BTreeSet<Positions>);

impl IdleCases {
    /// Takes the idle answers that are right for each case in turn.
    pub(super) fn new(by_case: impl Iterator<Item = Vec<IdleAnswer>>) -> IdleCases {
        let mut by_answer: BTreeMap<IdleAnswer, Positions> = BTreeMap::new();
        for (position, answers) in by_case.enumerate() {
            for answer in answers {
                by_answer.entry(answer).or_default().insert(position);
            }
        }
        IdleCases(by_answer.into_values().collect())
    }

    /// The cases that each *wrong* idle answer passes. One that passes every case with some `worth` is a right
    /// answer, as when the task is to swap two variables.
    pub(super) fn of_wrong_answers(&self, worth: &[f64]) -> Vec<Positions> {
        let scored: Positions = (0..worth.len()).filter(|&position| worth[position] > 0.0).collect();
        self.0.iter().filter(|passed| !scored.is_subset(passed)).cloned().collect()
    }
}

/// What the idle answers would earn, and what follows from that for a mark.
pub(crate) struct Baseline {
    /// What each wrong idle answer passes.
    idle: Vec<Positions>,
    /// The most that one of them would get.
    points: f64,
    /// None for a file of an earlier version with too few cases.
    scale: Option<Scale>,
}

impl Baseline {
    pub(super) fn new(idle: &IdleCases, worth: &[f64], marking: Marking) -> Baseline {
        let idle = idle.of_wrong_answers(worth);
        let keeps_its_marks = marking == Marking::Earlier && worth.len() < ENOUGH_CASES;
        let scale = if keeps_its_marks { None } else { Some(Scale::new(&idle, worth)) };
        Baseline { points: scale::best_of(&idle, worth), idle, scale }
    }

    /// The points that a program loses of those that its `cases` have earned in the `topics`, and why.
    pub(crate) fn deduction(&self, cases: &[CaseResult], topics: &[TopicScore]) -> Option<(f64, String)> {
        let scale = self.scale.as_ref()?;
        if self.is_as_good_as(cases) {
            let reason = "it passes only cases that a constant or a copy of an input passes too";
            return Some((topics.iter().map(|topic| topic.score).sum(), reason.to_owned()));
        }

        let earned: f64 = topics.iter().filter(|topic| topic.max_score > 0.0).map(|topic| topic.score).sum();
        let lost = rounded(earned) - scale.ceiling(&positions(cases, CaseResult::passed));
        if rounded(lost) <= 0.0 {
            return None;
        }
        let reason = format!(
            "a constant or a copy of an input passes cases worth {} points, so only what is above that counts",
            rounded(self.points)
        );
        Some((lost, reason))
    }

    /// A warning for the author, if an idle answer fails so few cases that each of them must cost a great deal.
    pub(crate) fn warning(&self) -> Option<String> {
        if self.scale.as_ref()?.over_limit.is_empty() {
            return None;
        }
        Some(format!(
            "a constant or a copy of an input fails too few cases, so one of those can cost over {}% of the points, \
             and such a mark is listed to check; add inputs with other answers to `given`",
            scale::MOST_PER_CASE
        ))
    }

    /// Whether a program passes something, and fails a case that the warning is about.
    pub(crate) fn has_overcharged(&self, cases: &[CaseResult]) -> bool {
        let failed = positions(cases, |case| !case.passed());
        let fails_a_costly_case =
            self.scale.as_ref().is_some_and(|scale| !scale.over_limit.is_disjoint(&failed));
        fails_a_costly_case && failed.len() < cases.len()
    }

    /// Whether a program has kept points that it would lose in version 3, for want of cases.
    pub(crate) fn has_spared(&self, cases: &[CaseResult]) -> bool {
        self.scale.is_none() && self.is_as_good_as(cases)
    }

    /// Whether a program has earned points, and one idle answer passes each case that it has them for.
    fn is_as_good_as(&self, cases: &[CaseResult]) -> bool {
        let passed = positions(cases, |case| case.passed() && (case.scored || case.extra));
        !passed.is_empty() && self.idle.iter().any(|idle| passed.is_subset(idle))
    }
}

/// Where in the list the wanted cases are.
fn positions(cases: &[CaseResult], is_wanted: fn(&CaseResult) -> bool) -> Positions {
    (0..cases.len()).filter(|&position| is_wanted(&cases[position])).collect()
}
