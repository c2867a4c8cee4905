//! Trees written by hand, with the faults that the rules say they have.

use whilst_core::Limit;
use whilst_marking::{MarkError, Problem, mark};

use crate::support::{Exercise, MONITOR, check, faults, language};

const COUNTDOWN: &str = "\
W = while 0 < x do x := x - 1
<W, {x -> 2}> -> {x -> 0}             [while_tt_ns]
  <x := x - 1, {x -> 2}> -> {x -> 1}  [ass_ns]
  <W, {x -> 1}> -> {x -> 0}           [while_tt_ns]
    <x := x - 1, {x -> 1}> -> {}      [ass_ns]
    <W, {x -> 0}> -> {x -> 0}         [while_ff_ns]";

#[test]
fn an_unlisted_variable_is_zero_only_where_reading_it_gives_zero() {
    check("imp", COUNTDOWN, &[]);
    check("imp unset=stuck", COUNTDOWN, &[(5, "wrong-state")]);
}

#[test]
fn notations_of_the_blackboard_are_read() {
    let text = "\
let σ₀ = [x ↦ 5, y ↦ 7]
\t⟨y:=z, (σ0[z |-> 5])[7/x]⟩ → s' by ass
\t\t(z:=x, s0) --> s0[z := 5]   // premises may come first
\t\t⟨x:=y, s0[z -> 5]⟩ ⇓ {x = 7, y = 7, z = 5}  [ASS-NS] since y is 7
\tz:=x; x:=y, s0 => s0[z -> 5, x -> 7]
⟨(z:=x; x:=y); y:=z, σ₀⟩ → s′ [comp]
where s' = s0[x ↦ 7][y ↦ 5][z ↦ 5] = {x: 7, y: 5, z: 5}";
    check("imp", text, &[]);
}

#[test]
fn a_tree_may_be_drawn_with_bars() {
    let text = "\
s = {x -> 1}
                    ---------------- (ass)
<skip, {}> -> {}    <x := 1, {}> -> s
-------------------------------------- comp_ns
       <skip; x := 1, {}> -> s";
    check("imp", text, &[]);
    check("imp", &text.replace("(ass)", "[skip]"), &[(2, "wrong-rule")]);
    check("imp", &text.replace("<skip, {}> -> {}", "                "), &[(5, "missing-premise")]);
}

#[test]
fn a_slip_that_is_carried_on_is_one_fault() {
    let text = "\
<x := 2 * 3; y := x + 1, {}> -> {x -> 5, y -> 6}
  <x := 2 * 3, {}> -> {x -> 5}
  <y := x + 1, {x -> 5}> -> {x -> 5, y -> 6}";
    check("imp", text, &[(2, "wrong-state")]);
    check("imp", &text.replace("y -> 6", "y -> 9"), &[(2, "wrong-state"), (3, "wrong-state")]);
}

#[test]
fn a_side_condition_must_hold() {
    check("imp", "<while x < 1 do skip, {}> -> {} [while_ff_ns]", &[(1, "false-condition")]);
    check("imp", "<while x < 0 do skip, {}> -> {} [while_tt_ns]", &[(1, "wrong-rule")]);
    check("imp", "<x := 1 / 0, {}> -> {x -> 0}", &[(1, "false-condition")]);
    check("imp", "<abort, {}> -> {}", &[(1, "no-rule")]);
    check("imp", "<skip par skip, {}> -> {}\n <skip, {}> -> {}\n <skip, {}> -> {}", &[(1, "no-rule")]);
    check(
        "while",
        "if 1 then 2 else 3, {} ==> 2, {}\n 1, {} ==> 1, {}\n 2, {} ==> 2, {}",
        &[(1, "false-condition")],
    );
}

#[test]
fn either_branch_of_a_choice_passes() {
    check("imp", "<x := 1 or x := 2, {}> -> {x -> 1} [or1_ns]\n <x := 1, {}> -> {x -> 1}", &[]);
    check("imp", "<x := 1 or x := 2, {}> -> {x -> 2} [or2_ns]\n <x := 2, {}> -> {x -> 2}", &[]);
    check(
        "imp",
        "<x := 1 or x := 2, {}> -> {x -> 2} [or1_ns]\n <x := 2, {}> -> {x -> 2}",
        &[(1, "wrong-rule")],
    );
    check(
        "imp",
        "<x := 1 or x := 2, {}> -> {x -> 3} [or2_ns]\n <x := 3, {}> -> {x -> 3}",
        &[(2, "wrong-premise")],
    );
}

#[test]
fn short_cuts_pass_where_they_hide_nothing() {
    for words in ["winskel", "imp trees=expressions"] {
        check(words, "<false && x = 1, {}> -> false\n <false, {}> -> false", &[]);
        check(words, "<x = 1 && false, {}> -> false\n <false, {}> -> ff", &[]);
        check(words, "<true || x = 1, {}> -> true\n <true, {}> -> true", &[]);
        check(words, "<x = 1 || true, {}> -> true\n <true, {}> -> true", &[]);
        check(words, "<false && true, {}> -> false\n <false, {}> -> false\n <true, {}> -> true", &[]);
        check(words, "<true && x = 0, {}> -> true\n <true, {}> -> true", &[(1, "missing-premise")]);
        check(
            words,
            "<1 / 0 = 1 && false, {}> -> false [conj_ff2]\n <false, {}> -> false",
            &[(1, "false-condition")],
        );
    }
    let hides_division = "<false && 1 / 0 = 1, {}> -> false [conj_ff]\n <false, {}> -> false";
    check("imp trees=expressions", hides_division, &[]);
    check("winskel", hides_division, &[(1, "false-condition")]);
}

#[test]
fn a_block_may_use_any_free_location() {
    let text =
        "<begin var x := 1; y := x end, {}> -> {y -> 1}\n <y := x@7, {x@7 -> 1}> -> {x@7 -> 1, y -> 1}";
    check("imp", text, &[]);
    check("imp", &text.replacen("{y -> 1}", "{x@7 -> 1, y -> 1}", 1), &[(1, "wrong-state")]);
}

#[test]
fn a_call_follows_the_scope_in_force() {
    let text = "\
<begin proc p is x := 1; begin var x := 5; call p end end, {}> -> {x -> 1}
  <begin var x := 5; call p end, {}> -> {x -> 1}
    <call p, {x@1 -> 5}> -> {x -> 1, x@1 -> 5}
      <x := 1, {x@1 -> 5}> -> {x -> 1, x@1 -> 5}";
    check("imp", text, &[]);
    check("imp scope=dynamic", text, &[(4, "wrong-premise")]);
    check("imp", "<call p, {}> -> {}\n <skip, {}> -> {}", &[(1, "false-condition")]);
}

#[test]
fn a_part_must_prove_what_refers_to_it_and_cannot_prove_itself() {
    let text = "<skip; x := 1, {}> -> {x -> 1}\n <skip, {}> -> {}\n <x := 1, {}> -> {x -> 1} by D\nD:\n<x := 1, {}> -> {x -> 1}";
    check("imp", text, &[]);
    check("imp", &text.replacen("{x -> 1} by", "{x -> 2} by", 1), &[(3, "wrong-state")]);
    let circle = "W = while true do skip\n<W, {}> -> {} by D\nD:\n<W, {}> -> {}\n <skip, {}> -> {}\n <W, {}> -> {} by D";
    check("imp", circle, &[(6, "missing-premise")]);
}

#[test]
fn a_line_that_cannot_be_read_is_one_fault() {
    check("imp", &COUNTDOWN.replace("x - 1, {x -> 2}", "x -, {x -> 2}"), &[(3, "syntax")]);
    check("imp", &COUNTDOWN.replace("{x -> 1}  [", "s1  ["), &[(3, "syntax")]);
    check("imp", &COUNTDOWN.replace("{x -> 1}  [", "{x -> 1  ["), &[(3, "syntax")]);
    check("imp", &COUNTDOWN.replace("x - 1, {x -> 2}", "x - 1 {x -> 2}"), &[(3, "syntax")]);
    check("imp", "A = skip; A\n<A, {}> -> {}", &[(1, "syntax")]);
    check("imp", "s = s[x -> 1]\n<skip, s> -> s", &[(1, "syntax")]);
    check("imp", "<skip, {x -> true}> -> {}", &[(1, "syntax")]);
    check("imp", "# nothing\n", &[(1, "syntax")]);
}

#[test]
fn the_root_must_be_what_was_asked() {
    let wrong_start = |program: &str, inputs: &str| {
        faults(COUNTDOWN, &Exercise::new("imp", program, inputs).mark(COUNTDOWN))
    };
    assert_eq!(wrong_start("while (0<x) { x = x-1 }", "x=2"), []);
    assert_eq!(wrong_start("while 0 < x do x := x - 1", "x=3"), [(2, "wrong-start")]);
    assert_eq!(wrong_start("while 0 < x do x := x - 2", "x=2"), [(2, "wrong-start")]);
}

#[test]
fn names_cannot_expand_without_bound() {
    let language = language("imp");
    let mut problem = Problem::new(&language, &MONITOR);
    problem.limits.memory_bytes = 1 << 20;
    let doubling: String = (1..200).map(|n| format!("S{n} = S{0}; S{0}\n", n - 1)).collect();
    let text = format!("S0 = skip\n{doubling}<S199, {{}}> -> {{}}");
    assert_eq!(mark(&text, &problem).unwrap_err(), MarkError::Limit(Limit::Memory));
}

#[test]
fn a_long_chain_of_names_takes_no_stack() {
    let chain: String = (1..=20_000).map(|n| format!("s{n} = s{}[x -> {n}]\n", n - 1)).collect();
    check("imp", &format!("s0 = {{}}\n{chain}<skip, s20000> -> {{x -> 20000}}"), &[]);
}
