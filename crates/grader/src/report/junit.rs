//! JUnit XML, which most services for continuous integration can show.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use whilst_render::printable;

use super::ci::{cause, clean, conforms, excuse, verdict};
use super::comparison::comparison;
use crate::{CaseResult, Submission, Verdict};

/// One test suite for each submission.
pub fn junit(assignment: &str, submissions: &[Submission]) -> String {
    let mut report = Report::new(clean(assignment));
    for submission in submissions {
        let mut suite = TestSuite::new(clean(&printable(&submission.student)));
        suite.add_property(("score".to_owned(), submission.score.to_string()));
        suite.add_property(("max_score".to_owned(), submission.max_score.to_string()));
        for case in &submission.cases {
            let mut test = TestCase::new(clean(&case.name), status(case, submission));
            test.set_classname(clean(&format!("{}.{}", submission.student, case.topic())));
            suite.add_test_case(test);
        }
        report.add_test_suite(suite);
    }
    // Writing to memory cannot fail.
    report.to_string().unwrap_or_default()
}

/// To JUnit a wrong answer is a failure, and no answer at all is an error.
fn status(case: &CaseResult, submission: &Submission) -> TestCaseStatus {
    let mut status = if conforms(case) {
        TestCaseStatus::success()
    } else if excuse(case).is_some() {
        TestCaseStatus::skipped()
    } else if matches!(case.verdict, Verdict::Wrong | Verdict::Pass) {
        TestCaseStatus::non_success(NonSuccessKind::Failure)
    } else {
        TestCaseStatus::non_success(NonSuccessKind::Error)
    };
    status.set_message(excuse(case).unwrap_or(verdict(case)));

    if !case.hidden {
        let mut description = String::new();
        if let Some(cause) = cause(case, submission) {
            description += &format!("cause     {cause}\n");
        }
        description += &comparison(case);
        status.set_description(clean(&description));
    }
    status
}
