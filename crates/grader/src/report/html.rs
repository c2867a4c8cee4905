//! One page about the class, for the instructor. The template escapes everything.

use std::collections::BTreeMap;

use minijinja::value::{Serde, Value};
use minijinja::{AutoEscape, Environment};
use serde_json::json;

use super::feedback::{comparison, feedback};
use crate::{Adjustment, Results, Submission};

const BINS: usize = 10;

/// Of a student's hidden failures, how many are spelt out.
const MOST_HIDDEN: usize = 10;

/// Each with its place on the page.
type Students<'r> = Vec<(usize, &'r str)>;

pub(super) fn page(results: &Results) -> Result<String, minijinja::Error> {
    let share = |submission: &Submission| submission.score / submission.max_score.max(f64::MIN_POSITIVE);
    let mut bins = [0usize; BINS];
    results
        .submissions
        .iter()
        .for_each(|submission| bins[((share(submission) * BINS as f64 + 1e-9) as usize).min(BINS - 1)] += 1);
    let tallest = bins.iter().copied().max().unwrap_or(0).max(1);
    let mut scores: Vec<f64> = results.submissions.iter().map(|submission| submission.score).collect();
    scores.sort_by(f64::total_cmp);
    let middle = |index: usize| scores.get(index).copied().unwrap_or(0.0);

    let mut mistakes: BTreeMap<(Option<&str>, &str), Students<'_>> = BTreeMap::new();
    let mut unexplained: Vec<serde_json::Value> = Vec::new();
    for (index, submission) in results.submissions.iter().enumerate() {
        for cause in submission.causes.iter().filter(|cause| cause.scored) {
            // The title of a cause without a name has its pattern in it.
            match cause.is_explained() {
                true => mistakes.entry((cause.mistake.as_deref(), &cause.title)).or_default().push((index, &submission.student)),
                false => unexplained.push(json!({"index": index, "name": submission.student, "title": cause.title, "cases": cause.cases})),
            }
        }
    }
    let mut mistakes: Vec<_> = mistakes.into_iter().collect();
    mistakes.sort_by_key(|(_, students)| std::cmp::Reverse(students.len()));

    let student = |submission: &Submission| {
        let hidden =
            submission.cases.iter().filter(|case| case.hidden && case.program.is_some()).take(MOST_HIDDEN);
        let hidden: Vec<String> = hidden.map(|case| format!("{}\n{}", case.name, comparison(case))).collect();
        let Submission { student, score, late, topics, .. } = submission;
        json!({"name": student, "score": score.to_string(), "late": late, "untested": submission.is_untested(), "topics": topics, "feedback": feedback(&results.title, submission), "hidden": hidden})
    };
    let adjusted = |(index, submission): (usize, &Submission)| {
        let change =
            |change: &Adjustment| json!({"points": format!("{:+}", change.points), "reason": change.reason});
        let changes: Vec<_> = submission.adjustments.iter().map(change).collect();
        json!({"index": index, "name": submission.student, "changes": changes, "comment": submission.comment})
    };
    let context = json!({
        "title": results.title,
        "protection": results.protection,
        "max_score": results.submissions.first().map(|first| first.max_score.to_string()),
        "mean": format!("{:.1}", scores.iter().sum::<f64>() / scores.len().max(1) as f64),
        "median": format!("{:.1}", (middle(scores.len().saturating_sub(1) / 2) + middle(scores.len() / 2)) / 2.0),
        "bins": bins.iter().enumerate().map(|(bin, count)| json!({"from": bin * 100 / BINS, "count": count, "height": count * 100 / tallest})).collect::<Vec<_>>(),
        "mistakes": mistakes.iter().map(|((id, title), students)| json!({"id": id, "title": title, "students": students})).collect::<Vec<_>>(),
        "students": results.submissions.iter().map(student).collect::<Vec<_>>(),
        "ungraded": results.ungraded,
        "unexplained": unexplained,
        "needs": results.needs,
        "remedy": results.remedy,
        "adjusted": results.submissions.iter().enumerate().filter(|(_, own)| !own.adjustments.is_empty() || own.comment.is_some()).map(adjusted).collect::<Vec<_>>(),
        "review": super::review(results),
        "unplaced": results.unplaced,
    });
    let mut environment = Environment::new();
    environment.set_auto_escape_callback(|_| AutoEscape::Html);
    let page = environment.render_str(include_str!("class.html"), Value::from(Serde(&context)))?;
    // Escaping for HTML leaves control characters as they are.
    Ok(whilst_render::printable(&page.replace("\r\n", "\n")).into_owned())
}
