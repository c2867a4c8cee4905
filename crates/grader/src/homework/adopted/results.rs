//! The result of one case.

use whilst_adoption::{Answer, Case, Ending, Homework, Shown};

use crate::running::log::clipped;
use crate::{Assignment, CaseResult, Verdict};

/// A case that has not been asked.
pub(super) fn unasked(assignment: &Assignment, case: &Case) -> CaseResult {
    CaseResult {
        name: case.name.clone(),
        scored: assignment.points(&case.name) > 0.0,
        extra: assignment.is_extra(&case.name),
        hidden: assignment.hides(&case.name, &[]),
        ..CaseResult::default()
    }
}

pub(super) fn judged(unasked: &CaseResult, homework: &Homework, case: &Case, answer: &Answer) -> CaseResult {
    if case.accepts(answer) {
        return CaseResult { verdict: Verdict::Pass, ..unasked.clone() };
    }
    let verdict = match answer.ending {
        Ending::Endless(_) => Verdict::Timeout,
        Ending::Crash(_) | Ending::Gap(_) => Verdict::Crash,
        Ending::Result(_) | Ending::Error(..) | Ending::Failure(_) => Verdict::Wrong,
    };
    showing(CaseResult { verdict, ..unasked.clone() }, homework.show(case, answer))
}

pub(super) fn showing(result: CaseResult, shown: Shown) -> CaseResult {
    CaseResult {
        program: Some(shown.program),
        input: shown.input,
        expected: Some(clipped(&shown.expected)),
        actual: Some(clipped(&shown.actual)),
        ..result
    }
}
