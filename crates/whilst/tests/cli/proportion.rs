//! Marks in proportion: the cap for a broken core construct, a wrong format, and extra credit.

use serde_json::Value;

use crate::homework::{
    Files, edited, example_interpreter, folder_of, grade, run_in, scores, stand_in, student,
};
use crate::support::{folder, installed, snapshot};

const EVAL_OPERATOR: &str = "eval (Op op a b)";

fn cse210a(program: &str, class: &[(&str, String)]) -> tempfile::TempDir {
    let mut files: Files = Vec::new();
    for (name, text) in class {
        let own = [
            (program, text.clone()),
            ("example.py", example_interpreter()),
            ("Makefile", "all:\n".to_owned()),
        ];
        files.extend(own.map(|(file, text)| (format!("class/{name}/{file}"), text)));
    }
    folder_of(&files)
}

fn kinds(submission: &Value) -> Vec<&str> {
    submission["adjustments"]
        .as_array()
        .into_iter()
        .flatten()
        .map(|change| change["kind"].as_str().unwrap())
        .collect()
}

#[test]
fn a_broken_core_construct_is_capped_and_a_format_costs_once() {
    if !(installed("python3") && installed("make")) {
        return;
    }
    let right = stand_in("cse210a.py");
    let class = [
        ("or-is-and", edited(&right, r#""∨", "||""#, r#""∨", "&&""#)),
        ("dictionary", edited(&right, "print(state(store))", "print('Result:', store)")),
    ];
    let files = cse210a("while", &class);
    let results = grade(files.path(), "cse210a-hw2 class");
    assert_eq!(scores(&results), [("dictionary", 90.0), ("or-is-and", 65.0)]);
    assert_eq!(
        [kinds(student(&results, "dictionary")), kinds(student(&results, "or-is-and"))],
        [["format"], ["core"]]
    );
    assert_eq!(student(&results, "dictionary")["causes"].as_array().unwrap().len(), 1);

    let listed = || run_in(files.path(), "grade cse210a-hw2 class --out marks").stdout;
    let is_capped =
        |line: &str| line.starts_with("Check: or-is-and: The cap") && line.contains("that use `or`");
    assert!(listed().lines().any(is_capped), "{}", listed());

    std::fs::write(files.path().join("marks/adjustments.toml"), "version = 1\nforgive = ['cap']").unwrap();
    let results = grade(files.path(), "cse210a-hw2 class");
    let forgiven = student(&results, "or-is-and");
    let topics = forgiven["topics"].as_array().unwrap();
    let uncapped: f64 = topics.iter().map(|topic| topic["score"].as_f64().unwrap()).sum();
    assert!(uncapped > 80.0 && (forgiven["score"].as_f64().unwrap() - uncapped).abs() < 0.1, "{uncapped}");
    assert!(!listed().lines().any(is_capped));
}

/// The score for printing this about `x := 2; y := -x`, with a format at 10% and a near trace at half.
fn score_for(protocol: &str, printed: &str) -> f64 {
    let assignment = format!(
        "version = 2\ncourse = \"cse210a\"\nsuites = [\"own\"]\n[topics]\nown = 100\n[marks]\nformat = 10\nnear-trace = 50\n[protocol]\n{protocol}"
    );
    let case = "version = 1\ndialect = \"imp\"\n[[case]]\nname = \"a\"\nprogram = \"x := 2; y := 0 - x\"\nstore = { x = 2, y = -2 }";
    let files = folder(&[("hw.toml", assignment.as_str()), ("own/own.toml", case), ("printed", printed)]);
    let output = run_in(files.path(), "conform hw.toml --format json -- cat printed");
    let score = output.json()["score"].as_f64().unwrap();
    assert_eq!(output.exit == 0, score == 100.0);
    score
}

#[test]
fn a_result_is_read_only_where_its_meaning_is_beyond_doubt() {
    let text = "output = \"text\"";
    assert_eq!(score_for(text, "{x → 2, y → -2}"), 100.0);
    let readable = [
        "{x→2,y→-2}",
        "{y -> -2; x -> 2}",
        "tokens: ['x', ':=']\n{'x': 2, 'y': -2}\n> ",
        "x = 2\ny = -2.0\n",
        "Final store: x → 2, y → -2",
        "State:\n  x = 2\n  y = -2\n",
        r#"fromList [("x",IntVal 2),("y",IntVal (-2))]"#,
        r#""{x \8594 2, y \8594 -2}""#,
        "{'state': {'x': 2, 'y': -2}, 'status': 'ok'}",
    ];
    for printed in readable {
        assert_eq!([score_for(text, printed), score_for("", printed)], [90.0; 2], "{printed}");
    }
    let wrong = [
        "{x→2,y→2}",
        "{x→2}",
        "{x→2,y→-2,z→0}",
        "{x→2,y→2,y→-2}",
        "{x→2,y→-2}\n{x→2,y→0}",
        "{x→2,y→-2.5}",
        "SyntaxError\n{x→2,y→-2}",
        "2 -2",
        "Parse error: x = 2, y = -2",
    ];
    for printed in wrong {
        assert_eq!([score_for(text, printed), score_for("", printed)], [0.0; 2], "{printed}");
    }
}

#[test]
fn a_trace_in_another_format_costs_once_and_a_near_one_earns_half() {
    let score = |printed: &str| score_for("output = \"text\"\nsmall-step = true", printed);
    let right = "⇒ skip; y := (0-x), {x → 2}\n⇒ y := (0-x), {x → 2}\n⇒ skip, {x → 2, y → -2}\n";
    assert_eq!(score(right), 100.0);
    assert_eq!(
        score("=> <skip ; y := 0 - x, {x: 2}>\n=> <y := 0 - x, {x: 2}>\n=> <skip, {y: -2, x: 2}>"),
        90.0
    );
    assert_eq!(score(&format!("x := 2; y := (0-x), {{}}\n{right}")), 90.0);
    // The right stores with a step left out; the right terms with stores that lag; and neither.
    assert_eq!(score("⇒ y := (0-x), {x → 2}\n⇒ skip, {x → 2, y → -2}"), 50.0);
    assert_eq!(score("⇒ skip; y := (0-x), {}\n⇒ y := (0-x), {x → 2}\n⇒ skip, {x → 2}"), 50.0);
    assert_eq!(score("⇒ y := (0-x), {x → 2}\n⇒ skip, {x → 2, y → 2}"), 0.0);
}

#[test]
fn only_real_precedence_earns_the_extra_credit() {
    if !installed("ghc") {
        return;
    }
    let flat = stand_in("hw3.hs");
    let levels = r#"foldl (\p ops -> chainl1 p (Op <$> choice (map word (words ops)))) term ["* /", "+ -", "<= >= < >"]"#;
    let regrouping =
        format!("eval (Op \"*\" a (Op \"+\" b c)) s = eval (Op \"+\" (Op \"*\" a b) c) s\n{EVAL_OPERATOR}");
    let class = [
        ("left", edited(&flat, "chainr1 term", "chainl1 term")),
        ("levels", edited(&flat, "chainr1 term operator", levels)),
        (
            "loses-brackets",
            edited(&edited(&flat, "chainr1 term operator", levels), EVAL_OPERATOR, &regrouping),
        ),
    ];
    let files: Files =
        class.into_iter().map(|(name, text)| (format!("class/{name}/WhileInterp.hs"), text)).collect();
    let results = grade(folder_of(&files).path(), "cs252-hw3 class");
    assert_eq!(scores(&results)[..2], [("left", 100.0), ("levels", 102.0)]);
    assert!((80.0..=99.0).contains(&scores(&results)[2].1), "{:?}", scores(&results));
    assert_eq!(student(&results, "levels")["max_score"], 100.0);
}

/// Marks rest on these, and `forgive` and `hidden` name them, so no change to the generator may pass unseen.
#[test]
fn the_ordinary_programs_stay_the_same() {
    let mut listed = String::new();
    for assignment in ["cse210a-hw2", "cs252-hw3"] {
        let command = format!("conform {assignment} --list --filter ordinary-programs --format json");
        let cases = run_in(folder::<&str>(&[]).path(), &command).json();
        assert_eq!(cases.as_array().unwrap().len(), 50);
        for case in cases.as_array().unwrap() {
            listed += &format!("{}: {}", case["name"].as_str().unwrap(), case["input"].as_str().unwrap());
        }
    }
    snapshot!(listed);
}
