//! Classroom 50's clones and its two tables of scores.

use super::check;
use crate::testing::{grade, grade_into, half_right, right};

/// `kim` and `ana-kim` work alone, `lee` has joined `Max`, and `noor` has handed in nothing.
const SCORES: &str = "\
username,first_name,last_name,email,section,score,max_score,datetime,submission_tag,submitted_by,review_url,late,override
kim,Student,A,a@example.edu,1,0,0,2026-03-04T12:00:00Z,submit/2,kim,https://git.example/uni/pl-26-hw-1-kim/compare/1...3,true,
kim,Student,A,a@example.edu,1,0,0,2026-03-01T12:00:00Z,submit/1,kim,https://git.example/uni/pl-26-hw-1-kim/compare/1...2,false,
ana-kim,Student,B,,1,3,20,2026-03-04T12:00:00Z,submit/3,ana-kim,,false,
Max,Student,C,c@example.edu,1,0,0,2026-03-01T12:00:00Z,submit/4,lee,https://git.example/uni/pl-26-hw-1-max/compare/1...4,false,
lee,Student,D,d@example.edu,1,7,10,2026-03-01T12:00:00Z,submit/4,lee,https://git.example/uni/pl-26-hw-1-max/compare/1...4,false,true
noor,Student,E,e@example.edu,1,,,,,,,,
";

fn download() -> Vec<(&'static str, String)> {
    vec![
        ("class/scores.csv", SCORES.to_owned()),
        ("class/pl-26-hw-1-kim/run", right()),
        ("class/pl-26-hw-1-kim/result.json", "{}".to_owned()),
        ("class/pl-26-hw-1-ana-kim/run", half_right()),
        ("class/pl-26-hw-1-max/run", right()),
    ]
}

#[test]
fn each_students_newest_row_gets_the_mark_unless_a_teacher_has_set_one() {
    let graded = grade_into(&download(), SCORES);
    assert_eq!(graded.scores(), [("Max", 10.0), ("ana-kim", 5.0), ("kim", 10.0), ("lee", 10.0)]);
    graded.assert_all_placed();
    assert_eq!(graded.column(5), ["10", "0", "10", "10", "7", ""]);
    assert_eq!(graded.column(6), ["10", "0", "20", "10", "10", ""]);
    graded.assert_remark("the mark of `lee`, 10, was not entered");
    graded.assert_remark("no submission was found for them: Student E (noor)\n");
}

#[test]
fn the_table_in_the_download_finds_rows_in_canvas_and_gives_the_times() {
    let canvas = "Student,ID,SIS Login ID,tiny (7)\nPoints Possible,,,20\nFirst,1,a@example.edu,\n\
        \"B, Student\",2,b,\nThird,3,c,\nFourth,4,d,\n";
    let rows = grade_into(&download(), canvas).rows;
    assert_eq!(
        rows[1..],
        ["First,1,a@example.edu,20", "\"B, Student\",2,b,10", "Third,3,c,20", "Fourth,4,d,20"]
    );

    let mut files = download();
    files[0].1 = format!("sep=;\n{}", SCORES.replace(',', ";"));
    let graded = grade(&files);
    assert_eq!(graded.scores(), [("Max", 10.0), ("ana-kim", 5.0), ("kim", 10.0), ("lee", 10.0)]);
    assert_eq!(graded.submitted("kim"), Some("2026-03-04 12:00:00 +00:00"));
    assert_eq!(["Max", "ana-kim", "kim"].map(|name| graded.student(name).late), [false, false, true]);
}

#[test]
fn the_web_pages_table_says_who_is_in_a_team() {
    let table = "name,first_name,last_name,usernames,score,max_score,submissions,submitted_at,late,commit,review\n\
        A,,A,\"kim, lee\",0,50,1,2026-03-01T12:00:00.000Z,no,,https://git.example/uni/pl-hw-group-1/compare/1...2\n\
        B,,B,max,0,50,1,2026-03-01T12:00:00.000Z,no,,https://git.example/uni/pl-hw-group-12/compare/1...3\n";
    let graded = grade_into(&[("pl-hw-group-1/run", right()), ("pl-hw-group-12/run", half_right())], table);
    assert_eq!(graded.scores(), [("kim", 10.0), ("lee", 10.0), ("max", 5.0)]);
    assert!(
        graded.rows[0].contains("lee\",50,50") && graded.rows[1].contains("max,25,50"),
        "{:?}",
        graded.rows
    );
}

#[test]
fn without_a_table_the_logins_come_from_the_names() {
    let lone = [("class/pl-hw-1_submissions_2026_03_05_T_10_00_00/pl-hw-1-ana-kim/run", right())];
    check(&lone, &[("ana-kim", 10.0)]);
    let marked = ["kim/run", "kim/.classroom50.yaml", "ana-kim/run", "ana-kim/.classroom50.yaml"];
    let paths = marked.map(|path| format!("class/pl-hw-1-{path}"));
    let files = paths.each_ref().map(|path| (path.as_str(), right()));
    check(&files, &[("ana-kim", 10.0), ("kim", 10.0)]);
}
