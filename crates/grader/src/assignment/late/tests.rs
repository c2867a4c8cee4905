//! The rules under "Late work" in `docs/grading.md`.

use chrono::TimeDelta;

use super::{Deadline, LatePolicy};
use crate::Submission;
use crate::moment::{Lateness, Receipt};

const POLICY: &str = "due = 2027-03-02T23:59:59\nper-day = 10\nmost = 30\ngrace-minutes = 5";

fn deadline(text: &str) -> Deadline {
    Deadline::try_from(toml::Value::from(text)).unwrap()
}

/// What becomes of 8 points of 10.
fn handed_in(time: Option<&str>, lateness: Lateness) -> Submission {
    let policy: LatePolicy = toml::from_str(POLICY).unwrap();
    let mut submission =
        Submission { score: 8.0, max_score: 10.0, late: lateness.is_late(), ..Submission::default() };
    policy.apply(&mut submission, Receipt { submitted: time.map(|time| deadline(time).0), lateness });
    submission
}

#[test]
fn each_day_begun_costs_a_share_of_the_assignments_points() {
    for (time, score) in [
        ("2027-03-01T00:00:00", 8.0),
        ("2027-03-03T00:04:59", 8.0),
        ("2027-03-03T00:05:00", 7.0),
        ("2027-03-04T00:04:59", 7.0),
        ("2027-03-04T00:05:00", 6.0),
        ("2027-03-09T12:00:00", 5.0),
    ] {
        let submission = handed_in(Some(time), Lateness::Unknown);
        assert_eq!(submission.score, score, "{time}");
        assert_eq!(submission.late, score < 8.0, "{time}");
    }
}

#[test]
fn the_reason_has_both_times() {
    let submission = handed_in(Some("2027-03-04T12:00:00"), Lateness::Late);
    let expected = "2 days late, which costs 20%: due 2027-03-02 23:59:59, handed in 2027-03-04 12:00:00";
    assert_eq!(submission.adjustments[0].reason, expected);
}

#[test]
fn work_is_never_later_than_the_platform_says() {
    let two_days_late = Some("2027-03-04T12:00:00");

    let extended = handed_in(two_days_late, Lateness::OnTime);
    assert_eq!(extended.score, 8.0);
    assert!(!extended.late && extended.notes[0].starts_with("It counts as on time"));

    let partly = handed_in(two_days_late, Lateness::LateBy(TimeDelta::hours(3)));
    assert_eq!(partly.score, 7.0);
    assert!(partly.notes[0].starts_with("It counts as 1 day late"));

    // Nor is it later than the assignment says.
    assert_eq!(handed_in(two_days_late, Lateness::LateBy(TimeDelta::days(9))).score, 6.0);
}

#[test]
fn late_work_without_a_time_loses_nothing_and_gets_a_note() {
    let submission = handed_in(None, Lateness::Late);
    assert_eq!(submission.score, 8.0);
    assert!(submission.late && submission.notes[0].contains("does not say when"));
    assert!(handed_in(None, Lateness::Unknown).notes.is_empty());
}

#[test]
fn a_day_or_a_minute_is_in_time_to_its_end() {
    assert_eq!(deadline("2027-03-02").0.to_string(), "2027-03-02 23:59:59");
    assert_eq!(deadline("2027-03-02T12:00+01:00").0.to_string(), "2027-03-02 12:00:59 +01:00");
    for odd in [toml::Value::from("12:00:00"), toml::Value::from("Monday"), toml::Value::from(3)] {
        assert!(Deadline::try_from(odd).is_err());
    }
}

#[test]
fn zones_are_taken_into_account_or_asked_for() {
    let submitted = deadline("2027-03-03T08:30:00Z").0;
    assert_eq!(deadline("2027-03-03T00:00:00-08:00").overrun(submitted), Ok(TimeDelta::minutes(30)));
    assert!(deadline("2027-03-03T00:00:00").overrun(submitted).is_err());

    let without_zone = deadline("2027-03-03T01:00:00").0;
    assert_eq!(deadline("2027-03-03T00:00:00-08:00").overrun(without_zone), Ok(TimeDelta::hours(1)));
}
