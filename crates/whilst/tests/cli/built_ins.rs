//! Every built-in assignment, on stand-ins that were written from the rules and share no code with `whilst`.

use serde_json::{Value, json};

use crate::homework::{Files, edited, example_interpreter, folder_of, grade, stand_in, student};
use crate::support::installed;

/// A mistake's id, and the edit that plants it.
type Planted<'a> = (&'a str, &'a str, &'a str);

/// Grades `right`, a copy with the mistake, a submission whose first file is `crashing`, and an empty one.
fn check(assignment: &str, right: &[(&str, String)], (mistake, from, to): Planted<'_>, crashing: &str) {
    assert!(right.iter().any(|(_, text)| text.contains(from)), "no {from:?} to replace");
    let mut files: Files = vec![(format!("class/empty/{}", right[0].0), String::new())];
    for (index, (name, text)) in right.iter().enumerate() {
        files.push((format!("class/right/{name}"), text.clone()));
        files.push((format!("class/planted/{name}"), text.replace(from, to)));
        files.push((format!("class/crashing/{name}"), if index == 0 { crashing } else { text }.to_owned()));
    }
    let results = grade(folder_of(&files).path(), &format!("{assignment} class"));

    assert_is_right(student(&results, "right"));
    for name in ["empty", "crashing"] {
        let submission = student(&results, name);
        assert_eq!((&submission["score"], &submission["mistakes"]), (&json!(0.0), &json!([])), "{name}");
    }
    let planted = student(&results, "planted");
    assert_eq!(planted["mistakes"], json!([mistake]), "{:#}", planted["causes"]);
    let score = planted["score"].as_f64().unwrap();
    let band = match mistake {
        "loop-runs-once" => 20.0..=65.0,
        "comparison-excludes-equal" | "right-to-left" => 50.0..=90.0,
        _ => 80.0..=99.0,
    };
    assert!(band.contains(&score), "{score}");
}

#[track_caller]
fn assert_is_right(submission: &Value) {
    let marks = [&submission["score"], &submission["max_score"], &submission["mistakes"]];
    assert_eq!(
        marks,
        [&json!(100.0), &json!(100.0), &json!([])],
        "{:#} {:#}",
        submission["notes"],
        submission["causes"]
    );
}

const FAILS: &str = "#!/bin/sh\nexit 1\n";

#[test]
#[ignore = "an audit"]
fn imp() {
    if installed("python3") {
        let planted = ("loop-runs-once", "while value(b, store):", "if value(b, store):");
        let apart = edited(
            &example_interpreter(),
            r#"execute(("while", ("!", b), body), store)"#,
            "value(b, store) or execute(tree, store)",
        );
        check("imp", &[("run", apart)], planted, FAILS);
    }
}

#[test]
#[ignore = "an audit"]
fn imp_small_step() {
    if installed("python3") {
        let files = [("run", stand_in("imp_steps.py")), ("example.py", example_interpreter())];
        check(
            "imp-small-step",
            &files,
            ("read-adds-variable", "store.get(x, 0)", "store.setdefault(x, 0)"),
            FAILS,
        );
    }
}

#[test]
#[ignore = "an audit"]
fn expression_while() {
    if installed("python3") {
        let planted = ("unbound-reads-false", "return store[tree]", "return store.get(tree, False)");
        check("while", &[("run", stand_in("expressions.py"))], planted, FAILS);
    }
}

#[test]
#[ignore = "an audit"]
fn while_small_step() {
    if installed("python3") {
        let files = [("run", stand_in("expressions.py")), ("steps", String::new())];
        check("while-small-step", &files, ("right-to-left", "strict = (1, 2)", "strict = (2, 1)"), FAILS);
    }
}

fn cse210a(program: &str) -> [(&str, String); 3] {
    // The build fails, as real ones do that call `sudo` or `pip`.
    let makefile = "all:\n\tfalse\n".to_owned();
    [(program, stand_in("cse210a.py")), ("example.py", example_interpreter()), ("Makefile", makefile)]
}

#[test]
#[ignore = "an audit"]
fn cse210a_hw2() {
    if installed("python3") && installed("make") {
        let planted = ("keys-ignore-case", "sorted(store)", "sorted(store, key=str.lower)");
        check("cse210a-hw2", &cse210a("while"), planted, FAILS);
    }
}

#[test]
#[ignore = "an audit"]
fn cse210a_hw4() {
    if installed("python3") && installed("make") {
        check("cse210a-hw4", &cse210a("while-ss"), ("and-prints-as-or", "({}∧{})", "({}∨{})"), FAILS);
    }
}

#[test]
#[ignore = "an audit"]
fn cs252_hw2() {
    if installed("ghc") {
        let right = stand_in("hw2.hs");
        let planted = (
            "while-drops-exit-store",
            "(BoolVal False, s1) -> (BoolVal False, s1)",
            "(BoolVal False, _) -> (BoolVal False, s)",
        );
        let crashing = edited(&right, "run e = eval e Map.empty", "run e = error \"to do\"");
        check("cs252-hw2", &[("WhileInterp 2.hs", right)], planted, &crashing);
    }
}

#[test]
#[ignore = "an audit"]
fn cs252_hw2_finds_each_way_of_naming_the_connectives() {
    if !installed("ghc") {
        return;
    }
    let right = stand_in("hw2.hs");
    let declared = "  | And Expression Expression | Or Expression Expression | Not Expression\n";
    let as_operators = |own: &str, more: &str, not: &str| {
        let text = edited(&edited(&right, declared, own), "data Binop = ", more);
        edited(&text, "(Not a)", not).replace("(And a b)", "(Op And a b)").replace("(Or a b)", "(Op Or a b)")
    };
    let mentions = |line: &&str| ["And ", "Or ", "Not "].iter().any(|name| line.contains(name));
    let variants = [
        ("capitals", right.replace("And ", "AND ").replace("Or ", "OR ").replace("Not ", "NOT ")),
        (
            "unary",
            as_operators(
                "  | Op1 Unop Expression\n",
                "data Unop = Not deriving (Show)\ndata Binop = And | Or | ",
                "(Op1 Not a)",
            ),
        ),
        ("binary", as_operators("", "data Binop = And | Or | Not | ", "(Op Not a _)")),
        ("none", right.lines().filter(|line| !mentions(line)).collect::<Vec<_>>().join("\n")),
    ];
    let files: Files =
        variants.into_iter().map(|(name, text)| (format!("class/{name}/whileInterp.hs"), text)).collect();
    let results = grade(folder_of(&files).path(), "cs252-hw2 class");
    ["capitals", "unary", "binary"].iter().for_each(|name| assert_is_right(student(&results, name)));

    let none = student(&results, "none");
    let failed: Vec<&Value> = none["cases"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|case| case["scored"] == true && case["verdict"] != "pass")
        .collect();
    assert!(failed.len() > 10 && none["score"].as_f64().unwrap() > 80.0);
    assert!(failed.iter().all(|case| case["actual"].as_str().unwrap().ends_with("is not implemented")));
}

#[test]
#[ignore = "an audit"]
fn cs252_hw3() {
    if installed("ghc") {
        let right = stand_in("hw3.hs");
        let planted = ("if-drops-store", "eval (if t then a else b) s1", "eval (if t then a else b) s");
        let apart = edited(
            &right,
            "eval (If c (Sequence e loop) (Val (BoolVal False))) s",
            "eval c s >>= \\(v, s1) -> eval (If (Val v) (Sequence e loop) (Val (BoolVal False))) s1",
        );
        let crashing = edited(&right, "run e = eval e Map.empty", "run e = Left \"to do\"");
        check("cs252-hw3", &[("WhileInterp.hs", apart)], planted, &crashing);
    }
}

#[test]
fn ocaml_while() {
    if installed("ocamlc") {
        let right = stand_in("while.ml");
        let planted = ("comparison-excludes-equal", "number s a <= number s b", "number s a < number s b");
        check(
            "ocaml-while",
            &[("hw.ml", right.clone())],
            planted,
            &(right + "let eval_c _ _ = failwith \"to do\"\n"),
        );
    }
}
