//! The instructor has the last word.

use serde_json::Value;

use crate::homework::{
    Files, edited, example_interpreter, grade, half_right, read, right, run_in, scores, student, tiny_with,
};
use crate::support::{folder, installed};

#[test]
fn adjustments_survive_every_regrade_and_reach_the_student() {
    let files = tiny_with(&[
        ("class/a/run", right()),
        ("class/b/run", half_right()),
        ("class/c/run", "#!/usr/bin/env no-such-language\n".to_owned()),
        ("class/d/run", half_right()),
    ]);
    let (top, file) = (files.path(), files.path().join("marks/adjustments.toml"));
    assert_eq!(run_in(top, "grade tiny.toml class --out marks --no-sandbox").exit, 1);
    let decisions = read(&file)
        + "[students.A]\npoints = -1.5\ncomment = \"<b>Cite</b> your sources.\"\n[students.b]\npoints = -10\n[students.c]\nmark = 7\n";
    std::fs::write(&file, &decisions).unwrap();
    for flags in ["", "--regrade"] {
        let results = grade(top, &format!("tiny.toml class {flags}"));
        assert_eq!(scores(&results), [("a", 8.5), ("b", 0.0), ("c", 7.0), ("d", 5.0)]);
    }
    let (feedback, report) = (read(top.join("marks/feedback/a.txt")), read(top.join("marks/report.html")));
    assert!(
        feedback.contains("From the instructor: <b>Cite</b>")
            && feedback.contains("-1.5  taken by the instructor"),
        "{feedback}"
    );
    assert!(
        report.contains("has set the mark to 7") && report.contains("Cite") && !report.contains("<b>Cite")
    );
    assert!(read(top.join("marks/gradebook.csv")).contains("\nc,,7,10,") && read(&file) == decisions);

    std::fs::write(top.join("mine.toml"), "version = 1\nforgive = [\"tiny/secret\"]\n[students.c]\nmark = 0")
        .unwrap();
    let results = grade(top, "tiny.toml class --adjustments mine.toml");
    assert_eq!(scores(&results), [("a", 10.0), ("b", 10.0), ("c", 0.0), ("d", 10.0)]);
    assert!(!read(top.join("marks/feedback/b.txt")).contains("secret"));
}

#[test]
fn a_forgiven_mistake_gives_back_its_own_points_and_no_others() {
    if !installed("python3") {
        return;
    }
    let one = edited(
        &example_interpreter(),
        "operator.floordiv",
        "lambda a, b: a // b + (a * b < 0 and a % b != 0)",
    );
    let two = edited(&one, r#""<=": operator.le"#, r#""<=": operator.lt"#);
    let assignment = "version = 2\ndialect = \"imp\"\n[topics]\ndivision = 11\ncomparisons = 16\n[submission]\nrun = \"./run\"\n";
    let files = folder(&[
        ("class/one/run", one.as_str()),
        ("class/two/run", &two),
        ("hw.toml", assignment),
        ("marks/adjustments.toml", "version = 1\nforgive = [\"division-truncates\"]"),
    ]);
    let results = grade(files.path(), "hw.toml class");
    let (one, two) = (student(&results, "one"), student(&results, "two"));
    assert!(
        one["score"] == 27.0
            && one["advice"][0] == "division-truncates"
            && one["mistakes"] == Value::Array(Vec::new()),
        "{one:#}"
    );
    assert!(two["score"].as_f64().unwrap() < 27.0 && two["mistakes"][0] == "comparison-excludes-equal");
    assert_eq!(one["adjustments"], two["adjustments"]);
}

#[test]
fn an_adjustment_that_would_have_no_effect_is_refused() {
    let decisions = "version = 1\n[students.studnet]\nmark = 1".to_owned();
    let files = tiny_with(&[("class/student/run", right()), ("mine.toml", decisions)]);
    run_in(files.path(), "grade tiny.toml class --out marks --adjustments mine.toml --no-sandbox")
        .fails_with(2, "did you mean `student`?");
}

#[test]
fn lateness_costs_by_the_day_where_the_download_has_times() {
    let policy = "version = 2\nextends = \"tiny.toml\"\n[late]\ndue = 2027-03-02T23:59:59\nper-day = 10\nmost = 30\ngrace-minutes = 5\n";
    let times = [
        ("early", "02-23-59-59"),
        ("grace", "03-00-04-59"),
        ("oneday", "03-00-05-00"),
        ("twodays", "04-00-05-00"),
        ("week", "09-12-00-00"),
        ("excused", "09-12-00-00"),
        ("extended", "06-12-00-00"),
    ];
    let mut files: Files =
        times.map(|(name, time)| (format!("class/HW_{name}_attempt_2027-03-{time}_run"), right())).into();
    let decisions =
        "version = 1\n[students.excused]\nforgive = [\"late\"]\n[students.extended]\ndue = 2027-03-05";
    files.extend(
        [("late.toml", policy), ("marks/adjustments.toml", decisions)]
            .map(|(name, text)| (name.to_owned(), text.to_owned())),
    );
    let files = tiny_with(&files.iter().map(|(name, text)| (name.as_str(), text)).collect::<Vec<_>>());
    let results = grade(files.path(), "late.toml class");
    let expected = [
        ("early", 10.0),
        ("excused", 10.0),
        ("extended", 9.0),
        ("grace", 10.0),
        ("oneday", 9.0),
        ("twodays", 8.0),
        ("week", 7.0),
    ];
    assert_eq!(scores(&results), expected);
    assert!(read(files.path().join("marks/feedback/twodays.txt")).contains("2 days late, which costs 20%"));
}
