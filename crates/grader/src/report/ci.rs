//! What JUnit XML and TAP have in common. Both are read by continuous integration, and neither fails a build for
//! advice or for a known failure.

use crate::{CaseResult, Submission, Verdict};

/// A right answer in the wrong format earns points, but is a fault to mend.
pub(super) fn conforms(case: &CaseResult) -> bool {
    case.passed() && !case.reformatted
}

pub(super) fn verdict(case: &CaseResult) -> &'static str {
    if case.reformatted { "format" } else { case.verdict.name() }
}

/// Why a case that does not conform should not fail the build, if there is a reason.
pub(super) fn excuse(case: &CaseResult) -> Option<&'static str> {
    if conforms(case) {
        None
    } else if case.known_failure {
        Some("known failure")
    } else if !case.scored {
        Some("advice")
    } else {
        None
    }
}

/// The named mistake that a case fails by, or the note on why nothing was run.
pub(super) fn cause(case: &CaseResult, submission: &Submission) -> Option<String> {
    if case.verdict == Verdict::BuildFailed {
        let note = submission.notes.last()?;
        return note.lines().next().map(str::to_owned);
    }
    let cause = submission.causes.iter().find(|cause| cause.cases.contains(&case.name))?;
    Some(format!("{}: {}", cause.mistake.as_ref()?, cause.title))
}

/// Neither XML nor YAML can write these two characters, and the libraries remove only control characters.
pub(super) fn clean(text: &str) -> String {
    text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}
