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
fn what_has_no_denotation_is_refused() {
    whilst(RUN, "x := 1 or x := 2").fails_with(2, "no denotation");
    whilst(&format!("{RUN} --dialect while"), "1 + 2").fails_with(2, "no denotational semantics");
}
