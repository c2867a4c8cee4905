//! `results.json`, as Gradescope reads it.

use serde_json::{Value as Json, json};

use crate::report::{comparison, feedback};
use crate::{Assignment, CaseResult, Submission};

/// Gradescope takes no results without a score, so this says in every way it can that the 0 is none.
pub(super) fn not_graded(why: Option<&str>) -> Json {
    let why = why.map(|why| format!("\n\nThe reason: {why}")).unwrap_or_default();
    json!({
        "score": 0,
        "output": format!("This submission could not be graded, and the 0 is not your mark. Please tell your instructor.{why}"),
        "output_format": "text",
        "stdout_visibility": "hidden",
        "extra_data": { "graded": false },
        "tests": [{ "name": "Not graded", "status": "failed", "visibility": "visible" }],
    })
}

pub(super) fn graded(assignment: &Assignment, marks: &Submission) -> Json {
    let test = |case: &CaseResult| {
        let topic = marks
            .topics
            .iter()
            .find(|topic| topic.name == case.topic())
            .filter(|_| case.scored || case.extra);
        let points = topic.map_or(0.0, |topic| {
            (topic.extra.unwrap_or(topic.max_score) / topic.cases as f64 * 1e4).round() / 1e4
        });
        let is_forfeit = topic.is_some_and(|topic| topic.score == 0.0);
        json!({
            "name": if case.scored { case.name.clone() } else { format!("{} ({})", case.name, if case.extra { "extra credit" } else { "advice" }) },
            "score": if is_forfeit { 0.0 } else { points * case.earned() },
            "max_score": if case.extra { 0.0 } else { points },
            "status": if case.passed() { "passed" } else { "failed" },
            "output": if case.passed() { String::new() } else { format!("{}\n{}", case.verdict.name(), comparison(case)) },
            "output_format": "text",
            "visibility": if case.hidden { "hidden" } else { "visible" },
        })
    };
    json!({
        "score": marks.score,
        "output": feedback(&assignment.title, &Submission { student: "Your submission".to_owned(), ..marks.clone() }),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "tests": marks.cases.iter().map(test).collect::<Json>(),
    })
}
