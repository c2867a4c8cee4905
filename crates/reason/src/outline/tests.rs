use super::{Frames, Mode, Outline, Plan};
use crate::testing::{MONITOR, new_code, text, triple};

/// Each obligation of the outline, as `given ⊢ needed`.
fn obligations(source: &str, mode: Mode) -> Vec<String> {
    let code = &mut new_code();
    let triple = triple(code, source);
    let outline = Outline::of(code, triple, &Plan { mode, ..Plan::default() }, &MONITOR).unwrap();
    let show = |given, needed| format!("{} ⊢ {}", text(code, given), text(code, needed));
    outline.obligations.iter().map(|step| show(step.given, step.goal.assertion)).collect()
}

#[test]
fn only_partial_correctness_forgives_getting_stuck() {
    let source = "{true} x := 1 / y {0 < x}";
    assert_eq!(obligations(source, Mode::Partial), ["true ⊢ y ≠ 0 → 0 < 1 / y"]);
    assert_eq!(obligations(source, Mode::Total), ["true ⊢ y ≠ 0 ∧ 0 < 1 / y"]);
}

#[test]
fn a_loop_needs_its_invariant_and_for_total_correctness_its_variant() {
    let source = "{x = 5} while 0 < x invariant 0 ≤ x variant x do x := x - 1 {x = 0}";
    let [start, body, exit] = ["x = 5 ⊢ 0 ≤ x", "0 ≤ x ∧ 0 < x ⊢ 0 ≤ x - 1", "0 ≤ x ∧ ¬(0 < x) ⊢ x = 0"];
    assert_eq!(obligations(source, Mode::Partial), [start, body, exit]);

    let bounded = "0 ≤ x ∧ 0 < x ⊢ 0 ≤ x";
    let decreases = "0 ≤ x ∧ 0 < x ⊢ x - 1 < x";
    assert_eq!(obligations(source, Mode::Total), [start, body, bounded, decreases, exit]);
}

#[test]
fn a_frame_has_the_plain_name_only_for_what_the_loop_leaves_alone() {
    let code = &mut new_code();
    let triple = triple(code, "{0 < y ∧ 0 < x} y := y + 1; while y ≤ x do x := x - y {true}");
    let frames = Frames::of(code, triple, &Plan { has_frames: true, ..Plan::default() }, &MONITOR).unwrap();
    let (id, _) = code.loops(triple.program)[0];
    let facts: Vec<String> = frames.of_loop(id).iter().map(|&fact| text(code, fact)).collect();
    assert_eq!(facts, ["0 < y_1", "0 < x_1", "y = y_1 + 1"]);
}
