//! From verdicts to points.

use std::collections::BTreeMap;

use crate::points::rounded;
use crate::{AdjustmentKind, Assignment, CaseResult, Cause, Listing, Submission, TopicScore, Verdict};

/// Cases with one tag `plain:CONSTRUCT` or `plain:CONSTRUCT/HOW` show one plain use of that construct.
const PLAIN: &str = "plain:";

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
    let score = extra.unwrap_or(max_score) * counted.iter().map(|case| case.earned()).sum::<f64>()
        / counted.len() as f64;
    (!counted.is_empty()).then(|| TopicScore {
        name: name.to_owned(),
        score,
        max_score,
        extra,
        passed,
        cases: counted.len(),
    })
}

/// The first core construct with a plain use of which every case fails. One case alone may fail for another reason.
fn broken_core<'a>(assignment: &'a Assignment, cases: &[CaseResult]) -> Option<&'a str> {
    let mut works: BTreeMap<&str, bool> = BTreeMap::new();
    for (question, case) in assignment.exam()?.questions().iter().zip(cases).filter(|(_, case)| case.scored) {
        for usage in question.tags.iter().filter_map(|tag| tag.strip_prefix(PLAIN)) {
            *works.entry(usage).or_default() |= case.passed() || case.verdict == Verdict::Skipped;
        }
    }
    let is_broken = |construct: &&String| {
        works.iter().any(|(usage, works)| !works && usage.split('/').next() == Some(construct))
    };
    assignment.marks.core.iter().find(is_broken).map(String::as_str)
}

/// The marks for some cases, without them.
fn marks(assignment: &Assignment, cases: &[CaseResult]) -> Submission {
    let mut topics: Vec<TopicScore> = assignment
        .topics
        .iter()
        .filter_map(|(name, points)| topic_score(assignment, name, *points, cases))
        .collect();
    let (score, max_score) = (
        rounded(topics.iter().map(|topic| topic.score).sum()),
        rounded(topics.iter().map(|topic| topic.max_score).sum()),
    );
    topics.iter_mut().for_each(|topic| topic.score = rounded(topic.score));
    let mut marks = Submission { score, max_score, topics, ..Submission::default() };

    let cap = max_score * assignment.marks.core_cap / 100.0;
    if let Some(construct) = broken_core(assignment, cases).filter(|_| score > cap) {
        let reason = format!(
            "`{construct}` is missing or wrong in its plainest use, so the mark is at most {}%",
            assignment.marks.core_cap
        );
        marks.adjust(AdjustmentKind::Core, cap, reason);
    }
    let is_reformatted = cases.iter().any(|case| case.reformatted && case.scored);
    if let Some(share) = assignment.marks.format.filter(|share| is_reformatted && *share > 0.0) {
        let reason = format!("the answers are not in the format asked for, which costs {share}%");
        marks.adjust(AdjustmentKind::Format, marks.score * (1.0 - share / 100.0), reason);
    }
    marks
}

pub(crate) fn total(assignment: &Assignment, cases: &[CaseResult]) -> f64 {
    marks(assignment, cases).score
}

pub(crate) fn score(
    assignment: &Assignment,
    cases: Vec<CaseResult>,
    causes: Vec<Cause>,
    notes: Vec<String>,
) -> Submission {
    let marks = marks(assignment, &cases);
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

impl Assignment {
    /// The score of an interpreter that fails just these questions, for the audit of the suite.
    #[doc(hidden)]
    pub fn score_if_failing(&self, questions: &[usize]) -> f64 {
        let mut cases = all_cases(self, Verdict::Pass);
        for (index, case) in cases.iter_mut().enumerate() {
            case.verdict =
                if questions.contains(&index) || case.extra { Verdict::Wrong } else { Verdict::Pass };
        }
        total(self, &cases)
    }
}
