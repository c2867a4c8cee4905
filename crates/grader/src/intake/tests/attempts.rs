//! Which of a student's attempts counts.

use crate::testing::{GCD, folder, grade_programs, grade_source, half_right, right, tiny_expecting, zip};

/// A file of an attempt on Blackboard, by the day of March on which it came.
fn on(day: u32, student: &str, file: &str) -> String {
    format!("class/HW_{student}_attempt_2026-03-{day:02}-09-00-00_{file}")
}

#[test]
fn what_is_sent_after_a_program_does_not_replace_it() {
    let afterthoughts: [(&str, Vec<u8>); 8] = [
        ("collaborators.txt", "Nobody helped me.".into()),
        ("pledge", "Signed".into()),
        ("sources.md", "# Sources\nThe step a := a - b is from the lecture.".into()),
        ("runs.txt", "a = 12, b = 18 gives 6".into()),
        ("test.while", "a := 12; b := 18".into()),
        ("empty.txt", Vec::new()),
        ("screen.png", b"\x89PNG".into()),
        ("extras.zip", zip(&[("thanks.txt", "Thank you.")])),
    ];
    let mut files: Vec<(String, Vec<u8>)> = Vec::new();
    for (number, (name, contents)) in afterthoughts.iter().enumerate() {
        files.push((on(1, &format!("s{number}"), "gcd.while"), GCD.into()));
        files.push((on(2, &format!("s{number}"), name), contents.clone()));
    }
    let graded = grade_programs(&files);
    for (number, (name, _)) in afterthoughts.iter().enumerate() {
        let student = format!("s{number}");
        assert_eq!(graded.student(&student).score, 100.0, "{name}");
        assert_eq!(graded.submitted(&student), Some("2026-03-01 09:00:00"), "{name}");
        graded.assert_note(&student, &format!("not found in `{name}`"));
    }
}

#[test]
fn a_later_program_counts_unless_it_earns_nothing_under_another_name() {
    let files = [
        (on(1, "mended", "gcd.while"), "result := 0"),
        (on(2, "mended", "notes.txt"), GCD),
        (on(1, "spoilt", "gcd.txt"), GCD),
        (on(2, "spoilt", "gcd.txt"), "while a"),
        (on(1, "renamed", "gcd.while"), GCD),
        (on(2, "renamed", "gcd_v2.while"), "while a"),
        (on(1, "added", "gcd.while"), GCD),
        (on(2, "added", "example.while"), "a := 12; b := 18"),
    ];
    let graded = grade_programs(&files);
    graded.assert_not_graded("added", "lacks `gcd.while`");
    assert_eq!(graded.scores(), [("mended", 100.0), ("renamed", 0.0), ("spoilt", 0.0)]);
}

#[test]
fn a_note_does_not_hide_work_that_cannot_be_opened() {
    let files = [
        (on(1, "scan", "gcd.pdf"), "%PDF-1.4"),
        (on(2, "scan", "collaborators.txt"), "Nobody."),
        (on(1, "packed", "gcd.while"), "result := 0"),
        (on(2, "packed", "gcd.rar"), "Rar!\x1A\x07"),
    ];
    assert_eq!(grade_programs(&files).ungraded(), ["packed", "scan"]);
}

#[test]
fn an_interpreter_is_replaced_only_by_a_whole_one() {
    let starter = "#!/bin/sh\nexec bash ./evaluate.sh\n".to_owned();
    let files = [
        (on(1, "note", "run"), right()),
        (on(2, "note", "collaborators.txt"), "Nobody.".to_owned()),
        (on(3, "note", "README.md"), "Start it so:\n```\n./run\n```\n".to_owned()),
        (on(4, "note", "test.sh"), "#!/bin/sh\necho x := 1 | ./run\n".to_owned()),
        (on(1, "worse", "run"), right()),
        (on(2, "worse", "run"), half_right()),
        (on(1, "makefile", "run"), right()),
        (on(2, "makefile", "Makefile"), "all:\n".to_owned()),
        (on(1, "module", "run"), starter.clone()),
        (on(1, "module", "evaluate.sh"), half_right()),
        (on(2, "module", "evaluate.sh"), right()),
        (on(1, "starter", "run"), starter.clone()),
        (on(1, "starter", "evaluate.sh"), right()),
        (on(2, "starter", "run"), starter),
    ];
    let graded =
        grade_source(&folder(&files).path().join("class"), &tiny_expecting(&["Makefile", "run"]), None);
    assert_eq!(graded.scores(), [("note", 10.0), ("worse", 5.0)]);
    assert_eq!(graded.ungraded(), ["makefile", "module", "starter"]);
    graded.assert_not_graded("starter", "lacks `evaluate.sh`, and may only add to that of 2026-03-01");
}

#[test]
fn times_that_cannot_be_read_do_not_matter_if_one_attempt_has_the_work() {
    let files = [
        ("class/1-9 - A - 2 maalis 2026 2105/gcd.while", GCD),
        ("class/1-9 - A - 3 maalis 2026 2105/kiitos.txt", "Kiitos."),
    ];
    assert_eq!(grade_programs(&files).scores(), [("A", 100.0)]);
}
