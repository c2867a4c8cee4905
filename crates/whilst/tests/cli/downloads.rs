//! Each platform's download, graded from end to end into its own sheet. The details are tested in the grader.

use crate::homework::{grade, half_right, read, right, scores, student, tiny_with, zip};
use crate::lateness::POLICY;

/// Grades a zip of the `download` into a sheet whose marks are `?`, and checks that each has become the `expected` one.
#[track_caller]
fn check(download: &[(&str, String)], sheet: &str, expected: [&str; 2]) {
    let files = tiny_with(&[("download.zip", zip(download)), ("sheet.csv", sheet.replace('?', "").into())]);
    let results = grade(files.path(), "tiny.toml download.zip --gradebook sheet.csv");
    assert_eq!(results["unplaced"], serde_json::json!([]));
    let filled = expected.iter().fold(sheet.to_owned(), |sheet, mark| sheet.replacen('?', mark, 1));
    assert_eq!(read(files.path().join("marks/gradebook.csv")), filled);
}

#[test]
fn canvas() {
    let download = [("a_1_900_run", right()), ("b_2_901_run", half_right())];
    check(&download, "Student,ID,tiny (7)\nPoints Possible,,20\nA,1,?\nB,2,?\n", ["20", "10"]);
}

#[test]
fn moodle() {
    let download =
        [("A_1_assignsubmission_file/run", right()), ("B_2_assignsubmission_file/run", half_right())];
    let sheet = "Identifier,Full name,Grade,Maximum grade\nParticipant 1,A,?,20\nParticipant 2,B,?,20\n";
    check(&download, sheet, ["20", "10"]);
}

#[test]
fn blackboard() {
    let download = [
        ("HW_a_attempt_2026-03-01-09-00-00_run", half_right()),
        ("HW_a_attempt_2026-03-02-09-00-00_run", right()),
        ("HW_b_attempt_2026-03-01-09-00-00_run", half_right()),
    ];
    let sheet = "Last Name,First Name,Username,HW [Total Pts: 20 Score] |5\nA,Student,a,?\nB,Student,b,?\n";
    check(&download, sheet, ["20", "10"]);
}

#[test]
fn brightspace() {
    let download = [
        ("1-9 - Student A - Mar 2, 2026 905 PM/run", right()),
        ("2-9 - Student B - Mar 3, 2026 1201 AM - run", half_right()),
    ];
    let sheet = "OrgDefinedId,Last Name,First Name,tiny Points Grade <Numeric MaxPoints:20>\n\
        #2,A,Student,?\n#1,B,Student,?\n";
    check(&download, sheet, ["20", "10"]);
}

#[test]
fn gradescope() {
    let metadata =
        "submission_1:\n  :submitters:\n  - :name: A\nsubmission_2:\n  :submitters:\n  - :name: B\n";
    let download = [
        ("submission_metadata.yml", metadata.to_owned()),
        ("submission_1/run", right()),
        ("submission_2/run", half_right()),
    ];
    check(&download, "Name,Total Score,Max Points\nA,?,20\nB,?,20\n", ["20", "10"]);
}

#[test]
fn ilias() {
    let download = [("A_Student_a_31/run", right()), ("B_Student_b_32/run", half_right())];
    check(&download, "usr_id,login,mark\n31,a,?\n32,b,?\n", ["10", "5"]);
}

#[test]
fn github_classroom() {
    let download = [("hw-a/run", right()), ("hw-b/run", half_right())];
    let sheet =
        "github_username,student_repository_name,points_awarded,points_available\na,hw-a,?,20\nb,hw-b,?,20\n";
    check(&download, sheet, ["20", "10"]);
}

#[test]
fn classroom_50() {
    let download = [("pl-hw-a/run", right()), ("pl-hw-b/run", half_right())];
    check(&download, "username,score,max_score\na,?,20\nb,?,20\n", ["20", "10"]);
}

#[test]
fn the_late_policy_goes_by_the_times_in_classroom_50s_table() {
    let table = "username,score,max_score,datetime,late\n\
        kim,0,0,2026-03-04T12:00:00Z,true\nlee,0,0,2026-03-04T12:00:00Z,false\n";
    let files = tiny_with(&[
        ("class/scores.csv", table.to_owned()),
        ("class/pl-hw-kim/run", right()),
        ("class/pl-hw-lee/run", half_right()),
        (POLICY.0, POLICY.1.to_owned()),
    ]);
    let results = grade(files.path(), "late.toml class");
    assert_eq!(scores(&results), [("kim", 8.0), ("lee", 5.0)]);
    assert_eq!(student(&results, "kim")["submitted"], "2026-03-04 12:00:00 +00:00");
}
