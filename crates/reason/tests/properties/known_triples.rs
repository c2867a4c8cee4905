//! Triples whose verdicts follow from the rules.

use whilst_core::{Limits, Settings};
use whilst_imp::Triple;
use whilst_reason::{Aims, Solver, Tools, Validity, Verification, verify_with};

use crate::{MONITOR, WINSKEL, options, patient_z3};

const COUNTDOWN: &str = "{0 <= x} while 0 < x invariant 0 <= x do x := x - 1 {x = 0}";

/// Each word of `how` is `total`, `no-infer`, `no-frame` or a setting.
fn verify(how: &str, source: &str, solver: &Solver) -> Verification {
    let mut settings = Settings::default();
    let mut aims = Aims { is_total: false, infers: true, has_frames: true };
    for word in how.split_whitespace() {
        match word {
            "total" => aims.is_total = true,
            "no-infer" => aims.infers = false,
            "no-frame" => aims.has_frames = false,
            setting => {
                let (key, value) = setting.split_once('=').unwrap();
                settings.set(key, value).unwrap();
            }
        }
    }
    let triple = Triple::parse(source, &options(settings)).unwrap();
    let ask = |script| solver.ask(script, &MONITOR);
    verify_with(&triple, aims, &Tools { ask: &ask, limits: Limits::default(), monitor: &MONITOR })
}

fn verdict(verification: &Verification) -> &'static str {
    match verification.validity {
        Validity::Valid => "valid",
        Validity::Invalid(_) => "invalid",
        Validity::Unknown(_) => "unknown",
    }
}

#[test]
fn verdicts_follow_the_semantics_in_force() {
    let Some(solver) = patient_z3() else { return };
    let cases = [
        ("", COUNTDOWN, "valid"),
        ("", "{x = X} x := x + 1; {x > X}", "valid"),
        ("", "{true} abort {false}", "valid"),
        ("", "{true} while true do skip {false}", "valid"),
        ("", "{true} q := x / y {y != 0}", "valid"),
        ("", "{true} if y = 0 || x / y > 0 then skip {y != 0}", "invalid"),
        ("short-circuit=false", "{true} if y = 0 || x / y > 0 then skip {y != 0}", "valid"),
        ("", "{x = -7} y := x / 2 {y = -4}", "valid"),
        ("division=truncate", "{x = -7} y := x / 2 {y = -4}", "invalid"),
        ("", "{true} x := y - z {x >= 0}", "invalid"),
        ("numbers=naturals", "{true} x := y - z {x >= 0}", "valid"),
        ("", "{true} skip {x / y = x / y or y = 0}", "valid"),
        ("", "{true} skip {x / y = x / y}", "unknown"),
        ("", "{true} skip {x > 2 → x > 1 ⇒ x > 0}", "valid"),
        ("", "{true} x := 1 or x := 2 {x = 1}", "invalid"),
        ("", "{x = 0} x := x + 1 par x := x + 2 {x = 3}", "valid"),
        (WINSKEL, "{x = 0} x := x + 1 par x := x + 2 {x = 3}", "invalid"),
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
        ("no-frame", "{0 < y} while y <= x invariant true do x := x - 1 {0 < y}", "unknown"),
        ("", "function f(x) = f(x) + 1 {true} skip {f(0) = 1 ∧ f(0) = 2}", "unknown"),
        ("", "[true] q := x / y [true]", "invalid"),
        ("total", "{true} while 0 < x do x := x + 1 {true}", "invalid"),
        ("", "[0 <= x] while 0 < x invariant 0 <= x variant 0 - x do x := x - 1 [x = 0]", "unknown"),
        ("", "{true} read x; assume 0 < x; assert x != 0; print x {0 < x}", "valid"),
        ("", "{true} try throw catch x := 1 {x = 2}", "invalid"),
        ("", "{invariant = 1} invariant := invariant + 1 {invariant = 2}", "valid"),
        ("", "{x = 977 * 1009} while y < 3 do (y := y + 1; x := x + 1) {x = 977 * 1009}", "invalid"),
    ];
    for (how, triple, expected) in cases {
        assert_eq!(verdict(&verify(how, triple, &solver)), expected, "{how}: {triple}");
    }
}

#[test]
fn invariants_are_found_and_read_well() {
    let Some(solver) = patient_z3() else { return };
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
        let verification = verify("", triple, &solver);
        assert_eq!(verdict(&verification), "valid", "{triple}");
        let invariant = verification.found[0].invariant.as_ref().unwrap().to_string();
        assert!(invariant.contains(part), "{triple}: {invariant}");
    }
}

#[test]
fn a_triple_that_only_large_inputs_break_is_invalid() {
    let Some(solver) = patient_z3() else { return };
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
    for (triple, breaks) in cases {
        let Validity::Invalid(run) = verify("no-infer", triple, &solver).validity else { panic!("{triple}") };
        let n = run.initial["n"].as_int().unwrap().to_i64().unwrap();
        assert!(breaks(n), "{triple}: {n}");
    }

    let reading = "{true} read n; i := 0; while i < n do i := i + 1 {i < 600}";
    for triple in [reading, &reading.replace("read", "havoc")] {
        assert_eq!(verdict(&verify("no-infer", triple, &solver)), "invalid", "{triple}");
    }

    // A state in which a condition fails refutes nothing by itself.
    let weak = "{true} i := 0; while i < n invariant true do i := i + 1 {i != -800}";
    assert_eq!(verdict(&verify("no-infer", weak, &solver)), "unknown");
}
