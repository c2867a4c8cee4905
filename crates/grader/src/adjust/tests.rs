//! The rules under "Your own decisions" in `docs/grading.md`.

use std::fs;

use super::{Adjustments, Location};
use crate::moment::{Moment, Receipt};
use crate::need::Held;
use crate::samples::{failing, marks, with_cases};
use crate::student::Student;
use crate::{Assignment, Cause, GradeError, Submission, scoring};

/// Five cases of 2 points each.
const FIVE_CASES: &str = "hidden = ['a/5']\n[topics]\na = 10\n[marks]\nformat = 10\n";

const LATE: &str = "[late]\ndue = 2027-03-02T23:59:59\nper-day = 10";

fn five_cases() -> Assignment {
    with_cases(&[5], FIVE_CASES)
}

fn try_read<'a>(assignment: &'a Assignment, text: &str) -> Result<Adjustments<'a>, GradeError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    fs::write(&path, format!("version = 1\n{text}")).unwrap();

    let mut student = Student::named("student");
    student.id = Some("101".to_owned());
    student.aliases = vec!["login".to_owned(), "shared".to_owned()];
    let mut other = Student::named("other");
    other.aliases = vec!["shared".to_owned()];
    Adjustments::read(&Location::Named(path), assignment, &[&student, &other])
}

fn adjusted_at(
    assignment: &Assignment,
    text: &str,
    mut submission: Submission,
    receipt: Receipt,
) -> Submission {
    submission.student = "student".to_owned();
    try_read(assignment, text).unwrap().apply(&mut submission, receipt);
    submission
}

fn adjusted(assignment: &Assignment, text: &str, submission: Submission) -> Submission {
    adjusted_at(assignment, text, submission, Receipt::default())
}

/// Noon on this day of March 2027.
fn on_march(day: u32) -> Receipt {
    let clock = chrono::NaiveDate::from_ymd_opt(2027, 3, day).unwrap().and_hms_opt(12, 0, 0).unwrap();
    Receipt { submitted: Some(Moment { clock, offset: None }), ..Receipt::default() }
}

#[test]
fn points_are_added_and_a_mark_is_set() {
    let assignment = five_cases();
    for (text, score) in [
        ("[students.student]\npoints = 1.5", 7.5),
        ("[students.student]\npoints = -10", 0.0),
        ("[students.student]\nmark = 9", 9.0),
        ("[students.other]\nmark = 9", 6.0),
    ] {
        let six_points = marks(&assignment, failing(&assignment, &["a/1", "a/2"]));
        assert_eq!(adjusted(&assignment, text, six_points).score, score, "{text}");
    }
}

#[test]
fn a_student_is_found_by_name_number_or_login() {
    let assignment = five_cases();
    for key in ["student", "STUDENT", "101", "Login"] {
        let text = format!("[students.{key}]\ncomment = 'Good.'");
        let submission = adjusted(&assignment, &text, marks(&assignment, failing(&assignment, &[])));
        assert_eq!(submission.comment.as_deref(), Some("Good."), "{key}");
    }
}

#[test]
fn an_adjustment_that_would_have_no_effect_is_refused() {
    let assignment = five_cases();
    for (text, words) in [
        ("[students.studnet]\nmark = 1", "did you mean `student`?"),
        ("[students.shared]\nmark = 1", "fits several students"),
        ("[students.student]\nmark = 1\n[students.101]\nmark = 2", "two entries for `student`"),
        ("forgive = [\"keyword-prefx\"]", "did you mean `keyword-prefix`?"),
        ("[students.student]\nmark = 85", "`mark` must be from 0 to 10"),
        ("[students.student]\nmark = nan", "`mark` must be from 0 to 10"),
        ("[students.student]\npoints = -11", "`points` must be from -10 to 10"),
        ("[students.student]\nmark = 5\npoints = 1", "not both"),
        ("[students.student]\npoint = 1", "line 3: unknown key `point`"),
        ("[students.student]\ndue = 2027-01-01", "has no `[late]`"),
        ("[students.student]\nrun = \"python3 'a\"", "with its quotes closed"),
    ] {
        let message = try_read(&assignment, text).err().unwrap().to_string();
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn a_forgiven_case_earns_its_points_and_a_hidden_one_is_not_named() {
    let assignment = five_cases();
    let four_points = marks(&assignment, failing(&assignment, &["a/1", "a/2", "a/5"]));
    let submission = adjusted(&assignment, "forgive = ['a/1', 'a/3', 'a/5']", four_points);

    assert_eq!(submission.score, 8.0);
    let reasons: Vec<&str> = submission.adjustments.iter().map(|change| change.reason.as_str()).collect();
    assert_eq!(reasons, ["the instructor has forgiven `a/1`", "the instructor has forgiven some cases"]);
    assert!(!submission.cases[0].passed());
}

#[test]
fn work_that_never_ran_earns_nothing_from_forgiveness() {
    let assignment = five_cases();
    let unbuilt = scoring::build_failed(&assignment, Vec::new());
    assert_eq!(adjusted(&assignment, "forgive = ['a']", unbuilt).score, 0.0);
}

#[test]
fn a_case_stays_lost_until_each_of_its_mistakes_is_forgiven() {
    let assignment = five_cases();
    let cause = |mistake: &str, cases: [&str; 2]| Cause {
        mistake: Some(mistake.to_owned()),
        scored: true,
        cases: cases.map(str::to_owned).to_vec(),
        ..Cause::default()
    };
    let causes = vec![cause("keyword-prefix", ["a/1", "a/2"]), cause("loop-runs-once", ["a/2", "a/3"])];
    let four_points =
        scoring::score(&assignment, failing(&assignment, &["a/1", "a/2", "a/3"]), causes, Vec::new());

    let one = adjusted(&assignment, "forgive = ['keyword-prefix']", four_points.clone());
    assert_eq!(one.score, 6.0);
    assert_eq!(one.mistakes, ["loop-runs-once"]);
    assert_eq!(one.advice, ["keyword-prefix"]);

    let text = "forgive = ['keyword-prefix']\n[students.student]\nforgive = ['loop-runs-once']";
    assert_eq!(adjusted(&assignment, text, four_points).score, 10.0);
}

#[test]
fn a_format_can_be_forgiven() {
    let assignment = five_cases();
    let mut cases = failing(&assignment, &[]);
    cases[0].reformatted = true;
    let nine_points = marks(&assignment, cases);
    assert_eq!(nine_points.score, 9.0);
    assert_eq!(adjusted(&assignment, "forgive = ['format']", nine_points).score, 10.0);
}

#[test]
fn lateness_gives_way_to_an_extension_an_excuse_or_a_mark() {
    let assignment = with_cases(&[5], &format!("{FIVE_CASES}{LATE}"));
    for (decision, score) in [
        ("", 6.0),
        ("points = 1", 7.0),
        ("due = 2027-03-05", 9.0),
        ("forgive = ['late']", 10.0),
        ("mark = 8", 8.0),
    ] {
        let full_marks = marks(&assignment, failing(&assignment, &[]));
        let text = format!("[students.student]\n{decision}");
        assert_eq!(adjusted_at(&assignment, &text, full_marks, on_march(6)).score, score, "{decision}");
    }
}

#[test]
fn a_deadline_needs_a_zone_if_the_download_has_one() {
    let assignment = with_cases(&[5], &format!("{FIVE_CASES}{LATE}"));
    let adjustments = try_read(&assignment, "[students.student]\ndue = 2027-03-05T12:00:00Z").unwrap();
    let mut receipt = on_march(6);
    receipt.submitted.as_mut().unwrap().offset = chrono::FixedOffset::east_opt(0);
    assert!(adjustments.check_deadline("student", receipt).is_ok());
    assert!(adjustments.check_deadline("other", receipt).is_err());
}

#[test]
fn only_a_mark_releases_work_that_could_not_be_tested() {
    let assignment = five_cases();
    let adjustments =
        try_read(&assignment, "[students.student]\nmark = 7\n[students.other]\npoints = 1").unwrap();
    let release = |name: &str| adjustments.release_if_marked(name, Held::from("it is a PDF".to_owned()));
    assert_eq!(release("student").ok().unwrap().notes, ["It was not tested: it is a PDF."]);
    assert_eq!(release("other").err().unwrap().reason, "it is a PDF (its adjustments wait for a mark)");
}

#[test]
fn the_usual_file_is_written_and_decides_nothing_but_a_named_one_must_be_there() {
    let assignment = five_cases();
    let out = tempfile::tempdir().unwrap();
    let usual = Location::new(None, out.path());
    assert!(Adjustments::read(&Location::new(Some(usual.path()), out.path()), &assignment, &[]).is_err());

    for _run in 0..2 {
        let file = Adjustments::read(&usual, &assignment, &[]).unwrap().file;
        assert!(usual.path().is_file() && file.forgive.is_empty() && file.students.is_empty());
    }
}
