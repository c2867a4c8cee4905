//! Which of a student's files is run: what a repair may pick, and what the instructor says.

use serde_json::json;

use crate::homework::{
    PYTHON, grade, grade_some, made_class, read, right, run_in, scores, student, tiny_with,
};
use crate::support::{folder, installed};

/// Sums of two numerals, which [`ADDS`] gets right.
const SUMS: [(&str, &str); 2] = [
    (
        "hw.toml",
        "version = 3\ndialect = 'imp'\nsuites = ['cases']\n[topics]\nsums = 10\n[marks]\nformat = 10\n\
         [submission]\nbuild = 'make'\nrun = './run'\nexpect = ['Makefile']\n",
    ),
    (
        "cases/sums.toml",
        "version = 1\ndialect = 'imp'\ncase = [\n\
         { name = 'plain', program = 'x := 1', store = { x = 1 } },\n\
         { name = 'three', program = 'x := 1 + 2', store = { x = 3 } },\n\
         { name = 'seven', program = 'x := 3 + 4', store = { x = 7 } },\n]",
    ),
];

const ADDS: &str = "#!/bin/sh\nread -r _ _ sum\necho \"{\\\"store\\\":{\\\"x\\\":$(($sum))}}\"\n";

#[test]
fn a_repair_picks_only_an_interpreter_and_hides_no_lack() {
    if !installed("make") {
        return;
    }
    let lacks_a_module =
        "all:\n\t@echo 'Main.hs:1:1: error: Could not find module ‘Text.Megaparsec’'; mcs x\n";
    let class = [
        ("class/echoes/Makefile", "all:\n"),
        ("class/echoes/harness/show.sh", "#!/bin/sh\ncat\n"),
        ("class/constant/Makefile", "all:\n"),
        ("class/constant/stub.sh", "#!/bin/sh\ncat >/dev/null; echo '{\"store\":{\"x\":3}}'\n"),
        ("class/beside/Makefile", "all:\n"),
        ("class/beside/main.sh", "#!/bin/sh\ncat\n"),
        ("class/beside/src/sums.sh", ADDS),
        ("class/module/Makefile", lacks_a_module),
        ("class/module/reference.sh", ADDS),
        ("class/tool/Makefile", "all:\n\tmcs Main.cs -out:run\n"),
        ("class/tool/reference.sh", ADDS),
    ];
    let (results, printed) = grade_some(folder(&[&SUMS[..], &class].concat()).path(), "hw.toml class");
    assert_eq!(scores(&results), [("beside", 10.0), ("constant", 0.0), ("echoes", 0.0)]);
    assert!(
        printed.contains("`Text.Megaparsec`: module") && printed.contains("`mcs`: module, tool"),
        "{printed}"
    );
}

#[test]
fn the_instructor_says_what_to_run_for_one_student() {
    if !installed("make") {
        return;
    }
    let class = [
        ("class/argument/hw/Makefile", "all:\n\tcp tool.txt run\n"),
        ("class/argument/hw/tool.txt", "#!/bin/sh\ncat >/dev/null\n"),
        ("class/argument/old files/sums", ADDS),
        ("class/built/Makefile", "all:\nother:\n\tcp sums.txt run\n"),
        ("class/built/sums.txt", ADDS),
    ];
    let files = folder(&[&SUMS[..], &class].concat());
    std::fs::write(files.path().join("class/built/run"), "#!/bin/sh\ncat >/dev/null\n").unwrap();
    assert_eq!(scores(&grade(files.path(), "hw.toml class")), [("argument", 0.0), ("built", 0.0)]);

    let decide = |text: &str| {
        std::fs::write(files.path().join("marks/adjustments.toml"), format!("version = 1\n{text}")).unwrap();
    };
    decide("[students.argument]\nrun = \"'./old files/sums'\"\n[students.built]\nbuild = 'make other'");
    let results = grade(files.path(), "hw.toml class");
    assert_eq!(scores(&results), [("argument", 10.0), ("built", 10.0)]);
    assert!(read(files.path().join("marks/feedback/built.txt")).contains("built by `make other`"));

    decide("[students.built]\nrun = './rum'");
    let (_, printed) = grade_some(files.path(), "hw.toml class");
    assert!(
        printed.contains("Not graded: built: it earns nothing with your") && printed.contains("rum"),
        "{printed}"
    );

    decide("[students.built]\nrun = './run \"'");
    run_in(files.path(), "grade hw.toml class --out marks").fails_with(2, "with its quotes closed");
}

#[test]
fn pyinstaller_under_python_2_works_or_is_no_fault_of_the_student() {
    if !(installed("make") && installed("python3")) {
        return;
    }
    let old = format!("print 'starting',\n{PYTHON}");
    let files = made_class(&[
        ("old", "all:\n\tpyinstaller -F --distpath . -n run main.py\n", &[("main.py", &old)]),
        ("spec", "all:\n\tpyinstaller run.spec\n", &[("run.spec", "scripts = ['main.py']")]),
    ]);
    let (results, printed) = grade_some(files.path(), "made.toml class");
    assert!(printed.contains("Not graded: spec: it needs the real PyInstaller"), "{printed}");
    if !printed.contains("Not graded: old: it needs Python 2") {
        assert_eq!(student(&results, "old")["score"], json!(10.0), "{printed}");
    }
}

#[test]
fn scripts_that_are_written_and_started_at_once_all_run() {
    const STUDENTS: usize = 60;
    let names: Vec<String> = (0..STUDENTS).map(|number| format!("class/s{number}/run")).collect();
    let class: Vec<(&str, String)> = names.iter().map(|name| (name.as_str(), right())).collect();
    let files = tiny_with(&class);
    for flags in ["--no-sandbox", ""] {
        let results = grade(files.path(), &format!("tiny.toml class --jobs 12 --regrade {flags}"));
        assert_eq!(scores(&results).iter().filter(|(_, score)| *score == 10.0).count(), STUDENTS);
    }
}
