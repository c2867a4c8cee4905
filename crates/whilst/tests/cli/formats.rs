//! Files of each released format open, however an editor saved them.

use std::path::PathBuf;

use crate::homework::{grade, read, run_in, scores};
use crate::support::{folder, root};

fn sample(name: &str) -> PathBuf {
    root().join("crates/whilst/tests/formats/1").join(name)
}

#[test]
fn version_1_opens_in_every_encoding() {
    let ways: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let stored = [
        "course.toml",
        "assignment.toml",
        "program.toml",
        "solution.while",
        "derivation.toml",
        "cases/rounding.toml",
        "snapshots/product.while",
        "snapshots/product.while.snap",
    ];
    for save in ways {
        let files = folder(&stored.map(|name| (name, save(&read(sample(name))))));
        let tree = run_in(files.path(), "derive --course course.toml -e x:=-7/2").stdout;
        assert!(tree.contains("[Zuweisung]") && tree.contains("{x → -3}"), "{tree}");
        assert_eq!(run_in(files.path(), "test snapshots").exit, 0);
        let results = grade(files.path(), &format!("assignment.toml {}", sample("class").display()));
        assert_eq!((scores(&results), results["title"].as_str()), (vec![("half", 5.0)], Some("Übung 1")));
        // `a` is the greater in one of two given inputs and three of four others; one of two steps rounds wrongly.
        for (kind, student, score) in [("program", "first", 3.0 + 3.0), ("derivation", "floor", 4.0)] {
            let class = sample(&format!("{kind}-class"));
            assert_eq!(
                scores(&grade(files.path(), &format!("{kind}.toml {}", class.display()))),
                [(student, score)]
            );
        }
    }
}

#[test]
fn version_1_results_open_whole() {
    let text = read(sample("results.json"));
    let results: whilst_grader::Results = serde_json::from_str(&text).unwrap();
    assert_eq!((results.submissions[0].score, results.submissions[0].cases.len()), (5.0, 2));
    assert_eq!(
        serde_json::to_value(results).unwrap(),
        serde_json::from_str::<serde_json::Value>(&text).unwrap()
    );
}

#[test]
fn a_title_in_a_code_page_is_not_garbled_silently() {
    let files =
        folder(&[("hw.toml", b"version = 1\nextends = \"imp\"\ntitle = \"\xC7\xE0\xE4\xE0\xF7\xE0\"\n")]);
    run_in(files.path(), "conform hw.toml --list")
        .fails_with(0, "hw.toml` is not UTF-8, and was read as Windows-1252");
}

#[test]
fn version_2_opens() {
    let (out, stored) = (folder::<&str>(&[]), sample("../2").display().to_string());
    let results = grade(
        out.path(),
        &format!("{stored}/assignment.toml {stored}/class --adjustments {stored}/adjustments.toml"),
    );
    // 5 and 2 extra; `add` fails, so 4; less a fifth for the format; less 2 for two days; and half a point.
    assert_eq!(scores(&results), [("three", 1.7)]);
    let text = read(sample("../2/results.json"));
    let stored: whilst_grader::Results = serde_json::from_str(&text).unwrap();
    assert_eq!(
        serde_json::to_value(stored).unwrap(),
        serde_json::from_str::<serde_json::Value>(&text).unwrap()
    );
}
