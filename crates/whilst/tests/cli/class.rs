//! From the download to the gradebook.

use std::process::Stdio;

use serde_json::Value;

use crate::homework::{
    TINY, edited, grade, grade_some, half_right, read, right, run_in, scores, script, student, tiny_with, zip,
};
use crate::support::{command, folder, root, snapshot};

#[test]
fn a_canvas_zip_fills_in_the_exported_sheet() {
    let nested = zip(&[("hw/run", right()), ("__MACOSX/hw/._run", String::new())]);
    let download = zip(&[
        ("studenta_11_900_run", half_right().into_bytes()),
        ("studenta_11_901_run-1", right().into_bytes()),
        ("étudiant_b_LATE_12_902_hw.zip", nested),
        ("studentc_13_903_run", half_right().into_bytes()),
        ("studentd_14_904_hw.zip", b"PK but no zip".to_vec()),
        ("studente_15_text.html", b"<p>see my mail</p>".to_vec()),
        ("../outside", b"!".to_vec()),
    ]);
    let sheet = "Student,ID,SIS User ID,SIS Login ID,Section,tiny (7),Other (8)\n    Points Possible,,,,,50.00,5.00\n\
        \"A, Student\",11,,,1,,3\nÉtudiant B,12,,,1,,4\nC,13,,,1,,5\nD,14,,,1,,\nE,15,,,1,,1\n";
    let files = tiny_with(&[("download.zip", download), ("sheet.csv", sheet.into())]);
    let (results, _) = grade_some(files.path(), "tiny.toml download.zip --gradebook sheet.csv");
    assert_eq!(results["ungraded"][0]["name"], "studentd");
    assert_eq!(scores(&results), [("studenta", 10.0), ("studentc", 5.0), ("étudiant_b", 10.0)]);
    assert_eq!(student(&results, "étudiant_b")["late"], true);
    snapshot!(format!("{}{:#}", read(files.path().join("marks/gradebook.csv")), results["unplaced"]));
}

#[test]
fn hidden_cases_reach_no_student_and_students_text_stays_text() {
    let echoes = script(r#"printf '<script>alert(%s)</script>\033[2J\377' $n; exit 1"#);
    let files = tiny_with(&[("class/=1+1 <i>/run", echoes), ("class/b/run", half_right())]);
    grade(files.path(), "tiny.toml class");
    for entry in std::fs::read_dir(files.path().join("marks/feedback")).unwrap() {
        let feedback = read(entry.unwrap().path());
        assert!(
            feedback.contains("1 is hidden")
                && !["7345", "secret", "\u{1b}"].iter().any(|text| feedback.contains(text)),
            "{feedback}"
        );
    }
    for name in ["report.html", "junit.xml"] {
        let report = read(files.path().join("marks").join(name));
        assert!(
            report.contains("alert(1)")
                && !["<script>alert", "<i>", "\u{1b}"].iter().any(|text| report.contains(text)),
            "{name}"
        );
    }
    assert!(read(files.path().join("marks/gradebook.csv")).contains("\n'=1+1"));
}

#[test]
fn a_killed_run_resumes_and_only_changes_are_regraded() {
    let slow = script("sleep 0.7");
    let files = tiny_with(&[("class/a/run", right()), ("class/b/run", slow.clone()), ("class/c/run", slow)]);
    let args = "grade tiny.toml class --out marks -j1 --no-sandbox";
    let mut first = command(args)
        .current_dir(files.path())
        .env("TMPDIR", files.path())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while !files.path().join("marks/results.json").exists() {
        assert!(first.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    first.kill().and_then(|()| first.wait()).unwrap();
    let results = || serde_json::from_str::<Value>(&read(files.path().join("marks/results.json"))).unwrap();
    assert_eq!(results()["complete"], false);

    let again = || run_in(files.path(), args).stdout;
    assert!(again().contains("unchanged since"));
    let resumed = results();
    assert_eq!(scores(&resumed), [("a", 10.0), ("b", 10.0), ("c", 10.0)]);
    assert!(again().contains("3 unchanged") && results() == resumed);
    std::fs::write(files.path().join("class/c/run"), half_right()).unwrap();
    assert!(again().contains("2 unchanged"));
    std::fs::write(files.path().join("tiny.toml"), edited(TINY[0].1, "tiny = 10", "tiny = 4")).unwrap();
    assert!(!again().contains("unchanged"));
    assert_eq!(scores(&results()), [("a", 4.0), ("b", 4.0), ("c", 2.0)]);
}

#[test]
fn a_removed_student_leaves_no_feedback() {
    let assignment = "version = 2\ndialect = \"imp\"\n[derivation]\nform = \"steps\"\nprogram = \"x := 1\"\n";
    let steps = "⟨x := 1, {}⟩ ⇒ {x → 1}";
    let files = folder(&[
        ("steps.toml", assignment),
        ("class/stays/steps.txt", steps),
        ("class/leaves/steps.txt", steps),
        ("class/by-hand/steps.pdf", "%PDF-1.4"),
        ("marks/adjustments.toml", "version = 1\n[students.by-hand]\nmark = 5\n"),
        ("marks/feedback/cover.txt", "From the instructor."),
    ]);
    let feedback = || {
        grade(files.path(), "steps.toml class");
        let entries = files.path().join("marks/feedback").read_dir().unwrap();
        let mut names =
            Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names.join(" ")
    };
    assert_eq!(feedback(), "by-hand.txt cover.txt leaves.html leaves.txt stays.html stays.txt");
    for student in ["leaves", "by-hand"] {
        std::fs::remove_dir_all(files.path().join("class").join(student)).unwrap();
    }
    std::fs::remove_file(files.path().join("marks/adjustments.toml")).unwrap();
    assert_eq!(feedback(), "cover.txt stays.html stays.txt");
}

#[test]
fn a_timeout_counts_only_if_it_happens_again() {
    let files = tiny_with(&[("class/a/run", script("[ -e tried ] || { touch tried; sleep 30; }"))]);
    assert_eq!(scores(&grade(files.path(), "tiny.toml class")), [("a", 10.0)]);
}

#[test]
fn a_missing_toolchain_gives_nobody_a_zero() {
    let needy =
        "version = 1\nextends = \"tiny.toml\"\n[submission]\nneeds = [\"no-such-compiler --version\"]\n";
    let files = tiny_with(&[("class/a/run", right()), ("needy.toml", needy.to_owned())]);
    run_in(files.path(), "grade needy.toml class --out marks --no-sandbox")
        .fails_with(2, "`no-such-compiler --version` does not work here");
    assert!(!files.path().join("marks").exists());
}

#[test]
fn a_program_is_shown_the_smallest_input_on_which_it_differs() {
    let (out, homework) = (folder::<&str>(&[]), root().join("examples/gcd-homework"));
    let results = grade(out.path(), &format!("{0}/homework.toml {0}/submissions", homework.display()));
    assert_eq!(student(&results, "by-subtraction")["score"], 100.0);
    // gcd(1, 1) is 1, and the search tries no divisor.
    let example = &student(&results, "by-search")["causes"][0]["example"];
    assert_eq!(
        [&example["input"], &example["expected"], &example["actual"]],
        ["a = 1, b = 1", "result = 1", "result = 0"]
    );
}

#[test]
fn a_new_assignment_has_the_cases_of_its_base() {
    let files = folder::<&str>(&[]);
    assert_eq!(run_in(files.path(), "assignment new mine.toml --from cs252-hw3").exit, 0);
    let cases = |name: &str| run_in(files.path(), &format!("conform {name} --list")).stdout;
    assert!(cases("mine.toml").lines().count() > 100 && cases("mine.toml") == cases("cs252-hw3"));
    run_in(files.path(), "assignment new mine.toml").fails_with(2, "exists already");
}

#[test]
fn a_new_program_assignment_works_as_it_is() {
    let files = folder::<&str>(&[]);
    assert_eq!(run_in(files.path(), "assignment new gcd --from program").exit, 0);
    assert_eq!(run_in(files.path(), "conform gcd.toml --dir solution.while").exit, 0);
}
