//! Each platform's download, taken into its own sheet and into another's.

use crate::testing::{Graded, grade, grade_into, half_right, right, zip};

const CANVAS: &str = "Student,ID,SIS User ID,SIS Login ID,Section,tiny (7)\nPoints Possible,,,,,20\n\
    \"A, Student\",1,0071,a,S,\n\"B, Student\",2,72,b-b,S,\n\"C, Student\",3,73,c@example.edu,S,\n";

fn last_cells(graded: &Graded) -> Vec<&str> {
    graded.rows.iter().skip(1).map(|row| row.rsplit(',').next().unwrap()).collect()
}

#[test]
fn blackboard_grades_the_latest_attempt_into_the_grade_center() {
    let receipt = "Name: Student A (s_a)\nFiles:\n\tOriginal filename: run\n\
        \tFilename: HW_1_s_a_attempt_2026-03-02-21-05-00_r20un\n";
    let download = [
        ("HW_1_s_a_attempt_2026-03-01-09-00-00_run", half_right()),
        ("HW_1_s_a_attempt_2026-03-02-21-05-00_r20un", right()),
        ("HW_1_s_a_attempt_2026-03-02-21-05-00.txt", receipt.to_owned()),
        ("HW_1_s_b_attempt_2026-03-01-09-00-00_run", right()),
        ("HW_1_s_b_attempt_2026-03-02-10-00-00_run", half_right()),
        ("HW_1_s_b_attempt_2026-03-09-10-00-00_essay.pdf", "%PDF-1.4".to_owned()),
    ];
    let sheet = "\u{FEFF}Last Name\tFirst Name\tUsername\tStudent ID\tTotal [Total Pts: up to 20 Score] |4\t\
        HW 1 [Total Pts: 20 Score] |5\nA\tStudent\ts_a\t1\t0\tNeeds Grading\nB\tStudent\ts_b\t2\t0\t\n";
    let graded = grade_into(&download, sheet.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    graded.assert_all_placed();
    assert_eq!(graded.rows, [r#""A","Student","s_a","1","0","20""#, r#""B","Student","s_b","2","0","10""#]);
    assert_eq!(graded.submitted("s_a"), Some("2026-03-02 21:05:00"));
    assert_eq!(graded.submitted("s_b"), Some("2026-03-02 10:00:00"));
    graded.assert_note("s_a", "Of 2 attempts the latest");
}

#[test]
fn what_was_typed_into_blackboard_is_listed() {
    let download = [
        ("HW_a_attempt_2026-03-01-09-00-00_run", right()),
        (
            "HW_b_attempt_2026-03-01-09-00-00.txt",
            "Name: B (b)\nSubmission Field:\n<p>x := 1</p>\n".to_owned(),
        ),
    ];
    let graded = grade_into(&download, CANVAS);
    assert_eq!(last_cells(&graded), ["20", "", ""]);
    assert!(graded.results.unplaced[0].reason.contains("typed into Blackboard"));
}

const BRIGHTSPACE: &str = "OrgDefinedId,Username,Last Name,First Name,\
    tiny Points Grade <Numeric MaxPoints:20 Weight:5>,End-of-Line Indicator\n\
    #2,#a,A,Student,,#\n#1,#b,B-B,Student,,#\n#3,#c,C,Student,,#\n#4,#c2,C,Student,,#\n";

#[test]
fn brightspace_orders_attempts_by_time_and_finds_rows_by_name() {
    let download = [
        ("1-9 - Student A - Mar 2, 2026 1105 AM/run", half_right()),
        ("1-9 - Student A - Mar 2, 2026 905 PM/run", right()),
        ("1-9 - Student A - Feb 28, 2026 1159 PM/run", half_right()),
        ("2-9 - Student B-B - Mar 3, 2026 1201 AM - run", half_right()),
        ("2-9 - Student B-B - Mar 3, 2026 1201 AM - a - 2026 b.txt", String::new()),
        ("3-9 - Student C - Mar 3, 2026 101 AM/run", right()),
        ("index.html", String::new()),
    ];
    let graded = grade_into(&download, BRIGHTSPACE);
    graded.assert_all_placed();
    assert_eq!(
        graded.rows,
        ["#2,#a,A,Student,20,#", "#1,#b,B-B,Student,10,#", "#3,#c,C,Student,,#", "#4,#c2,C,Student,,#"]
    );
    graded.assert_remark("the mark of `Student C`, 10, was not entered");
    assert_eq!(graded.submitted("Student A"), Some("2026-03-02 21:05:00"));
}

#[test]
fn attempts_that_cannot_be_ordered_get_no_mark() {
    let download = [
        ("1-9 - Student A - 2 maalis 2026 2105/run", right()),
        ("1-9 - Student A - 27 helmi 2026 2105/run", half_right()),
        ("2-9 - Student B-B - 2 maalis 2026 2105/run", right()),
    ];
    let graded = grade_into(&download, BRIGHTSPACE);
    assert_eq!(graded.scores(), [("Student B-B", 10.0)]);
    graded.assert_not_graded("Student A", "which attempt is the latest");
    assert_eq!(graded.submitted("Student B-B"), None);
}

#[test]
fn one_platforms_number_is_not_taken_for_anothers() {
    let graded = grade_into(&[("2-9 - Student A - Mar 2, 2026 905 PM/run", right())], CANVAS);
    assert_eq!(last_cells(&graded), ["20", "", ""]);
}

fn gradescope_export() -> Vec<(&'static str, String)> {
    let metadata = "---\nsubmission_11:\n  :submitters:\n  - :name: First Member\n    :sid: '71'\n    :email: x@example.edu\n  \
        - :name: Second Member\n    :sid:\n    :email: b-b@example.edu\n  :created_at: 2026-03-02 21:05:00.861687000 Z\n  \
        :results:\n    output: |-\n      :created_at: 2020-01-01 00:00:00 Z\n  :history:\n  - :submitters:\n    - :name: Nobody\n    \
        :created_at: 2026-02-01 00:00:00.000000000 Z\n\
        submission_12:\n  :submitters:\n  - :name: Student C\n    :sid: 99\n    :email: other@example.edu\n";
    vec![
        ("assignment_5_export/submission_metadata.yml", metadata.to_owned()),
        ("assignment_5_export/submission_11/run", right()),
        ("assignment_5_export/submission_11/submission_metadata.yml", "submission_12: {}".to_owned()),
        ("assignment_5_export/submission_12/run", half_right()),
    ]
}

#[test]
fn gradescope_gives_each_submitter_the_mark() {
    let sheet = "Name,SID,Email,Total Score,Max Points,Status,Submission ID,Submission Time,Lateness (H:M:S)\n\
        First Member,71,x@example.edu,0.0,50.0,Graded,11,2026-03-02 16:05:00 -0500,00:00:00\n\
        Second Member,,b-b@example.edu,0.0,50.0,Graded,11,2026-03-02 16:05:00 -0500,00:00:00\n\
        Student C,99,other@example.edu,,50.0,Ungraded,12,2026-03-03 01:00:00 -0500,01:00:01\n";
    let graded = grade_into(&gradescope_export(), sheet);
    graded.assert_all_placed();
    assert_eq!(graded.column(3), ["50", "50", "25"]);
    assert_eq!(graded.submitted("Second Member"), Some("2026-03-02 21:05:00 +00:00"));
    assert_eq!(graded.submitted("Student C"), Some("2026-03-03 01:00:00 -05:00"));
    assert!(!graded.student("Second Member").late && graded.student("Student C").late);
}

#[test]
fn gradescope_finds_canvas_rows_by_number_or_login_but_not_a_namesakes() {
    assert_eq!(last_cells(&grade_into(&gradescope_export(), CANVAS)), ["20", "20", ""]);
}

const CLASSROOM: &str = "assignment_name,github_username,roster_identifier,student_repository_name,\
    submission_timestamp,points_awarded,points_available\n\
    hw,octo-a,71,hw-team,2026-03-02 21:05:00 UTC,0,0\nhw,octo-b,\"B, Student\",hw-team,,0,0\n\
    hw,octo-c,c@example.edu,hw-octo-c,,0,20\n";

#[test]
fn github_classroom_fills_in_its_grades_and_gives_no_time() {
    let graded = grade_into(&[("hw-team/run", right()), ("hw-octo-c/run", half_right())], CLASSROOM);
    assert_eq!(
        graded.rows,
        [
            "hw,octo-a,71,hw-team,2026-03-02 21:05:00 UTC,10,10",
            "hw,octo-b,\"B, Student\",hw-team,,10,10",
            "hw,octo-c,c@example.edu,hw-octo-c,,10,20"
        ]
    );
    assert_eq!(graded.submitted("octo-a"), None);
}

#[test]
fn clones_find_canvas_rows_by_the_roster_or_by_login() {
    let with_roster = [
        ("hw-submissions/hw-team/run", right()),
        ("hw-submissions/hw-octo-c/run", half_right()),
        ("grades.csv", CLASSROOM.to_owned()),
    ];
    let with_roster = grade_into(&with_roster, CANVAS);
    with_roster.assert_all_placed();
    assert_eq!(last_cells(&with_roster), ["20", "20", "10"]);
    for [a, b] in
        [["hw-2-submissions/hw-2-a/run", "hw-2-submissions/hw-2-b-b/run"], ["hw-2-a/run", "hw-2-b-b/run"]]
    {
        assert_eq!(last_cells(&grade_into(&[(a, right()), (b, half_right())], CANVAS)), ["20", "10", ""]);
    }
}

#[test]
fn ilias_has_times_in_its_workbook_and_lateness_in_its_names() {
    let workbook = zip(&[
        ("xl/sharedStrings.xml", "<sst><si><t>a</t></si><si><t>2026-03-02 21:05:00</t></si></sst>"),
        (
            "xl/worksheets/sheet1.xml",
            r#"<row r="2"><c r="C2" t="s"><v>0</v></c><c r="D2" t="s"><v>1</v></c></row>"#,
        ),
    ]);
    let download = [
        ("While_Sheet_No_3/While_Sheet_No_3.xlsx", workbook),
        ("While_Sheet_No_3/Abgaben/A_Student_a_31/run", right().into()),
        ("While_Sheet_No_3/Abgaben/B_Student_b_b_32/run", right().into()),
        ("While_Sheet_No_3/Abgaben/B_Student_b_b_32/Verspaetete Abgabe - run", half_right().into()),
    ];
    let sheet = "update,usr_id,login,lastname,firstname,status,mark\n0,31,a,A,Student,notgraded,\n\
        0,32,b_b,B,Student,notgraded,\n0,33,c,C,Student,notgraded,\n";
    let graded = grade_into(&download, sheet);
    graded.assert_all_placed();
    assert_eq!(
        graded.rows,
        ["1,31,a,A,Student,notgraded,10", "1,32,b_b,B,Student,notgraded,5", "0,33,c,C,Student,notgraded,"]
    );
    assert_eq!(graded.submitted("A_Student_a"), Some("2026-03-02 21:05:00"));
    assert!(graded.student("B_Student_b_b").late);
}

#[test]
fn an_ilias_team_is_graded_on_all_its_members_files() {
    let download = [
        ("Sheet/Submissions/Team 7/A_Student_a_31/run", right()),
        ("Sheet/Submissions/Team 7/B_Student_x_32/notes.txt", String::new()),
        ("Sheet/Submissions/Team 8/C_Student_c_33/run", half_right()),
    ];
    assert_eq!(last_cells(&grade_into(&download, CANVAS)), ["20", "20", "10"]);
    let teams = grade_into(&download, "update,team_id,logins,mark\n0,7,\"a, x\",\n0,8,\"c, d\",\n");
    assert_eq!(teams.rows, ["1,7,\"a, x\",10", "1,8,\"c, d\",5"]);
}

#[test]
fn moodles_times_come_from_its_worksheet_unless_there_is_an_extension() {
    let sheet = "Identifier,Full name,Status,Grade,Maximum grade,Last modified （submission）,Last modified (grade)\n\
        Participant 1,A,Submitted for grading - 5 mins late,,10,\"Monday, 2 March 2026, 9:05 PM\",-\n\
        Participant 2,B,Submitted for grading - Extension granted until: Friday,,10,\"Monday, 2 March 2026, 9:05 PM\",-\n\
        Participant 3,C,Submitted for grading,,10,3/2/26 21:05,\"Monday, 9 March 2026, 9:05 PM\"\n";
    let download =
        ["A_1_assignsubmission_file/run", "B_2_assignsubmission_file/run", "C_3_assignsubmission_file/run"];
    let graded = grade_into(&download.map(|name| (name, right())), sheet);
    assert_eq!(["A", "B", "C"].map(|name| graded.submitted(name)), [Some("2026-03-02 21:05:00"), None, None]);
    assert_eq!(["A", "B", "C"].map(|name| graded.student(name).late), [true, false, false]);
    graded.assert_remark("have an extension: B");
    graded.assert_remark("such as `3/2/26 21:05`");
}

#[test]
fn an_odd_string_in_gradescopes_metadata_loses_only_itself() {
    let odd_values = [
        "\"\\uD83D\"",
        "\"\\q\"",
        "'one\n\n'",
        "'never closed",
        "|-\n    \ttabbed",
        "nul\0byte",
        "*unknown",
        "!binary |-\n      /w==",
    ];
    for odd in odd_values {
        let metadata = format!(
            "---\nsubmission_1:\n  :results:\n    output: {odd}\n  :submitters:\n  - :name: A\n  \
             :created_at: 2026-03-02 21:05:00 Z\nsubmission_2:\n  :submitters:\n  - :name: \"\\uD83D\"\n    \
             :email: b\n  - {{\":name\": C}}\n"
        );
        let graded = grade(&[
            ("class/submission_metadata.yml", metadata),
            ("class/submission_1/run", right()),
            ("class/submission_2/run", half_right()),
        ]);
        assert_eq!(graded.scores(), [("A", 10.0), ("C", 5.0), ("b", 5.0)], "{odd}");
        assert_eq!(graded.submitted("A"), Some("2026-03-02 21:05:00 +00:00"), "{odd}");
    }
}
