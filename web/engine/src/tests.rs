//! The page's advice names its own fields and tabs, and never a flag or a command.

use serde_json::{Value as Json, json};

fn ask(task: &str, program: &str, more: Json) -> String {
    let mut question = more;
    question["task"] = json!(task);
    question["program"] = json!(program);
    let answer = crate::answer(&question.to_string());
    assert!(!answer.contains("`--") && !answer.contains("`whilst "), "{answer}");
    answer
}

#[test]
fn advice_names_what_the_page_has() {
    let cases = [
        ("run", "y := x", json!({}), "`x=1` under Initial store"),
        ("check", "y := x", json!({}), "`x=1` under Initial store"),
        ("run", "x := 1 or x := 2", json!({}), "the All executions tab lists the rest"),
        ("tree", "x := 1 par x := 2", json!({}), "the Steps tab"),
        ("run", "x := (y := 1) + 1", json!({"dialect": "imp"}), "try `while` under Dialect"),
        ("run", "x := -1", json!({"settings": "numbers=naturals"}), "`numbers=integers` under Settings"),
        ("practice", "", json!({"answer": "<x := 1; skip, {}> => <skip; skip, {x -> 1}>"}), "under Settings"),
    ];
    for (task, program, more, advice) in cases {
        let answer = ask(task, program, more);
        assert!(answer.contains(advice), "{answer}");
    }
}

#[test]
fn advice_that_cannot_be_followed_on_the_page_is_left_out() {
    let cases = [
        ("tree", "while x < 5000 do x := x + 1", "over the limit of 2,000 nodes"),
        ("run", "x := 2; while true do x := x * x", "an integer is over the limit"),
        ("triple", "{0 <= x} x := x + 1 {0 < x}", "unknown"),
        ("explore", "x := 1 par x := 2", "2 steps"),
    ];
    for (task, program, fact) in cases {
        let answer = ask(task, program, json!({"store": "x=0"}));
        assert!(answer.contains(fact), "{answer}");
        assert!(!answer.contains("raise") && !answer.contains("pip") && !answer.contains("--"), "{answer}");
    }
}
