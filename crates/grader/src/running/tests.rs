//! Judging what an interpreter prints, and running scripts.

use tempfile::TempDir;
use whilst_sandbox::End;

use super::{Attempt, Hopeless, Judge};
use crate::{Assignment, CaseResult, Verdict, files};

/// An assignment whose one case is `x := 1`.
pub(crate) fn assignment() -> (Assignment, TempDir) {
    let homework = "version = 3\ndialect = 'imp'\nsuites = ['cases']\n[topics]\ntiny = 10\n\
                    [submission]\nrun = './run'\nbuild = 'sh build.sh'\n[marks]\nformat = 10\n[limits]\nseconds = 2\n";
    let cases =
        "version = 1\ndialect = 'imp'\n[[case]]\nname = 'one'\nprogram = 'x := 1'\nstore = { x = 1 }\n";
    let folder = tempfile::tempdir().unwrap();
    files::write_new(&folder.path().join("hw.toml"), homework, 0o644).unwrap();
    files::write_new(&folder.path().join("cases/tiny.toml"), cases, 0o644).unwrap();
    (Assignment::load(folder.path().join("hw.toml").to_str().unwrap(), &[]).unwrap(), folder)
}

fn judged(stdout: &str, stderr: &str, status: i32) -> Attempt {
    let (assignment, _folder) = assignment();
    let exam = assignment.exam().unwrap();
    let judge = Judge { assignment: &assignment, exam };
    judge.exited(&exam.questions()[0], stdout.as_bytes(), stderr.as_bytes(), status)
}

#[test]
fn a_right_answer_passes_and_shows_nothing() {
    let result = judged(r#"{"store": {"x": 1}}"#, "some debugging", 0).result;
    assert!(result.passed() && result.scored);
    assert_eq!([result.program, result.expected, result.actual], [None, None, None]);
}

#[test]
fn a_wrong_answer_is_shown_beside_the_right_one() {
    let result = judged(r#"{"store": {"x": 2}}"#, "", 0).result;
    assert_eq!(result.verdict, Verdict::Wrong);
    assert!(result.expected.unwrap().contains('1'));
    assert!(result.actual.unwrap().contains('2'));
}

#[test]
fn a_run_without_an_answer_is_told_why() {
    for (attempt, verdict, why) in [
        (judged("", "", 0), Verdict::Wrong, "it printed nothing"),
        (judged("", "x = 1", 0), Verdict::Wrong, "nothing on standard output"),
        (judged("done", "", 0), Verdict::Wrong, "no JSON object"),
        (judged("", "oops", 3), Verdict::Crash, "it failed, with exit status 3"),
    ] {
        assert_eq!(attempt.result.verdict, verdict, "{why}");
        assert!(attempt.result.actual.unwrap().starts_with(why), "{why}");
    }
}

#[test]
fn a_right_answer_in_another_format_is_right_only_in_that_sense() {
    let attempt = judged("{'x': 1}", "", 0);
    assert!(!attempt.result.passed());
    assert!(attempt.is_right_in_some_format() && attempt.read_loosely().result.reformatted);
    assert!(!judged("{'x': 2}", "", 0).is_right_in_some_format());
}

#[test]
fn a_timeout_names_its_limit() {
    let (assignment, _folder) = assignment();
    let exam = assignment.exam().unwrap();
    let result = Judge { assignment: &assignment, exam }.stopped(&exam.questions()[0], End::Timeout).result;
    assert_eq!(result.verdict, Verdict::Timeout);
    assert!(result.actual.unwrap().starts_with("no answer within 2 s"));
}

#[test]
fn only_a_run_of_like_failures_is_hopeless() {
    let attempt = |verdict: Verdict, printed: &str| Attempt {
        result: CaseResult { verdict, ..CaseResult::default() },
        printed: printed.to_owned(),
        ignored_input: true,
        ..Attempt::default()
    };
    let hang = attempt(Verdict::Timeout, "");
    assert_eq!(Hopeless::after(&[&hang; 5]), None);
    assert_eq!(Hopeless::after(&[&hang; 6]), Some(Hopeless::AlwaysHangs));

    let crash = attempt(Verdict::Crash, "null pointer in 0x7f10");
    let same_elsewhere = attempt(Verdict::Crash, "null pointer in 0x55aa");
    let other = attempt(Verdict::Crash, "unknown token");
    assert_eq!(Hopeless::after(&[&crash, &crash]), None);
    assert_eq!(Hopeless::after(&[&crash, &crash, &same_elsewhere]), Some(Hopeless::NeverReads));
    assert_eq!(Hopeless::after(&[&crash, &crash, &other]), None);
}

#[test]
#[cfg(unix)]
fn a_script_is_judged_by_how_it_ends_and_not_by_what_it_prints() {
    use super::{Executor, Status};

    let (assignment, folder) = assignment();
    let monitor = whilst_core::Monitor::default();
    let executor = Executor::new(&assignment, None, &monitor, folder.path());
    let cell = executor.cell(folder.path()).unwrap();

    let log = executor.run_script(&cell, "echo two >&2; echo one").unwrap();
    assert_eq!(log.status, Status::Succeeded);
    assert_eq!(log.text, "one\ntwo\n");

    let log = executor.run_script(&cell, "printf '\\nerror: it ran out of time'; exit 1").unwrap();
    assert_eq!(log.status, Status::Failed);
}
