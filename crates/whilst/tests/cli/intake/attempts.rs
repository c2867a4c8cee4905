//! Which of a student's attempts counts.

use serde_json::Value;

use super::{GCD, gcd_class};
use crate::homework::{MADE, grade, grade_some, half_right, right, scores, student, tiny_with, zip};
use crate::support::folder;

/// A file of an attempt on Blackboard, by the day of March on which it came.
fn on(day: u32, student: &str, file: &str) -> String {
    format!("class/HW_{student}_attempt_2026-03-{day:02}-09-00-00_{file}")
}

fn pairs<C>(files: &[(String, C)]) -> Vec<(&str, &C)> {
    files.iter().map(|(name, contents)| (name.as_str(), contents)).collect()
}

fn ungraded(results: &Value) -> Vec<&str> {
    results["ungraded"].as_array().unwrap().iter().map(|one| one["name"].as_str().unwrap()).collect()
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
    let results = grade(folder(&pairs(&files)).path(), &gcd_class());
    for (number, (name, _)) in afterthoughts.iter().enumerate() {
        let marks = student(&results, &format!("s{number}"));
        assert!(marks["score"] == 100.0 && marks["submitted"] == "2026-03-01 09:00:00", "{name}: {marks}");
        assert!(marks["notes"].to_string().contains(&format!("not found in `{name}`")), "{marks}");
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
    let (results, printed) = grade_some(folder(&pairs(&files)).path(), &gcd_class());
    assert!(printed.contains("Not graded: added") && printed.contains("lacks `gcd.while`"), "{printed}");
    assert_eq!(scores(&results), [("mended", 100.0), ("renamed", 0.0), ("spoilt", 0.0)]);
}

#[test]
fn a_note_does_not_hide_work_that_cannot_be_opened() {
    let files = [
        (on(1, "scan", "gcd.pdf"), "%PDF-1.4"),
        (on(2, "scan", "collaborators.txt"), "Nobody."),
        (on(1, "packed", "gcd.while"), "result := 0"),
        (on(2, "packed", "gcd.rar"), "Rar!\x1A\x07"),
    ];
    assert_eq!(ungraded(&grade_some(folder(&pairs(&files)).path(), &gcd_class()).0), ["packed", "scan"]);
}

#[test]
fn an_interpreter_is_replaced_only_by_a_whole_one() {
    let starter = "#!/bin/sh\nexec bash ./evaluate.sh\n".to_owned();
    let files = [
        (MADE.0.to_owned(), MADE.1.to_owned()),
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
    let (results, printed) = grade_some(tiny_with(&pairs(&files)).path(), "made.toml class");
    assert_eq!(scores(&results), [("note", 10.0), ("worse", 5.0)]);
    assert_eq!(ungraded(&results), ["makefile", "module", "starter"]);
    assert!(printed.contains("lacks `evaluate.sh`, and may only add to that of 2026-03-01"), "{printed}");
}

#[test]
fn times_that_cannot_be_read_do_not_matter_if_one_attempt_has_the_work() {
    let files = folder(&[
        ("class/1-9 - A - 2 maalis 2026 2105/gcd.while", GCD),
        ("class/1-9 - A - 3 maalis 2026 2105/kiitos.txt", "Kiitos."),
    ]);
    assert_eq!(scores(&grade(files.path(), &gcd_class())), [("A", 100.0)]);
}
