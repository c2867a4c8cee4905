//! From verdicts to points.

use crate::{Assignment, CaseResult, Cause, Listing, Submission, TopicScore, Verdict};

/// To hundredths and downward, so that a submission with a failure never shows full marks.
pub(crate) fn rounded(points: f64) -> f64 {
    (points * 100.0 + 1e-6).floor() / 100.0 + 0.0
}

/// A topic's points are shared equally among its scored cases.
pub(crate) fn score(
    assignment: &Assignment,
    cases: Vec<CaseResult>,
    mut causes: Vec<Cause>,
    notes: Vec<String>,
) -> Submission {
    let mut topics: Vec<TopicScore> = Vec::new();
    for (name, points) in &assignment.topics {
        let own: Vec<&CaseResult> = cases.iter().filter(|case| case.topic() == name).collect();
        let is_scored = own.iter().any(|case| case.scored);
        let counted: Vec<bool> =
            own.iter().filter(|case| case.scored == is_scored).map(|case| case.passed()).collect();
        let (passed, max_score) =
            (counted.iter().filter(|passed| **passed).count(), if is_scored { *points } else { 0.0 });
        if !counted.is_empty() {
            let score = max_score * passed as f64 / counted.len() as f64;
            topics.push(TopicScore { name: name.clone(), score, max_score, passed, cases: counted.len() });
        }
    }
    let (score, max_score) = (
        rounded(topics.iter().map(|topic| topic.score).sum()),
        rounded(topics.iter().map(|topic| topic.max_score).sum()),
    );
    topics.iter_mut().for_each(|topic| topic.score = rounded(topic.score));

    causes
        .sort_by_key(|cause| (!cause.scored, cause.mistake.is_none(), std::cmp::Reverse(cause.cases.len())));
    let named = |scored: bool| {
        causes
            .iter()
            .filter(|cause| cause.scored == scored)
            .filter_map(|cause| cause.mistake.clone())
            .collect()
    };
    Submission {
        score,
        max_score,
        mistakes: named(true),
        advice: named(false),
        notes,
        topics,
        causes,
        cases,
        ..Submission::default()
    }
}

/// Every case with the one verdict, as when there is nothing to run.
pub(crate) fn all_cases(assignment: &Assignment, verdict: Verdict) -> Vec<CaseResult> {
    let result = |Listing { name, scored, hidden, .. }| CaseResult {
        name,
        verdict,
        scored,
        hidden,
        ..CaseResult::default()
    };
    assignment.cases().into_iter().map(result).collect()
}

/// No points, for a reason that the last of the `notes` gives.
pub(crate) fn build_failed(assignment: &Assignment, notes: Vec<String>) -> Submission {
    score(assignment, all_cases(assignment, Verdict::BuildFailed), Vec::new(), notes)
}
