//! What a course's own rules bring to an assignment: `rules = ["FILE"]`, in it or in its course.

use std::path::Path;

use whilst_conformance::Exam;
use whilst_languages::{Selection, find_rules};

use super::file::AssignmentFile;
use crate::points::rounded;

/// The part of the points that the topic of the rules takes, unless the file gives it a weight.
const USUAL_SHARE: f64 = 0.3;

/// Its points if there is no other topic.
const POINTS_ALONE: f64 = 100.0;

/// Adds the assignment's files to those of its course. Fails if any of them has a fault.
pub(super) fn add_files(file: &AssignmentFile, selection: &mut Selection) -> Result<(), String> {
    for name in &file.rules {
        selection.add_rules(find_rules(name, Path::new("")).map_err(|error| error.to_string())?);
    }
    selection.extended().map_err(|faults| faults.to_string())?;
    Ok(())
}

/// Gives the topic of the rules its usual share. The other `topics` make room, so that the total stays as it was.
pub(super) fn add_topic(file: &AssignmentFile, topics: &mut Vec<(String, f64)>) {
    if file.topics.contains_key(Exam::OWN_RULES) {
        return;
    }
    let total: f64 = topics.iter().map(|&(_, points)| points).sum();
    let mut others = 0.0;
    for (_, points) in topics.iter_mut() {
        // A topic with very few points keeps them, so that it still counts.
        let less = rounded(*points * (1.0 - USUAL_SHARE));
        if less > 0.0 {
            *points = less;
        }
        others += *points;
    }
    let points = if total > 0.0 { rounded(total - others) } else { POINTS_ALONE };
    topics.push((Exam::OWN_RULES.to_owned(), points));
}

/// Fails if the exam is to test the rules, and cannot.
pub(super) fn check(exam: &Exam) -> Result<(), String> {
    if !tests_rules(exam) {
        return Ok(());
    }
    let way_out = format!("set `{} = \"off\"` under `[topics]`", Exam::OWN_RULES);
    if let Some(lack) = exam.lacking_steps() {
        return Err(format!("it asks for small steps, but {}; add such rules, or {way_out}", lack.message));
    }
    if !exam.questions().iter().any(|question| question.topic == Exam::OWN_RULES) {
        return Err(format!(
            "no program that needs its `rules` has a result that this syntax and protocol can ask for; \
             try them with `whilst rules --test`, or {way_out}"
        ));
    }
    Ok(())
}

/// That some rules get no case, if so.
pub(super) fn warning(exam: &Exam) -> Option<String> {
    let untested = exam.untested_rules();
    if !tests_rules(exam) || untested.is_empty() {
        return None;
    }
    Some(format!(
        "no case of `{}` needs [{}]; to test such a rule, add a case of your own under `suites`",
        Exam::OWN_RULES,
        untested.join("], [")
    ))
}

fn tests_rules(exam: &Exam) -> bool {
    let specification = exam.specification();
    specification.language.dialect.has_own_rules()
        && specification.topics.iter().any(|topic| topic == Exam::OWN_RULES)
}
