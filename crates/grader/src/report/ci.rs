//! JUnit XML and TAP, for continuous integration. Neither fails a build for advice or for a known failure.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use serde_json::json;

use super::feedback::comparison;
use crate::{CaseResult, Submission, Verdict};

/// A right answer in the wrong format earns points, but is a fault to mend.
fn conforms(case: &CaseResult) -> bool {
    case.passed() && !case.reformatted
}

fn verdict(case: &CaseResult) -> &'static str {
    if case.reformatted { "format" } else { case.verdict.name() }
}

fn excuse(case: &CaseResult) -> Option<&'static str> {
    match case {
        _ if conforms(case) => None,
        CaseResult { known_failure: true, .. } => Some("known failure"),
        CaseResult { scored: false, .. } => Some("advice"),
        _ => None,
    }
}

/// Neither XML nor YAML can write these two, and the crates remove only control characters.
fn clean(text: &str) -> String {
    text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

/// The named mistake that a case fails by, or the note on why nothing was run.
fn cause(case: &CaseResult, submission: &Submission) -> Option<String> {
    if case.verdict == Verdict::BuildFailed {
        return Some(submission.notes.last()?.lines().next()?.to_owned());
    }
    let own = submission.causes.iter().find(|cause| cause.cases.contains(&case.name))?;
    Some(format!("{}: {}", own.mistake.as_ref()?, own.title))
}

/// One test suite for each submission.
pub fn junit(assignment: &str, submissions: &[Submission]) -> String {
    let mut report = Report::new(clean(assignment));
    for submission in submissions {
        let mut suite = TestSuite::new(clean(&whilst_render::printable(&submission.student)));
        suite.add_properties(
            [("score", submission.score.to_string()), ("max_score", submission.max_score.to_string())]
                .map(|(name, value)| (name.to_owned(), value)),
        );
        for case in &submission.cases {
            let mut status = match (case.verdict, excuse(case)) {
                _ if conforms(case) => TestCaseStatus::success(),
                (_, Some(_)) => TestCaseStatus::skipped(),
                (Verdict::Wrong | Verdict::Pass, _) => TestCaseStatus::non_success(NonSuccessKind::Failure),
                _ => TestCaseStatus::non_success(NonSuccessKind::Error),
            };
            status.set_message(excuse(case).unwrap_or(verdict(case)));
            if !case.hidden {
                let cause = cause(case, submission).map(|cause| format!("cause     {cause}\n"));
                status.set_description(clean(&(cause.unwrap_or_default() + &comparison(case))));
            }
            let mut test = TestCase::new(clean(&case.name), status);
            test.set_classname(clean(&format!("{}.{}", submission.student, case.topic())));
            suite.add_test_case(test);
        }
        report.add_test_suite(suite);
    }
    // Writing to memory cannot fail.
    report.to_string().unwrap_or_default()
}

/// TAP, under the `version` 13 or 14. The text is valid in both, but Perl's `prove` fails a number that it does not know.
pub fn tap(submission: &Submission, version: u8) -> String {
    let mut text = format!("TAP version {version}\n1..{}\n", submission.cases.len());
    for (index, case) in submission.cases.iter().enumerate() {
        let name = case.name.replace('\\', "\\\\").replace('#', "\\#").replace(char::is_control, " ");
        let directive = excuse(case).map(|why| format!(" # TODO {why}")).unwrap_or_default();
        text +=
            &format!("{}ok {} - {name}{directive}\n", if conforms(case) { "" } else { "not " }, index + 1);
        if !conforms(case) {
            let details = [
                ("cause", &cause(case, submission)),
                ("program", &case.program),
                ("input", &case.input),
                ("expected", &case.expected),
                ("actual", &case.actual),
                ("output", &case.output),
            ];
            // A JSON string is a YAML one.
            let shown = details
                .into_iter()
                .filter(|_| !case.hidden)
                .filter_map(|(key, value)| Some(format!("  {key}: {}\n", json!(clean(value.as_ref()?)))));
            text += &format!("  ---\n  verdict: {}\n{}  ...\n", verdict(case), shown.collect::<String>());
        }
    }
    text
}
