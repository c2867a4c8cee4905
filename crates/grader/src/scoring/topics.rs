//! The points of each topic, which its cases share equally.

use crate::{Assignment, CaseResult, TopicScore};

/// The scores of the topics that have any of these cases, not yet rounded.
pub(super) fn scores(assignment: &Assignment, cases: &[CaseResult]) -> Vec<TopicScore> {
    let mut scores: Vec<TopicScore> = Vec::new();
    for (name, points) in &assignment.topics {
        let in_topic: Vec<&CaseResult> = cases.iter().filter(|case| case.topic() == name).collect();
        let counting: Vec<&CaseResult> =
            in_topic.iter().copied().filter(|case| case.scored || case.extra).collect();
        if !counting.is_empty() {
            scores.push(with_points(assignment, name, *points, &counting));
        } else if !in_topic.is_empty() {
            scores.push(without_points(name, &in_topic));
        }
    }
    scores
}

/// A topic of advice only tells how many of its cases pass.
fn without_points(name: &str, cases: &[&CaseResult]) -> TopicScore {
    let passed = cases.iter().filter(|case| case.passed()).count();
    TopicScore { name: name.to_owned(), passed, cases: cases.len(), ..TopicScore::default() }
}

fn with_points(assignment: &Assignment, name: &str, points: f64, cases: &[&CaseResult]) -> TopicScore {
    let mut topic = without_points(name, cases);
    topic.max_score = points;
    topic.extra = assignment.extra.get(name).copied();

    let is_forfeit = assignment.all_or_nothing.contains(name) && topic.passed < topic.cases;
    if !is_forfeit {
        let cases_earned: f64 = cases.iter().map(|case| case.earned()).sum();
        topic.score = topic.extra.unwrap_or(points) * cases_earned / cases.len() as f64;
    }
    topic
}
