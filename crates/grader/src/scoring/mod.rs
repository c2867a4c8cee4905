//! From verdicts to points.

mod cap;
mod ceiling;

use crate::points::rounded;
use crate::{AdjustmentKind, Assignment, CaseResult, Cause, Listing, Submission, TopicScore, Verdict};
use ceiling::Ceiling;

/// Whether the cap for a broken core holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cap {
    InForce,
    Forgiven,
}

impl Submission {
    /// Puts the costliest causes first, and lists the mistakes.
    pub(crate) fn order_causes(&mut self) {
        self.causes.sort_by_key(|cause| {
            (!cause.scored, !cause.is_explained(), std::cmp::Reverse(cause.cases.len()))
        });
        let named = |scored: bool| {
            self.causes
                .iter()
                .filter(|cause| cause.scored == scored)
                .filter_map(|cause| cause.mistake.clone())
                .collect()
        };
        (self.mistakes, self.advice) = (named(true), named(false));
    }
}

/// A topic's points are shared equally among the cases that count.
fn topic_score(assignment: &Assignment, name: &str, points: f64, cases: &[CaseResult]) -> Option<TopicScore> {
    let own: Vec<&CaseResult> = cases.iter().filter(|case| case.topic() == name).collect();
    let counts = |case: &CaseResult| case.scored || case.extra;
    let has_points = own.iter().any(|case| counts(case));
    let counted: Vec<&CaseResult> = own.into_iter().filter(|case| counts(case) == has_points).collect();
    let passed = counted.iter().filter(|case| case.passed()).count();
    let (max_score, extra) =
        if has_points { (points, assignment.extra.get(name).copied()) } else { (0.0, None) };
    let earned: f64 = counted.iter().map(|case| case.earned()).sum();
    let is_forfeit = assignment.all_or_nothing.contains(name) && passed < counted.len();
    let score = if is_forfeit { 0.0 } else { extra.unwrap_or(max_score) * earned / counted.len() as f64 };
    (!counted.is_empty()).then(|| TopicScore {
        name: name.to_owned(),
        score,
        max_score,
        extra,
        passed,
        cases: counted.len(),
    })
}

/// The marks for some cases, without them.
fn marks(assignment: &Assignment, cases: &[CaseResult], cap: Cap) -> Submission {
    let mut topics: Vec<TopicScore> = assignment
        .topics
        .iter()
        .filter_map(|(name, points)| topic_score(assignment, name, *points, cases))
        .collect();
    let score = rounded(topics.iter().map(|topic| topic.score).sum());
    let max_score = rounded(topics.iter().map(|topic| topic.max_score).sum());

    let mut ceilings: Vec<Ceiling> = Vec::new();
    ceilings.extend(ceiling::least_cost(&topics, cases, max_score));
    if let Some(baseline) = assignment.baseline()
        && let Some((lost, reason)) = baseline.deduction(cases, &topics)
    {
        ceilings.push(Ceiling { kind: AdjustmentKind::Guess, points: score - lost, reason });
    }
    if let Some(exam) = assignment.exam() {
        ceilings.extend(ceiling::guessing(exam, &topics, cases));
        if cap == Cap::InForce {
            ceilings.extend(cap::by_steps(assignment, exam, cases, max_score));
            if assignment.marks.cap_by_tags {
                ceilings.extend(cap::for_tagged_cases(assignment, exam, cases, max_score));
            }
        }
    }
    for topic in &mut topics {
        topic.score = rounded(topic.score);
    }
    let mut marks = Submission { score, max_score, topics, ..Submission::default() };

    let lowest = ceilings.into_iter().min_by(|one, other| one.points.total_cmp(&other.points));
    if let Some(Ceiling { kind, points, reason }) = lowest
        && rounded(points) < score
    {
        marks.adjust(kind, points, reason);
    }
    let is_reformatted = cases.iter().any(|case| case.reformatted && case.scored);
    if let Some(share) = assignment.marks.format.filter(|share| is_reformatted && *share > 0.0) {
        let reason = format!("the answers are not in the format asked for, which costs {share}%");
        marks.adjust(AdjustmentKind::Format, marks.score * (1.0 - share / 100.0), reason);
    }
    marks
}

pub(crate) fn total(assignment: &Assignment, cases: &[CaseResult], cap: Cap) -> f64 {
    marks(assignment, cases, cap).score
}

pub(crate) fn score(
    assignment: &Assignment,
    cases: Vec<CaseResult>,
    causes: Vec<Cause>,
    notes: Vec<String>,
) -> Submission {
    let marks = marks(assignment, &cases, Cap::InForce);
    let mut submission = Submission { notes, causes, cases, ..marks };
    submission.order_causes();
    submission
}

/// Every case with the one verdict, as when there is nothing to run.
pub(crate) fn all_cases(assignment: &Assignment, verdict: Verdict) -> Vec<CaseResult> {
    let result = |Listing { name, scored, extra, hidden, .. }| CaseResult {
        name,
        verdict,
        scored,
        extra,
        hidden,
        ..CaseResult::default()
    };
    assignment.cases().into_iter().map(result).collect()
}

/// No points, for a reason that the last of the `notes` gives.
pub(crate) fn build_failed(assignment: &Assignment, notes: Vec<String>) -> Submission {
    score(assignment, all_cases(assignment, Verdict::BuildFailed), Vec::new(), notes)
}
