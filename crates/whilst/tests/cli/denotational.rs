//! `run --semantics denotational`.

use serde_json::json;

use crate::support::*;

const RUN: &str = "run --semantics denotational";

#[test]
fn a_loop_of_n_iterations_needs_approximation_n_plus_one() {
    let run = json(&format!("{RUN} --set x=3"), FACTORIAL);
    assert_eq!(run["store"], json!({"x": "1", "y": "6"}));
    assert_eq!(run["approximations"], json!([{"line": 1, "column": 9, "index": 3}]));
    whilst(&format!("{RUN} --set x=1"), FACTORIAL).fails_with(0, "F^1(⊥)");
}

#[test]
fn an_inner_loop_reports_the_most_that_it_needed() {
    let run = json(RUN, "repeat (i := i + 1; j := i; while j < 4 do j := j + 1) until i = 3");
    assert_eq!([0, 1].map(|index| run["approximations"][index]["index"].as_u64()), [Some(3), Some(4)]);
}

#[test]
fn an_undefined_result_says_why() {
    let cases = [
        ("while true do x := 1 - x", "diverges"),
        ("begin proc p is call p; call p end", "diverges"),
        ("x := 1 / x", "stuck"),
        ("while true do x := x + 1", "limit"),
    ];
    for (program, outcome) in cases {
        assert_eq!(json(&format!("{RUN} --fuel 50"), program)["outcome"], outcome, "{program}");
    }
}

#[test]
fn deep_recursion_does_not_overflow_the_stack() {
    let program = "begin proc p is if x < 50000 then (x := x + 1; call p; y := y + 1); call p end";
    assert_eq!(json(RUN, program)["store"]["y"], "50000");
}

#[test]
fn what_has_no_denotation_is_refused() {
    whilst(RUN, "x := 1 or x := 2").fails_with(2, "no denotation");
    whilst(&format!("{RUN} --dialect while"), "1 + 2").fails_with(2, "no denotational semantics");
}
