//! Proofs of a Hoare triple that are written as trees.

use super::proofs::has_z3;
use super::{assert_between, assert_left_to_a_person, marks};

const FILE: &str =
    "version = 3\ntitle = \"P\"\n[proof]\ntriple = \"{0 <= x} while 0 < x do x := x - 2 {-1 <= x}\"\n";

/// The tree with this invariant, which is right for `-1 <= x`.
fn tree(invariant: &str) -> String {
    let text = "{0 <= x} while 0 < x do x := x - 2 {-1 <= x} [cons]
  {I} while 0 < x do x := x - 2 {I && x <= 0} [while]
    {I && 0 < x} x := x - 2 {I} [cons]
      {(I)[x - 2 / x]} x := x - 2 {I} [ass]
";
    text.replace('I', invariant)
}

#[test]
fn a_tree_earns_by_its_right_steps() {
    if !has_z3() {
        return;
    }
    let right = tree("-1 <= x");
    let question = "{0 <= x} while 0 < x do x := x - 2 {-1 <= x}";
    let answers = [
        right.clone(),
        format!("Name: Student A\n\n{question}\n\n{right}"),
        right.replace("[while]", "[if]"),
        tree("-5 <= x"),
        tree("true"),
        format!("{question} [cons]\n  {question} [while]"),
        right.replace("-1 <= x} [cons]", "true} [cons]"),
        right.replace("[x - 2 / x]", " &&"),
    ];
    let all = marks(&[("hw.toml", FILE)], &answers);
    assert_between(&all[..2], 100.0, 100.0);
    assert_between(&all[2..3], 90.0, 90.0);
    assert_between(&all[3..4], 30.0, 60.0);
    assert_between(&all[4..7], 0.0, 0.0);
    assert_left_to_a_person(&all[7..], "cannot be read");
}

#[test]
fn a_step_that_fails_only_for_a_negative_exponent_gets_no_mark() {
    if !has_z3() {
        return;
    }
    let triple = "{0 <= n} p := 1; k := 0; while k < n INVARIANT do (p := 2 * p; k := k + 1) {p = 2^n}";
    let file =
        format!("version = 3\ntitle = \"P\"\n[proof]\ntriple = \"{}\"\n", triple.replace("INVARIANT", ""));
    let answer = triple.replace("INVARIANT", "invariant p = 2^k && k <= n");
    assert_left_to_a_person(&marks(&[("hw.toml", &file)], &[answer]), "is negative");
}
