//! The audit of the built-in weights: each catalogued mistake gets a mark in the band that its reach deserves.

use std::ops::RangeInclusive;

use anyhow::{Context, Result};
use whilst_conformance::{Answer, Ending, Question, Specification, audit};
use whilst_grader::{Assignment, Response};

// The bands, out of 100 points.
pub(crate) const BROKEN_CORE: RangeInclusive<f64> = 0.0..=65.0;
pub(crate) const SPOILS_MANY_PROGRAMS: RangeInclusive<f64> = 50.0..=90.0;
const SPOILS_SOME_PROGRAMS: RangeInclusive<f64> = 70.0..=99.0;
pub(crate) const CORNER: RangeInclusive<f64> = 80.0..=99.0;
const COSTS_NOTHING: RangeInclusive<f64> = 100.0..=100.0;

/// The mistakes that make a core construct wrong in most of its uses.
const CORE: &[&str] = &[
    "subtraction-swapped",
    "assignment-does-not-replace",
    "branches-swapped",
    "loop-runs-once",
    "sequence-of-two",
    "braces-ignored",
    "assignment-leaves-skip",
    "loop-does-not-unfold",
    "skip-step-merged",
    "branch-steps-at-once",
    "operands-in-one-step",
    "last-step-missing",
    "store-lags",
    "store-shared",
];

/// Of those, the one that only the ordinary programs show to be so.
const NEEDS_ORDINARY: &[&str] = &["braces-ignored"];

/// These break the core where the assignment counts the connectives as core.
const CONNECTIVES: &[&str] = &["and-is-or", "or-is-and", "not-does-nothing"];

/// This breaks the core of a trace, where the value shows in every step of the construct.
const CORE_IN_TRACES: &[&str] = &["assignment-has-no-value"];

/// These change few results, but the steps of many programs.
const COMMON_IN_TRACES: &[&str] = &["body-mutated", "loop-value"];

/// These change the steps of many programs where an operand is evaluated in steps of its own.
const COMMON_IN_EXPRESSION_TRACES: &[&str] = &["no-short-circuit", "or-is-exclusive", "right-to-left"];

/// These show whenever a counter meets its bound, which is in some ordinary programs and not in most.
const AT_A_BOUND: &[&str] = &["strict-comparison-includes-equal", "comparison-excludes-equal"];

/// The first is core in one of its forms and a corner in the other. The second is read as a wrong format.
const NO_ONE_BAND: &[&str] = &["both-branches-run", "first-configuration-shown"];

/// Marks an interpreter that lacks each core construct, and one that makes each mistake. Gives the faults.
pub(crate) fn check(assignment: &Assignment) -> Result<Vec<String>> {
    let exam = assignment.exam().context("no exam")?;
    let mut faults: Vec<String> = Vec::new();

    for construct in assignment.core() {
        let answers = exam.questions().iter().map(|question| answer_without(construct, question));
        let score = score(assignment, answers.collect())?;
        if !BROKEN_CORE.contains(&score) {
            faults.push(format!("an interpreter without `{construct}` gets {score}"));
        }
    }

    for (mistake, answers) in audit::mistaken_answers(exam) {
        let score = score(assignment, answers.clone())?;
        let mut graded = exam.questions().iter().zip(&answers).zip(assignment.cases());
        let costs_points = graded.any(|((question, answer), case)| case.scored && !question.accepts(answer));
        let band = if costs_points { band(mistake, assignment, exam.specification()) } else { COSTS_NOTHING };
        if !band.contains(&score) && !NO_ONE_BAND.contains(&mistake) {
            faults.push(format!("`{mistake}` gets {score}, not {band:?}"));
        }
    }
    Ok(faults)
}

/// A broken core construct is still capped under the weights of version 2.
pub(crate) fn check_version_2(name: &str) -> Result<Vec<String>> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("homework.toml");
    std::fs::write(&file, format!("version = 2\nextends = '{name}'"))?;
    let assignment = Assignment::load(&file.to_string_lossy(), &[])?;
    let exam = assignment.exam().context("no exam")?;
    let mut faults: Vec<String> = Vec::new();

    for (mistake, answers) in audit::mistaken_answers(exam) {
        let breaks_the_core = band(mistake, &assignment, exam.specification()) == BROKEN_CORE;
        if !breaks_the_core || NEEDS_ORDINARY.contains(&mistake) {
            continue;
        }
        let score = score(&assignment, answers)?;
        if !BROKEN_CORE.contains(&score) {
            faults.push(format!("`{mistake}` gets {score} in version 2"));
        }
    }
    Ok(faults)
}

/// The marks that a mistake deserves, if it fails any scored case.
fn band(mistake: &str, assignment: &Assignment, specification: &Specification) -> RangeInclusive<f64> {
    let is_a_trace = specification.protocol.small_step;
    let is_an_expression_trace = is_a_trace && specification.language.dialect.has_values();
    let has_core_connectives = assignment.core().iter().any(|construct| construct == "and");

    let breaks_the_core = CORE.contains(&mistake)
        || (is_a_trace && CORE_IN_TRACES.contains(&mistake))
        || (has_core_connectives && CONNECTIVES.contains(&mistake));
    let is_common = (is_a_trace && COMMON_IN_TRACES.contains(&mistake))
        || (is_an_expression_trace && COMMON_IN_EXPRESSION_TRACES.contains(&mistake));

    if breaks_the_core {
        BROKEN_CORE
    } else if is_common {
        SPOILS_MANY_PROGRAMS
    } else if AT_A_BOUND.contains(&mistake) {
        SPOILS_SOME_PROGRAMS
    } else {
        CORNER
    }
}

/// What an interpreter answers that is right except that it crashes on the `construct`.
fn answer_without(construct: &str, question: &Question) -> Answer {
    let mut nodes = question.tree.iter().flat_map(|tree| tree.nodes());
    let uses_it = nodes.any(|node| node.kind() == construct);
    if uses_it { Answer::bare(Ending::Crash) } else { question.expected[0].clone() }
}

/// The score without extra credit.
fn score(assignment: &Assignment, answers: Vec<Answer>) -> Result<f64> {
    let mut responses: Vec<Response> = Vec::new();
    for (answer, case) in answers.into_iter().zip(assignment.cases()) {
        responses.push(Response::Meant(if case.extra { Answer::bare(Ending::Crash) } else { answer }));
    }
    Ok(assignment.rehearse(responses).context("no exam")?.score)
}
