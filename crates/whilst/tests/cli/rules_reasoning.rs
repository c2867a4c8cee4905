//! `equiv` and `verify` under a course's own rules: they refute by running, and never prove.

use serde_json::{Value, json};

use crate::rules_test::{BREAK, MAYBE, ODD_IF, UNLESS, counted_loop};
use crate::support::{Output, command, folder};

const MAX: &str = "syntax a ::= max(a, a)\nsyntax b ::= even(a)\n\
    A[[max(a1, a2)]]s = A[[a1]]s   if A[[a1]]s >= A[[a2]]s\n\
    A[[max(a1, a2)]]s = A[[a2]]s   if A[[a1]]s < A[[a2]]s\n\
    B[[even(a)]]s = true    if A[[a]]s % 2 = 0\n\
    B[[even(a)]]s = false   if A[[a]]s % 2 != 0\n";

/// It has the shape of the built-in `for`, and does nothing.
const IDLE_FOR: &str = "syntax S ::= for x := a to a do S\n<for x := a1 to a2 do S, s> -> s\n";

/// The answer in JSON, whose verdict must be this one.
#[track_caller]
fn check(rules: &str, args: &str, texts: &[&str], verdict: &str) -> Value {
    let files = folder(&[("own.rules", rules)]);
    let mut command = command(&format!("{args} --rules own.rules --format json"));
    for text in texts {
        command.args(["-e", text]);
    }
    let output = Output::of(command.current_dir(files.path()), b"");
    let exit = match verdict {
        "equivalent" | "valid" => 0,
        "different" | "invalid" => 1,
        _ => 3,
    };
    assert_eq!(output.exit, exit, "{texts:?}: {}{}", output.stdout, output.stderr);
    assert_eq!(output.json()["verdict"], verdict);
    output.json()
}

#[test]
fn programs_with_a_new_construct_are_refuted_or_unknown() {
    let rules = counted_loop();
    let found = check(&rules, "equiv", &["loop x times y := 1", "y := 1"], "different");
    assert_eq!(found["witness"], json!({"x": "0", "y": "0"}));
    check(&rules, "equiv", &["loop 2 times x := x + 1", "x := x + 2"], "unknown");
    check(UNLESS, "equiv --dialect while", &["unless (false) X", "X"], "unknown");
    check(UNLESS, "equiv --dialect while", &["unless (true) 1", "1"], "different");
}

#[test]
fn every_result_of_overlapping_rules_counts() {
    check(MAYBE, "equiv", &["maybe x := 1", "skip"], "different");
    check(MAYBE, "equiv", &["maybe x := 1", "x := 1 or skip"], "unknown");
    check(MAYBE, "verify", &["{x = 0} maybe x := 1 {x = 0}"], "invalid");
}

#[test]
fn texts_in_which_the_rules_have_no_say_are_proved_as_before() {
    let rules = counted_loop();
    check(&rules, "equiv", &["x := 1; skip", "x := 1"], "equivalent");
    check(&rules, "equiv", &["5 + 3", "8"], "equivalent");
    check(&rules, "equiv", &["S; skip", "S"], "equivalent");
    check(&rules, "verify", &["{true} x := 1 {x = 1} y := x {y = 1}"], "valid");
}

#[test]
fn nothing_is_proved_by_a_built_in_rule_that_has_been_replaced() {
    check(ODD_IF, "equiv", &["if true then x := 1 else x := 2", "x := 1"], "different");
    check(ODD_IF, "equiv", &["if true then x := 1 else x := 2", "x := 2"], "unknown");
    check(ODD_IF, "equiv", &["if true then S1 else S2", "S1"], "different");
    check(ODD_IF, "verify", &["{true} if true then x := 1 else x := 2 {x = 1}"], "invalid");
    check(ODD_IF, "verify", &["{true} if true then x := 1 else x := 2 {x = 2}"], "unknown");
}

#[test]
fn nor_by_the_built_in_meaning_of_a_form_that_the_rules_take_over() {
    let unfolded = "i := 1; while i <= 2 do (S; i := i + 1)";
    check(IDLE_FOR, "equiv", &["for i := 1 to 2 do S", unfolded], "different");
    check(IDLE_FOR, "verify", &["{x = 0} for i := 1 to 2 do x := 1 {x = 1}"], "invalid");
}

#[test]
fn new_expressions_are_compared_by_their_values() {
    let found = check(MAX, "equiv", &["max(x, 1)", "x"], "different");
    assert_eq!(found["results"][0]["endings"][0]["value"], "1");
    check(MAX, "equiv", &["max(x, y)", "max(y, x)"], "unknown");
    let found = check(MAX, "equiv", &["even(x)", "x < 0"], "different");
    assert_eq!(found["results"][0]["endings"][0]["value"], true);
}

#[test]
fn a_law_is_refuted_by_an_instance() {
    let rules = counted_loop();
    let found = check(&rules, "equiv", &["loop 2 times S", "S"], "different");
    assert_eq!(found["instance"], json!({"S": "x := x + 1"}));
    check(&rules, "equiv", &["loop 2 times S", "S; S"], "unknown");
}

#[test]
fn triples_are_refuted_or_unknown() {
    let rules = counted_loop();
    let found = check(&rules, "verify", &["{y = 0} loop x times y := y + 1 {y = x}"], "invalid");
    assert_eq!(found["witness"], json!({"x": "-1", "y": "0"}));
    check(&rules, "verify", &["{y = 0 ∧ 0 ≤ x} loop x times y := y + 1 {y = x}"], "unknown");
    check(&rules, "verify", &["{true} y := 0; {y = 0} loop x times y := y + 1 {y < 500}"], "invalid");
    check(BREAK, "verify", &["[true] if x = 3 then break else skip [true]"], "invalid");
    check(BREAK, "verify", &["{true} if x = 3 then break else skip {true}"], "unknown");
}
