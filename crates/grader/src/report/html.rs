//! One page about the class, for the instructor.
//!
//! This file gathers what the page shows, and `class.html` lays it out. Students chose much of that text, so the
//! template engine escapes all of it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment};
use serde::Serialize;

use super::comparison::comparison;
use super::feedback::feedback;
use super::notices::notices;
use super::review::review;
use crate::{Need, Results, Submission, TopicScore, Unplaced};

/// The bars of the histogram.
const BINS: usize = 10;
/// A share that floating point leaves this little short of a bin's edge belongs in that bin.
const ROUNDING_ERROR: f64 = 1e-9;

/// Of a student's hidden failures, so many are spelt out.
const MOST_HIDDEN: usize = 10;

/// The variables of the template. Points are given as text, since it would write 10 as `10.0`.
#[derive(Serialize)]
struct Page<'r> {
    title: &'r str,
    protection: &'r str,
    notices: Vec<String>,
    max_score: Option<String>,
    mean: String,
    median: String,
    bins: Vec<Bin>,
    mistakes: Vec<Mistake<'r>>,
    unexplained: Vec<Unexplained<'r>>,
    students: Vec<Student<'r>>,
    needs: &'r [Need],
    remedy: Option<&'r str>,
    ungraded: &'r [Unplaced],
    unplaced: &'r [Unplaced],
    review: Vec<Unplaced>,
    adjusted: Vec<Adjusted<'r>>,
}

pub(super) fn page(results: &Results) -> Result<String, minijinja::Error> {
    let submissions = &results.submissions;
    let mut scores: Vec<f64> = submissions.iter().map(|submission| submission.score).collect();
    scores.sort_by(f64::total_cmp);
    let page = Page {
        title: &results.title,
        protection: &results.protection,
        notices: notices(results),
        max_score: submissions.first().map(|first| first.max_score.to_string()),
        mean: format!("{:.1}", mean(&scores)),
        median: format!("{:.1}", median(&scores)),
        bins: histogram(submissions),
        mistakes: mistakes(submissions),
        unexplained: unexplained(submissions),
        students: submissions.iter().map(|submission| student(&results.title, submission)).collect(),
        needs: &results.needs,
        remedy: results.remedy.as_deref(),
        ungraded: &results.ungraded,
        unplaced: &results.unplaced,
        review: review(results),
        adjusted: adjusted(submissions),
    };

    let mut environment = Environment::new();
    environment.set_auto_escape_callback(|_| AutoEscape::Html);
    let html = environment.render_str(include_str!("class.html"), Serde(&page))?;
    // Escaping for HTML leaves control characters as they are.
    Ok(whilst_render::printable(&html.replace("\r\n", "\n")).into_owned())
}

fn mean(scores: &[f64]) -> f64 {
    scores.iter().sum::<f64>() / scores.len().max(1) as f64
}

fn median(sorted: &[f64]) -> f64 {
    if sorted.is_empty() {
        return 0.0;
    }
    // For an odd number of scores, these are the same one.
    let lower = sorted[(sorted.len() - 1) / 2];
    let upper = sorted[sorted.len() / 2];
    (lower + upper) / 2.0
}

#[derive(Serialize)]
struct Bin {
    /// The least score in it, in per cent.
    from: usize,
    count: usize,
    /// In per cent of the tallest.
    height: usize,
}

fn histogram(submissions: &[Submission]) -> Vec<Bin> {
    let mut counts = [0; BINS];
    for submission in submissions {
        let share = submission.score / submission.max_score.max(f64::MIN_POSITIVE);
        let bin = (share * BINS as f64 + ROUNDING_ERROR) as usize;
        // Full marks and extra credit go into the last.
        counts[bin.min(BINS - 1)] += 1;
    }

    let tallest = counts.into_iter().max().unwrap_or(0).max(1);
    let bin = |(index, count): (usize, usize)| Bin {
        from: index * 100 / BINS,
        count,
        height: count * 100 / tallest,
    };
    counts.into_iter().enumerate().map(bin).collect()
}

/// A link to a student's feedback further down the page.
#[derive(Clone, Copy, Serialize)]
struct Link<'r> {
    index: usize,
    name: &'r str,
}

fn with_links(submissions: &[Submission]) -> impl Iterator<Item = (&Submission, Link<'_>)> {
    let numbered = submissions.iter().enumerate();
    numbered.map(|(index, submission)| (submission, Link { index, name: &submission.student }))
}

#[derive(Serialize)]
struct Mistake<'r> {
    id: Option<&'r str>,
    title: &'r str,
    students: Vec<Link<'r>>,
}

/// The explained causes that cost points, the commonest first.
fn mistakes(submissions: &[Submission]) -> Vec<Mistake<'_>> {
    // A cause that is not in the catalogue has no id, and is told from others by the pattern in its title.
    let mut students_by_cause: BTreeMap<(Option<&str>, &str), Vec<Link<'_>>> = BTreeMap::new();
    for (submission, link) in with_links(submissions) {
        for cause in submission.causes.iter().filter(|cause| cause.scored && cause.is_explained()) {
            students_by_cause.entry((cause.mistake.as_deref(), &cause.title)).or_default().push(link);
        }
    }
    let mut mistakes: Vec<Mistake<'_>> = students_by_cause
        .into_iter()
        .map(|((id, title), students)| Mistake { id, title, students })
        .collect();
    mistakes.sort_by_key(|mistake| Reverse(mistake.students.len()));
    mistakes
}

/// Cases that cost a student points for no known reason.
#[derive(Serialize)]
struct Unexplained<'r> {
    student: Link<'r>,
    title: &'r str,
    cases: &'r [String],
}

fn unexplained(submissions: &[Submission]) -> Vec<Unexplained<'_>> {
    let mut all: Vec<Unexplained<'_>> = Vec::new();
    for (submission, student) in with_links(submissions) {
        for cause in submission.causes.iter().filter(|cause| cause.scored && !cause.is_explained()) {
            all.push(Unexplained { student, title: &cause.title, cases: &cause.cases });
        }
    }
    all
}

/// A student whose mark was adjusted, or who has a comment from the instructor.
#[derive(Serialize)]
struct Adjusted<'r> {
    student: Link<'r>,
    changes: Vec<Change<'r>>,
    comment: Option<&'r str>,
}

#[derive(Serialize)]
struct Change<'r> {
    points: String,
    reason: &'r str,
}

fn adjusted(submissions: &[Submission]) -> Vec<Adjusted<'_>> {
    let mut all: Vec<Adjusted<'_>> = Vec::new();
    for (submission, student) in with_links(submissions) {
        let changes: Vec<Change<'_>> = (submission.adjustments.iter())
            .map(|change| Change { points: format!("{:+}", change.points), reason: &change.reason })
            .collect();
        let comment = submission.comment.as_deref();
        if !changes.is_empty() || comment.is_some() {
            all.push(Adjusted { student, changes, comment });
        }
    }
    all
}

#[derive(Serialize)]
struct Student<'r> {
    name: &'r str,
    score: String,
    late: bool,
    untested: bool,
    topics: &'r [TopicScore],
    feedback: String,
    /// The hidden cases that fail, which the feedback leaves out.
    hidden: Vec<String>,
}

fn student<'r>(title: &str, submission: &'r Submission) -> Student<'r> {
    // A case has its program only if it fails.
    let hidden = submission.cases.iter().filter(|case| case.hidden && case.program.is_some());
    Student {
        name: &submission.student,
        score: submission.score.to_string(),
        late: submission.late,
        untested: submission.is_untested(),
        topics: &submission.topics,
        feedback: feedback(title, submission),
        hidden: hidden.take(MOST_HIDDEN).map(|case| format!("{}\n{}", case.name, comparison(case))).collect(),
    }
}
