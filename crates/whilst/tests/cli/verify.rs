//! `whilst verify`.

use serde_json::json;

use crate::latex::{compile, tools};
use crate::support::*;

const COUNTDOWN: &str = "{0 <= x} while 0 < x invariant 0 <= x do x := x - 1 {x = 0}";

#[test]
fn verdicts_follow_the_semantics_in_force() {
    if !installed("z3") {
        return;
    }
    let cases = [
        ("", COUNTDOWN, "valid"),
        ("", "{x = X} x := x + 1; {x > X}", "valid"),
        ("", "{true} abort {false}", "valid"),
        ("", "{true} while true do skip {false}", "valid"),
        ("", "{true} q := x / y {y != 0}", "valid"),
        ("", "{true} if y = 0 || x / y > 0 then skip {y != 0}", "invalid"),
        ("--with short-circuit=false", "{true} if y = 0 || x / y > 0 then skip {y != 0}", "valid"),
        ("", "{x = -7} y := x / 2 {y = -4}", "valid"),
        ("--with division=truncate", "{x = -7} y := x / 2 {y = -4}", "invalid"),
        ("", "{true} x := y - z {x >= 0}", "invalid"),
        ("--with numbers=naturals", "{true} x := y - z {x >= 0}", "valid"),
        ("", "{true} skip {x / y = x / y or y = 0}", "valid"),
        ("", "{true} skip {x / y = x / y}", "unknown"),
        ("", "{true} skip {x > 2 → x > 1 ⇒ x > 0}", "valid"),
        ("", "{true} x := 1 or x := 2 {x = 1}", "invalid"),
        ("", "{x = 0} x := x + 1 par x := x + 2 {x = 3}", "valid"),
        ("--course winskel", "{x = 0} x := x + 1 par x := x + 2 {x = 3}", "invalid"),
        ("", "{x = 1} y := (x := 5 resultis x) + x {y = 10}", "valid"),
        ("", "{x = 1} begin var x := 2; y := x end {x = 1 ∧ y = 2}", "valid"),
        ("", "{true} begin proc p is (x := 1 or call p); call p end {x = 1}", "unknown"),
        ("", "{x > 0} repeat x := x - 1 until x = 0 invariant x > 0 {x = 0}", "valid"),
        ("", "{true} while x < 9 invariant {true} { x := x + 1 } {x >= 9}", "valid"),
        ("", "{true} while x < 9 invariant true do y := 1; x := 9 od {x >= 9}", "valid"),
        // Read as an assignment, the middle assertion would make this valid.
        ("", "{true} x := 2; {x = 1} y := x {y = 1}", "invalid"),
        ("", "{true} x := 2; {x = 1} x := 3 {x = 3}", "unknown"),
        ("", "{(x = 5)[x + 1/x]} x := x + 1 {(y = 5)[y ↦ x]}", "valid"),
        ("", "{∀i. i < x → i < y} skip {x ≤ y}", "valid"),
        ("", "{T} y := x + x {exists k. y = 2 * k + 1}", "invalid"),
        ("", "{{ 0 < y }} q := x / y {{ q = x DIV y /\\ x MOD y < y }}", "valid"),
        ("", "{0 < y} while y <= x invariant true do x := x - 1 {0 < y}", "valid"),
        ("--no-frame", "{0 < y} while y <= x invariant true do x := x - 1 {0 < y}", "unknown"),
        ("", "function f(x) = f(x) + 1 {true} skip {f(0) = 1 ∧ f(0) = 2}", "unknown"),
        ("", "[true] q := x / y [true]", "invalid"),
        ("--total", "{true} while 0 < x do x := x + 1 {true}", "invalid"),
        ("", "[0 <= x] while 0 < x invariant 0 <= x variant 0 - x do x := x - 1 [x = 0]", "unknown"),
        ("", "{true} read x; assume 0 < x; assert x != 0; print x {0 < x}", "valid"),
        ("", "{true} try throw catch x := 1 {x = 2}", "invalid"),
        ("", "{invariant = 1} invariant := invariant + 1 {invariant = 2}", "valid"),
        ("", "{x = 977 * 1009} while y < 3 do (y := y + 1; x := x + 1) {x = 977 * 1009}", "invalid"),
    ];
    for (args, triple, verdict) in cases {
        let output = whilst(&format!("verify --format json {args}"), triple);
        let exit = ["valid", "invalid", "", "unknown"].iter().position(|known| *known == verdict).unwrap();
        assert_eq!(
            (output.json()["verdict"].as_str(), output.exit),
            (Some(verdict), exit as i32),
            "{args}: {triple}"
        );
    }
}

#[test]
fn a_bad_invariant_is_unknown_with_the_condition_that_fails() {
    if !installed("z3") {
        return;
    }
    for (invariant, kind, x) in [
        ("1 <= x && x <= 9", "start", "0"),
        ("0 <= x && x != 12", "preservation", "13"),
        ("-1 <= x", "exit", "-1"),
    ] {
        let answer = json(
            "verify",
            &format!("{{0 <= x && x <= 9}} while 0 < x invariant {invariant} do x := x - 1 {{x = 0}}"),
        );
        let failing = answer["conditions"]
            .as_array()
            .unwrap()
            .iter()
            .find(|condition| condition["status"] == "fails")
            .unwrap();
        assert_eq!(
            (&answer["verdict"], &failing["kind"], &failing["state"]),
            (&json!("unknown"), &json!(kind), &json!({"x": x}))
        );
    }
    whilst("verify --no-infer", "{0 <= x} while 0 < x do x := x - 1 {x = 0}")
        .fails_with(3, "this loop has no invariant");
}

#[test]
fn the_outline_and_its_conditions_are_shown() {
    if !installed("z3") {
        return;
    }
    let expected = "\
valid: every verification condition holds

Proof outline
  { 0 ≤ x }
  { 0 ≤ x }   by (1)
  while 0 < x do (
    { 0 ≤ x ∧ 0 < x }
    { 0 ≤ x - 1 }   by (2)
    x := x - 1
    { 0 ≤ x }
  )
  { 0 ≤ x ∧ ¬(0 < x) }
  { x = 0 }   by (3)

Verification conditions
  (1) the precondition is strong enough: holds
      0 ≤ x → 0 ≤ x
  (2) the loop on line 1 keeps its invariant: holds
      0 ≤ x ∧ 0 < x → 0 ≤ x - 1
  (3) the invariant on line 1 is strong enough for what follows: holds
      0 ≤ x ∧ ¬(0 < x) → x = 0
";
    assert_eq!(whilst("verify", COUNTDOWN).stdout, expected);
    assert!(whilst("verify --ascii", COUNTDOWN).stdout.is_ascii());
}

#[test]
fn without_a_solver_it_still_refutes_and_shows_the_conditions() {
    let unaided =
        |triple: &str| Output::of(command("verify --format json -").env("PATH", ""), triple.as_bytes());
    let refuted = unaided("{x = 2} x := x * x {x = 2}").json();
    assert_eq!((&refuted["witness"], &refuted["final"]), (&json!({"x": "2"}), &json!({"x": "4"})));
    let open = unaided(COUNTDOWN);
    open.fails_with(3, "pip install z3-solver");
    assert_eq!(open.json()["conditions"][2]["formula"], "0 ≤ x ∧ ¬(0 < x) → x = 0");
}

#[test]
fn an_assertion_that_doubles_at_each_step_is_cut_short() {
    let triple = format!("{{x = 1}} {} {{x = 0}}", "x := x + x; ".repeat(60));
    let output = whilst("verify", triple);
    assert!(output.exit == 1 && output.stdout.contains('…') && output.stdout.len() < 200_000);
}

#[test]
fn malformed_triples_are_refused() {
    let cases = [
        ("x := 1 {x = 1}", "no precondition"),
        ("{x = 1} x := 1", "no postcondition"),
        ("{x} skip {true}", "expected a condition"),
        ("{(x = 1} skip {true}", "expected `)`"),
        ("{true} skip {(x := 1 resultis x) = 1}", "in this assertion"),
        ("{true} skip {sqrt(x) = 1}", "`sqrt`"),
    ];
    for (triple, words) in cases {
        whilst("verify", triple).fails_with(2, words);
    }
    whilst("verify --dialect while", COUNTDOWN).fails_with(2, "Hoare triples are for imp");
}

#[test]
fn the_latex_compiles() {
    if !tools() {
        return;
    }
    let long = format!("{{x = 1}} {} {{x = 0}}", "x := x + x; ".repeat(8));
    let cases = [
        (COUNTDOWN, "x:=x−1"),
        ("{a_b = 1} if 变 % 2 = 0 then größe := 1 else (skip or abort) {größe = 1 → a_b = 2}", "[U+53D8]"),
        (&long, "invalid"),
    ];
    for (triple, text) in cases {
        let shown = compile(&whilst("verify --format latex", triple).stdout, "");
        assert!(shown.contains(text) && shown.contains("Proofoutline"), "{shown}");
    }
}

#[test]
fn the_examples_hold() {
    if !installed("z3") {
        return;
    }
    let exit = |args: &str| whilst_in(&root().join("examples/reasoning"), args).exit;
    let swaps = "equiv swap-by-copy.while swap-by-sums.while";
    assert_eq!(["verify divide.while", swaps, &format!("{swaps} --on x,y")].map(exit), [0, 1, 0]);
}

#[test]
fn invariants_are_found_and_read_well() {
    if !installed("z3") {
        return;
    }
    let cases = [
        ("{0 <= x} while 0 < x do x := x - 1 {x = 0}", "0 ≤ x"),
        (
            "{0 <= n} i := 0; s := 0; while i < n do (i := i + 1; s := s + i) {2 * s = n * (n + 1)}",
            "2 * s = i * (i + 1)",
        ),
        ("{0 <= n} r := 0; while (r + 1) * (r + 1) <= n do r := r + 1 {r * r <= n}", "r * r ≤ n"),
        ("{true} x := 0; y := 9; while x < 20 do (x := x + 1; if x > 9 then y := y + 1) {y = 20}", "→"),
        (
            "{true} t := 0; v := 40; while t < 80 do (t := t + 1; if t > 40 then v := v + 1) {v = 80}",
            "→ v = t",
        ),
        (
            "{x = n} y := 1; while ¬(x = 1) do (y := y * x; x := x - 1) {y = n! ∧ n > 0}",
            "0 < x → n! = y * x!",
        ),
    ];
    for (triple, part) in cases {
        let answer = json("verify --timeout 300", triple);
        assert!(
            answer["verdict"] == "valid" && answer["found"][0]["invariant"].as_str().unwrap().contains(part),
            "{answer}"
        );
    }
}

#[test]
fn a_triple_that_only_large_inputs_break_is_invalid() {
    // Each comes with what must be true of an initial state that breaks it.
    type Breaks = fn(i64) -> bool;
    let cases: [(&str, Breaks); 7] = [
        ("{true} i := 0; while i < n do i := i + 3 {i < 500}", |n| n >= 499),
        ("{true} i := 0; while n < i do i := i - 1 {-400 < i}", |n| n <= -400),
        ("{x = n} i := 0; while 0 < x do (x := x - 1; i := i + 1) {i < 200000}", |n| n >= 200_000),
        ("{true} s := 0; i := 0; while i < n do (i := i + 1; s := s + i) {s < 90000}", |n| n >= 424),
        ("{true} i := 0; k := n; while 7 <= k do (k := k - 7; i := i + 1) {i < 300}", |n| n >= 2_100),
        ("{0 < d} i := 0; while i < n do (assert i < 900; i := i + d) {true}", |n| n > 900),
        // No numeral is near: only the state in which the last condition fails leads there.
        ("{0 <= n} i := 0; while i < n invariant i <= n do i := i + 1 {i != 37 * 41}", |n| n == 1_517),
    ];
    if !installed("z3") {
        return;
    }
    for (triple, breaks) in cases {
        let report = json("verify --no-infer", triple);
        assert_eq!(report["verdict"], "invalid", "{triple}");
        assert!(breaks(report["witness"]["n"].as_str().unwrap().parse().unwrap()), "{triple}: {report}");
    }
    let reading = "{true} read n; i := 0; while i < n do i := i + 1 {i < 600}";
    for triple in [reading, &reading.replace("read", "havoc")] {
        assert_eq!(json("verify --no-infer", triple)["verdict"], "invalid", "{triple}");
    }
    // A state in which a condition fails refutes nothing by itself.
    let weak = "{true} i := 0; while i < n invariant true do i := i + 1 {i != -800}";
    assert_eq!(json("verify --no-infer", weak)["verdict"], "unknown");
}
