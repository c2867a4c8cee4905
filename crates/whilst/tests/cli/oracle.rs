//! A course's solution as the source of right answers: `assignment new --solution`, `assignment check` and `grade`.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::homework::{UNCONTAINED, edited, example_interpreter, grade, read, run_in};
use crate::support::{Output, folder, installed};

/// A few topics of imp, so that a solution is recorded quickly.
const BASE: &str = r#"version = 3
dialect = "imp"
[syntax]
constructs = [
  "assign", "skip", "seq", "if", "repeat", "number", "variable", "negate", "add", "subtract", "multiply", "divide",
  "true", "equal", "less", "less-equal",
]
[topics]
assignment = 30
negative-numbers = 20
division = 20
comparisons = 20
repeat = 10
[submission]
run = "./run"
expect = ["run"]
"#;

const STUB: &str = "#!/bin/sh\ncat > /dev/null\necho '{\"store\": {}}'\n";

fn course(solution: &str) -> tempfile::TempDir {
    folder(&[("base.toml", BASE), ("starter/run", STUB), ("solution/run", solution)])
}

fn new(here: &Path) -> Output {
    run_in(
        here,
        &format!("assignment new hw --from base.toml --starter starter --solution solution {UNCONTAINED}"),
    )
}

/// Sets the course up, and gives what was printed.
#[track_caller]
fn set_up(here: &Path) -> String {
    let output = new(here);
    assert_eq!(output.exit, 0, "{}", output.stderr);
    output.stdout
}

fn check(here: &Path, flags: &str) -> Output {
    run_in(here, &format!("assignment check hw.toml {flags} {UNCONTAINED}"))
}

fn hand_in(here: &Path, student: &str, interpreter: &str) {
    fs::create_dir_all(here.join("class").join(student)).unwrap();
    fs::write(here.join("class").join(student).join("run"), interpreter).unwrap();
}

fn scores(results: &Value) -> Vec<f64> {
    results["submissions"].as_array().unwrap().iter().map(|marks| marks["score"].as_f64().unwrap()).collect()
}

#[track_caller]
fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no {wanted:?} in:\n{text}");
}

fn truncating() -> String {
    edited(&example_interpreter(), "operator.floordiv", "lambda a, b: int(a / b)")
}

#[test]
fn settings_and_constructs_follow_from_the_solution_and_the_total_stays() {
    if !installed("python3") {
        return;
    }
    let solution = edited(&truncating(), r#""while", "repeat"):"#, r#""while"):"#);
    let here = course(&solution);
    let said = set_up(here.path());
    assert_has(&said, "The solution has the setting `division=truncate`.");
    assert_has(&said, "No case uses what the solution does not have: repeat.");
    assert_has(&said, "the others share their points: repeat.");
    assert_has(&said, "The solution gets 100 of 100.");

    // Grading needs only the answers.
    fs::remove_dir_all(here.path().join("solution")).unwrap();
    hand_in(here.path(), "a", &truncating());
    hand_in(here.path(), "b", &example_interpreter());
    let marks = scores(&grade(here.path(), "hw.toml class"));
    assert!(marks[0] == 100.0 && (80.0..100.0).contains(&marks[1]), "{marks:?}");

    // But without the solution, nothing can vouch for another way of running submissions.
    fs::write(here.path().join("base.toml"), edited(BASE, "\"./run\"", "\"./run -v\"")).unwrap();
    run_in(here.path(), &format!("grade hw.toml class --out later {UNCONTAINED}"))
        .fails_with(2, "has changed since the answers were recorded");
    assert!(!here.path().join("later").exists());
}

#[test]
fn a_setting_that_the_file_gives_is_kept_and_a_catalogued_mistake_costs_nobody() {
    if !installed("python3") {
        return;
    }
    let here = course(&truncating());
    fs::write(here.path().join("base.toml"), format!("{BASE}[settings]\ndivision = 'floor'\n")).unwrap();
    let said = set_up(here.path());
    assert!(!said.contains("has the setting"), "{said}");
    assert_has(&said, "The solution makes the mistake `division-truncates`");

    hand_in(here.path(), "a", &truncating());
    hand_in(here.path(), "b", &example_interpreter());
    assert_eq!(scores(&grade(here.path(), "hw.toml class")), [100.0, 100.0]);
}

#[test]
fn a_departure_is_right_and_the_instructor_hears_when_the_class_disputes_it() {
    if !installed("python3") {
        return;
    }
    let solution = edited(
        &example_interpreter(),
        "return -value(a, store)",
        "return 7 if a == ('number', 3) else -value(a, store)",
    );
    let here = course(&solution);
    let said = set_up(here.path());
    assert_has(&said, "departs from the textbook in 1 case");
    assert_has(&said, "x := -3\n    textbook  {x → -3}\n    solution  {x → 7}");

    hand_in(here.path(), "a", &solution);
    hand_in(here.path(), "b", &example_interpreter());
    hand_in(here.path(), "c", &example_interpreter());
    let output = run_in(here.path(), &format!("grade hw.toml class --out marks {UNCONTAINED}"));
    assert!(
        output.stdout.starts_with("Most of the class agrees against the solution on 1 case"),
        "{}",
        output.stdout
    );
    assert_has(&output.stdout, "a     100 / 100");
    assert_has(&read(here.path().join("marks/report.html")), "agrees against the solution");
    assert_has(&read(here.path().join("marks/feedback/b.txt")), "expected  {x → 7}");
}

#[test]
fn a_solution_that_cannot_be_the_oracle_leaves_no_files() {
    if !installed("python3") {
        return;
    }
    let unsteady = edited(
        &example_interpreter(),
        "return n\n",
        "return __import__('time').time_ns() if n == 3 else n\n",
    );
    let refusals = [
        (
            unsteady.as_str(),
            "is not deterministic, so its answers cannot be the right ones.\n  program     x := ",
        ),
        (STUB, "has the textbook's answer to only"),
    ];
    for (solution, why) in refusals {
        let here = course(solution);
        new(here.path()).fails_with(2, why);
        assert!(!here.path().join("hw.toml").exists() && !here.path().join("hw.answers.json").exists());
    }
}

#[test]
fn check_and_grade_refuse_a_solution_that_has_changed_and_a_starter_that_does_the_work() {
    if !installed("python3") {
        return;
    }
    let here = course(&example_interpreter());
    set_up(here.path());
    hand_in(here.path(), "a", STUB);

    fs::write(here.path().join("solution/run"), truncating()).unwrap();
    let stale = check(here.path(), "");
    assert_eq!(stale.exit, 1);
    assert_has(&stale.stdout, "and must get full marks.\n  division/");
    run_in(here.path(), &format!("grade hw.toml class --out marks {UNCONTAINED}"))
        .fails_with(2, "nobody is graded");
    assert_eq!(check(here.path(), "--record").exit, 0);

    fs::write(here.path().join("starter/run"), truncating()).unwrap();
    let generous = check(here.path(), "");
    assert_eq!(generous.exit, 1);
    assert_has(&generous.stdout, "The starter gets 100 of 100, and must get 25% or less.");
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn a_solution_inside_the_starter_is_neither_graded_as_the_starter_nor_bundled() {
    if !installed("python3") {
        return;
    }
    let solution = example_interpreter();
    let here = folder(&[
        ("base.toml", BASE),
        ("hw/start/run", STUB),
        ("hw/.git/packed", &solution),
        ("hw/key/run", &solution),
    ]);
    let output =
        run_in(here.path(), "assignment new hw.toml --from base.toml --starter hw --solution hw/key");
    assert_has(&output.stdout, "The starter gets 0 of 100.");
    assert_eq!(run_in(here.path(), "assignment gradescope hw.toml --binary /bin/true").exit, 0);

    let unpacked = folder::<&str>(&[]);
    let zip = fs::File::open(here.path().join("autograder.zip")).unwrap();
    let mut archive = zip::ZipArchive::new(zip).unwrap();
    archive.extract(unpacked.path()).unwrap();
    assert!(archive.file_names().flatten().any(|name| name.ends_with("start/run")));
    for name in archive.file_names().flatten() {
        assert!(fs::read(unpacked.path().join(&*name)).unwrap() != solution.as_bytes(), "{name}");
    }

    let solution = here.path().join("hw/key");
    let marks = run_in(unpacked.path(), &format!("conform assignment.toml --dir {}", solution.display()));
    assert_has(&marks.stdout, "100 of 100 points");
}

#[test]
fn answers_that_are_missing_damaged_or_newer_are_refused_with_the_way_on() {
    let file = "version = 3\nextends = 'imp'\n[oracle]\nsolution = 's'\nanswers = 'a.json'\n";
    let here = folder(&[("hw.toml", file)]);
    run_in(here.path(), "conform hw.toml --list").fails_with(2, "is missing; record it with");
    for (answers, why) in [("{", "is damaged"), (r#"{"version": 99, "more": 1}"#, "has version 99")] {
        fs::write(here.path().join("a.json"), answers).unwrap();
        run_in(here.path(), "conform hw.toml --list").fails_with(2, why);
    }
    assert_eq!(check(here.path(), "").exit, 1);

    fs::write(here.path().join("hw.toml"), edited(file, "= 3", "= 2")).unwrap();
    check(here.path(), "").fails_with(2, "`[oracle]` needs `version = 3`");
}

#[test]
fn check_describes_an_assignment_without_a_solution() {
    let output = run_in(folder::<&str>(&[]).path(), "assignment check ocaml-while");
    assert_eq!(output.exit, 0);
    assert_has(&output.stdout, "for 100 points");
    assert_has(&output.stdout, "in and, not:\n    and, equal, false, less-equal, not, true\n");
    assert_has(&output.stdout, "It has no `[oracle]`");
}
