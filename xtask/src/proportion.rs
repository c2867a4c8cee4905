//! The audit of the built-in weights: a broken core construct gets 65 or less, and a slip in a corner 80 or more.

use std::ops::RangeInclusive;

use whilst_conformance::{Question, audit};
use whilst_grader::Assignment;

/// The mistakes that make a core construct wrong in its plainest use.
const CORE: &[&str] = &[
    "subtraction-swapped",
    "assignment-does-not-replace",
    "branches-swapped",
    "loop-runs-once",
    "loop-tests-last",
    "sequence-of-two",
    "assignment-leaves-skip",
    "loop-does-not-unfold",
    "skip-step-merged",
    "branch-steps-at-once",
    "operands-in-one-step",
    "last-step-missing",
    "store-lags",
    "store-shared",
];

/// Likewise, where the connectives are core.
const CONNECTIVES: &[&str] = &["and-is-or", "or-is-and", "not-does-nothing"];

/// In a trace, these values show in every step of the construct.
const IN_TRACES: &[&str] = &["assignment-has-no-value", "loop-value"];

/// The first is core in one of its forms and a corner in the other. The second is read as a wrong format.
const NEITHER: &[&str] = &["both-branches-run", "first-configuration-shown"];

pub(crate) fn check(assignment: &Assignment) -> Vec<String> {
    let Some(exam) = assignment.exam() else { return Vec::new() };
    let mut faults: Vec<String> = Vec::new();
    let mut expect = |what: String, failed: &[usize], band: RangeInclusive<f64>| {
        let score = assignment.score_if_failing(failed);
        faults.extend((!band.contains(&score)).then(|| format!("{what} gets {score}, not {band:?}")));
    };
    expect("a right interpreter".to_owned(), &[], 100.0..=100.0);
    for construct in assignment.core() {
        let uses = |question: &Question| {
            question.tree.iter().flat_map(|tree| tree.nodes()).any(|node| node.kind() == construct)
        };
        let failed: Vec<usize> =
            (0..exam.questions().len()).filter(|&index| uses(&exam.questions()[index])).collect();
        expect(format!("an interpreter without `{construct}`"), &failed, 0.0..=65.0);
    }
    let has_core_connectives = assignment.core().iter().any(|construct| construct == "and");
    for (mistake, failed) in audit::failures(exam).filter(|(mistake, _)| !NEITHER.contains(mistake)) {
        let is_core = CORE.contains(&mistake)
            || (exam.specification().protocol.small_step && IN_TRACES.contains(&mistake))
            || (has_core_connectives && CONNECTIVES.contains(&mistake));
        expect(format!("`{mistake}`"), failed, if is_core { 0.0..=65.0 } else { 80.0..=100.0 });
    }
    faults
}
