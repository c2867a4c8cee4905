//! Hypotheses in `equiv`, and the questions of `verify` that are no plain triple.

use crate::support::*;

fn verdict_given(hypothesis: &str, flags: &str, [first, second]: [&str; 2]) -> Output {
    Output::of(
        command(&format!("equiv --format json {flags}"))
            .args(["--given", hypothesis, "-e", first, "-e", second]),
        b"",
    )
}

#[test]
fn a_hypothesis_picks_the_instances_or_the_initial_states() {
    if !installed("z3") {
        return;
    }
    let nested = ["if b1 then (if b2 then S1 else S2) else S3", "if b1 then S1 else S3"];
    let cases = [
        ("b1 -> b2", "", nested, "equivalent"),
        ("b2 -> b1", "", nested, "different"),
        ("b1 -> b2", "", ["while b1 do S; while b2 do S", "while b2 do S"], "equivalent"),
        (
            "b1 -> b2",
            "",
            ["if b1 then (S; if b2 then S1 else S2) else skip", "if b1 then (S; S1) else skip"],
            "different",
        ),
        ("b1 <-> not b2", "", ["if b1 then S1 else S2", "if b2 then S2 else S1"], "equivalent"),
        ("b -> x = 0", "", ["y := 1; if b then x := 0 else skip", "y := 1"], "equivalent"),
        ("a1 = a2", "--placeholders a1,a2", ["S; x := a1", "S; x := a2"], "equivalent"),
        ("a1 <= a2", "--placeholders a1,a2", ["x := a1", "x := a2"], "different"),
        ("0 <= x", "", ["while x != 0 do x := x - 1", "x := 0"], "equivalent"),
        ("x = 1000", "", ["y := x", "y := 7"], "different"),
        // What is given of the initial state does not last.
        ("x = 0", "", ["S; y := x", "S; y := 0"], "different"),
        (
            "x = 0",
            "",
            ["while x < 3 do (y := x; x := x + 1)", "while x < 3 do (y := 0; x := x + 1)"],
            "different",
        ),
    ];
    for (hypothesis, flags, sides, verdict) in cases {
        assert_eq!(
            verdict_given(hypothesis, flags, sides).json()["verdict"],
            verdict,
            "{hypothesis}: {sides:?}"
        );
    }
    assert_eq!(verdict_given("b1 -> b3", "", nested).exit, 2);
}

#[test]
fn a_law_about_triples_is_proved_or_has_a_false_instance() {
    if !installed("z3") {
        return;
    }
    let cases = [
        ("--placeholders e", "{P[e/x]} x := e {P}", "valid"),
        ("--placeholders e", "{P} x := e {P[e/x]}", "invalid"),
        ("--placeholders e", "{true} v := e {v = e}", "invalid"),
        ("", "{true} v := e {v = e}", "valid"),
        ("", "{P} while b do S {not b}", "valid"),
        ("", "{forall x. P} x := 1 {P}", "valid"),
        ("", "{P} x := 1 {P}", "invalid"),
        ("", "{P} S {P}", "invalid"),
        ("", "{false} S {Q}", "valid"),
        ("", "[true] S [true]", "invalid"),
    ];
    for (flags, law, verdict) in cases {
        assert_eq!(json(&format!("verify {flags}"), law)["verdict"], verdict, "{law}");
    }
}

#[test]
fn a_question_mark_is_filled_in() {
    if !installed("z3") {
        return;
    }
    let cases = [
        ("{?} y := x + 1 {y > 3}", "x > 2"),
        ("{?} x := x + y; y := x - y; x := x - y {x = b && y = a}", "y = b ∧ x = a"),
        ("{?} y := -x {y > 3}", "x < -3"),
        ("{?} x := 1 {x = 2}", "false"),
        ("{?} x := 1 / y {0 < x}", "y ≠ 0 → 0 < 1 / y"),
        ("[?] x := 1 / y [0 < x]", "y ≠ 0 ∧ 0 < 1 / y"),
        ("{?} while 0 < x invariant 0 <= x do x := x - 1 {x = 0}", "0 ≤ x"),
        ("{x > 0} x := x + 1 {?}", "x > 1"),
        ("{x > 0} x := 2 * x {?}", "∃x'. x' > 0 ∧ x = 2 * x'"),
        ("{x > 0} x := 5 {?}", "x = 5"),
        ("{true} if x < 0 then x := -x else skip {?}", "x ≥ 0"),
    ];
    for (question, assertion) in cases {
        assert_eq!(json("verify", question)["assertion"], assertion, "{question}");
    }
    for without_answer in
        ["{?} while 0 < x do x := x - 1 {x = 0}", "{x = 5} while 0 < x invariant x = 5 do x := x - 1 {?}"]
    {
        assert_eq!(whilst("verify", without_answer).exit, 3, "{without_answer}");
    }
}

#[test]
fn witnesses_and_other_spellings() {
    if !installed("z3") {
        return;
    }
    let cases = [
        ("{exists j. c = a + j * d} a := a - d {exists j. c = a + j * d}", "valid"),
        ("{exists j. c = a + j * d} a := a - 1 {exists j. c = a + j * d}", "invalid"),
        ("{exists j. x = j * d} x := x * y {exists j. x = j * d}", "valid"),
        ("{∀k ∈ Z. x <= k * k} skip {x <= 0}", "valid"),
        ("[0 <= x] y := 1; {inv 0 <= x} {dec x} while 0 < x do x := x - 1 [x = 0]", "valid"),
        ("[0 <= x] {inv 0 <= x} {dec 0 - x} while 0 < x do x := x - 1 [x = 0]", "unknown"),
        ("{true} dec := 1; {dec = 1} inv := dec {inv = 1}", "valid"),
    ];
    for (triple, verdict) in cases {
        assert_eq!(json("verify --no-infer", triple)["verdict"], verdict, "{triple}");
    }
}
