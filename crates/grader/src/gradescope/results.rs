//! `results.json`, as Gradescope reads it.

use serde_json::{Value as Json, json};

use crate::report::{comparison, feedback};
use crate::{Assignment, CaseResult, Submission, TopicScore};

/// The points of one case are shown to four decimals. The total is given apart, so rounding does not change it.
const POINTS_PRECISION: f64 = 1e4;

/// Gradescope takes no results without a score, so this says in every way it can that the 0 is none.
pub(super) fn not_graded(reason: Option<&str>) -> Json {
    let mut output =
        "This submission could not be graded, and the 0 is not your mark. Please tell your instructor."
            .to_owned();
    if let Some(reason) = reason {
        output += &format!("\n\nThe reason: {reason}");
    }
    json!({
        "score": 0,
        "output": output,
        "output_format": "text",
        "stdout_visibility": "hidden",
        "extra_data": { "graded": false },
        "tests": [{ "name": "Not graded", "status": "failed", "visibility": "visible" }],
    })
}

/// The mark and the feedback, and one of Gradescope's tests for each case.
pub(super) fn graded(assignment: &Assignment, marks: &Submission) -> Json {
    let addressed = Submission { student: "Your submission".to_owned(), ..marks.clone() };
    let tests: Vec<Json> = marks.cases.iter().map(|case| test(case, &marks.topics)).collect();
    json!({
        "score": marks.score,
        "output": feedback(&assignment.title, &addressed),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests,
    })
}

fn test(case: &CaseResult, topics: &[TopicScore]) -> Json {
    let name = if case.scored {
        case.name.clone()
    } else if case.extra {
        format!("{} (extra credit)", case.name)
    } else {
        format!("{} (advice)", case.name)
    };

    let mut points = 0.0;
    let mut score = 0.0;
    if (case.scored || case.extra)
        && let Some(topic) = topics.iter().find(|topic| topic.name == case.topic())
    {
        points = points_of_each_case(topic);
        // A topic can be forfeit though some of its cases pass, and those then earn nothing.
        if topic.score != 0.0 {
            score = points * case.earned();
        }
    }

    let output =
        if case.passed() { String::new() } else { format!("{}\n{}", case.verdict.name(), comparison(case)) };
    json!({
        "name": name,
        "score": score,
        "max_score": if case.extra { 0.0 } else { points },
        "status": if case.passed() { "passed" } else { "failed" },
        "output": output,
        "output_format": "text",
        "visibility": if case.hidden { "hidden" } else { "visible" },
    })
}

fn points_of_each_case(topic: &TopicScore) -> f64 {
    let share = topic.extra.unwrap_or(topic.max_score) / topic.cases as f64;
    (share * POINTS_PRECISION).round() / POINTS_PRECISION
}
