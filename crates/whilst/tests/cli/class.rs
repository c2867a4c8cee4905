//! From the download to the gradebook.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::homework::{TINY, edited, grade, read, run_in, scores, script, student, tiny_with, zip};
use crate::support::{command, folder, root, snapshot};

fn right() -> String {
    script("")
}

fn half_right() -> String {
    script("n=1")
}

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
    let results = grade(files.path(), "tiny.toml download.zip --gradebook sheet.csv");
    assert_eq!(
        scores(&results),
        [("studenta", 10.0), ("studentc", 5.0), ("studentd", 0.0), ("étudiant_b", 10.0)]
    );
    assert_eq!(student(&results, "étudiant_b")["late"], true);
    snapshot!(format!("{}{:#}", read(files.path().join("marks/gradebook.csv")), results["unplaced"]));
}

#[test]
fn a_moodle_zip_fills_in_a_localised_worksheet_however_it_was_saved() {
    let download = zip(&[
        ("Kurs/Student Ä_21_assignsubmission_file_/run", half_right()),
        ("Kurs/Student B_22_assignsubmission_file_run", right()),
    ]);
    let sheet = "ID-Nummer;Name;Status;Bewertung;Bestwertung\r\nTeilnehmer/in21;Student Ä;Abgegeben;;15,00\r\n\
        Teilnehmer/in22;Student B;Abgegeben;;15,00\r\n";
    let utf16: Vec<u8> = format!("\u{FEFF}{sheet}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows: Vec<u8> = sheet.chars().map(|c| c as u8).collect();
    for saved in [sheet.into(), format!("\u{FEFF}{sheet}").into(), utf16, windows] {
        let files = tiny_with(&[("download.zip", download.clone()), ("sheet.csv", saved)]);
        grade(files.path(), "tiny.toml download.zip --gradebook sheet.csv");
        let filled = read(files.path().join("marks/gradebook.csv"));
        let rows: Vec<&str> = filled.lines().skip(1).collect();
        assert_eq!(
            rows,
            ["Teilnehmer/in21;Student Ä;Abgegeben;7,5;15,00", "Teilnehmer/in22;Student B;Abgegeben;15;15,00"]
        );
    }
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
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn the_gradescope_zip_grades_in_gradescopes_layout() {
    let (author, image) = (tiny_with::<&str>(&[]), folder(&[("submission/run", half_right())]));
    assert_eq!(run_in(author.path(), "assignment gradescope tiny.toml").exit, 0);
    let bundle = std::fs::File::open(author.path().join("autograder.zip")).unwrap();
    zip::ZipArchive::new(bundle).unwrap().extract(image.path().join("source")).unwrap();
    drop(author);
    std::fs::copy(image.path().join("source/run_autograder"), image.path().join("run_autograder")).unwrap();
    assert!(
        Command::new("bash").arg("-n").arg(image.path().join("source/setup.sh")).status().unwrap().success()
    );
    assert!(Command::new("bash").arg(image.path().join("run_autograder")).output().unwrap().status.success());

    let results: Value = serde_json::from_str(&read(image.path().join("results/results.json"))).unwrap();
    let test =
        |index: usize| ["score", "status", "visibility"].map(|key| results["tests"][index][key].clone());
    assert_eq!(
        json!([results["score"], test(0), test(1)]),
        json!([5.0, [5.0, "passed", "visible"], [0.0, "failed", "hidden"]])
    );
    assert!(results["output_format"] == "text" && !results["output"].as_str().unwrap().contains("7345"));
}

#[test]
fn a_moodle_group_is_not_taken_for_the_participant_with_its_number() {
    let sheet = "Identifier,Full name,Status,Group,Grade,Maximum Grade\nParticipant 17,Student A,,Team B,,10\n\
        Participant 18,Student B,,Team A,,10\nParticipant 19,Student C,,Team A,,10\n";
    let files =
        tiny_with(&[("class/Team A_17_assignsubmission_file/run", right()), ("sheet.csv", sheet.to_owned())]);
    grade(files.path(), "tiny.toml class --gradebook sheet.csv");
    let filled = read(files.path().join("marks/gradebook.csv"));
    assert_eq!(
        filled.lines().skip(1).map(|row| row.split(',').nth(4).unwrap()).collect::<Vec<_>>(),
        ["", "10", "10"]
    );
}

#[test]
fn other_marks_in_a_canvas_sheet_are_not_lost() {
    let files = tiny_with(&[
        ("class/a_1_900_run-0f8fad5b-d9cb-469f-a165-70867728950e", right()),
        ("class/b_2_901_run", right()),
        ("class/LATE_anon_aB3xZ_902_run", right()),
        ("sheet.csv", "Student,ID,Quiz (5)\nA,1,3\nB,2,EX\n".to_owned()),
    ]);
    run_in(files.path(), "grade tiny.toml class --out marks --gradebook sheet.csv")
        .fails_with(2, "`Quiz (5)` has marks");
    let results = grade(files.path(), "tiny.toml class --gradebook sheet.csv --column quiz");
    assert_eq!(scores(&results), [("a", 10.0), ("anon_aB3xZ", 10.0), ("b", 10.0)]);
    assert_eq!(read(files.path().join("marks/gradebook.csv")), "Student,ID,Quiz (5)\nA,1,10\nB,2,EX\n");
}

#[test]
fn an_old_copy_does_not_replace_the_work() {
    let files = tiny_with(&[
        ("class/b/run", right().into()),
        ("class/a/hw.zip", zip(&[("run", right())])),
        ("class/a/hw_old.zip", zip(&[("run", half_right())])),
    ]);
    assert_eq!(scores(&grade(files.path(), "tiny.toml class")), [("a", 10.0), ("b", 10.0)]);
}

#[test]
fn a_mark_is_not_entered_against_a_maximum_that_cannot_be_read() {
    for (most, mark) in [("20", "20"), ("#REF!", "")] {
        let sheet = format!("Student,ID,tiny\nPoints Possible,,{most}\nA,1.0,\n");
        let files = tiny_with(&[("class/a_1_900_run", right()), ("sheet.csv", sheet)]);
        grade(files.path(), "tiny.toml class --gradebook sheet.csv");
        assert!(read(files.path().join("marks/gradebook.csv")).ends_with(&format!("A,1.0,{mark}\n")));
    }
}
