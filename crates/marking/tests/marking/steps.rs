//! Sequences written by hand, with the faults that the rules say they have.

use crate::support::check;

const SWAP: &str = "\
s = {x -> 5, y -> 7}
   <(z := x; x := y); y := z, s>
=> <x := y; y := z, s[z -> 5]>       [comp1_sos, comp2_sos, ass_sos]
=> <y := z, s[z -> 5][x -> 7]>       [comp2]
=> s[z -> 5][x -> 7][y -> 5]         [ass_sos]";

#[test]
fn a_step_may_be_named_by_any_rule_that_justifies_it() {
    check("imp", SWAP, &[]);
    check("imp", &SWAP.replace("[comp2]", "[comp1]"), &[(4, "wrong-rule")]);
}

#[test]
fn steps_may_share_a_line_or_repeat_their_start() {
    check("imp", "<x := 1; skip, {}> => <skip, {x -> 1}> => {x -> 1}", &[]);
    check("imp", "<x := 1; skip, {}> => <skip, {x -> 1}>\n<skip, {x -> 1}> => {x -> 1}", &[]);
    check(
        "imp",
        "<x := 1; skip, {}> => <skip, {x -> 1}>\n<skip, {x -> 2}> => {x -> 1}",
        &[(2, "wrong-state")],
    );
}

#[test]
fn a_slip_that_is_carried_on_is_one_fault() {
    check("imp", &SWAP.replace("-> 5]", "-> 6]"), &[(3, "wrong-state")]);
    let in_block = "\
<begin var x := 1; x := x + 1; y := x end, {}>
=> <begin var x@1; x@1 := x@1 + 1; y := x@1 end, {x@1 -> 1}>
=> <begin var x@1; y := x@1 end, {x@1 -> 3}>
=> {y -> 3}";
    check("imp", in_block, &[(3, "wrong-state")]);
}

#[test]
fn the_rule_set_in_force_decides() {
    let to_skip = "<x := 1 + 1, {}>\n=> <skip, {x -> 2}>";
    check("imp steps=skip", to_skip, &[]);
    check("imp", to_skip, &[(2, "wrong-result")]);
    check("imp", "<x := 1 + 1, {}>\n=> {x -> 2}", &[]);
    check("winskel", "<x := 1 + 1, {}>\n->1 {x -> 2}", &[(2, "skipped-step")]);
    check("winskel", "<x := 1 + 1, {}>\n->1 <x := 2, {}> ->1 {x -> 2}", &[]);
}

#[test]
fn the_wrong_branch_is_a_false_side_condition() {
    let text = "<if x < 0 then y := 1 else y := 2, {}>\n=> <y := 1, {}> [if_tt_sos]\n=> {y -> 1}";
    check("imp", text, &[(2, "false-condition")]);
}

#[test]
fn any_interleaving_passes() {
    check("imp", "<x := 1 par x := 2, {}>\n=> <x := 2, {x -> 1}>\n=> {x -> 2}", &[]);
    check("imp", "<x := 1 par x := 2, {}>\n=> <x := 1, {x -> 2}> [par4_sos]\n=> {x -> 1}", &[]);
    check("imp", "<x := 1 par x := 2, {}>\n=> <x := 1, {x -> 1}>\n=> {x -> 1}", &[(2, "wrong-state")]);
}

#[test]
fn a_sequence_ends_where_the_program_does() {
    check("imp", "<skip; abort, {}>\n=> <abort, {}>", &[]);
    check("imp", "<skip; abort, {}>\n=> <abort, {}>\n=> {}", &[(3, "no-rule")]);
    check("imp", "<skip; skip, {}>\n=> <skip, {}>", &[(2, "unfinished")]);
    check("imp", "<skip; skip, {}>\n=> <skip, {}>\n=> ...", &[]);
    check("imp", "<skip; skip; skip, {}>\n=> <skip; skip, {}>\n...\n=> {}", &[(4, "skipped-step")]);
    check("imp steps=skip", "W = while true do skip\n<W, {}>\n=> <skip; W, {}>\n=> <W, {}>", &[]);
    check("while", "1 + 2, {}\n-> 3, {}\n-> 3, {}", &[(3, "no-rule")]);
}

#[test]
fn the_tree_of_one_step_is_checked() {
    let text = "\
<(z := x; x := y); y := z, {x -> 5}> => <x := y; y := z, {x -> 5, z -> 5}>  [comp1_sos]
  <z := x; x := y, {x -> 5}> => <x := y, {x -> 5, z -> 5}>                  [comp2_sos]
    <z := x, {x -> 5}> => {x -> 5, z -> 5}                                  [ass_sos]";
    check("imp", text, &[]);
    check("imp", &text.replace("z -> 5", "z -> 6"), &[(3, "wrong-state")]);
    check("imp", &text.replace("comp2", "comp1"), &[(2, "wrong-rule")]);
    check("imp", text.rsplit_once('\n').unwrap().0, &[(2, "missing-premise")]);
}

#[test]
fn an_arrow_that_stands_for_no_step_shows_no_repeat() {
    let start = "<while true do skip, {}>";
    check("imp", &format!("{start}\n=>* {start}"), &[(2, "unfinished")]);
    check("imp", &format!("{start}\n=>^0 {start}\n=>* {start}"), &[(3, "unfinished")]);
    check("imp", &format!("{start}\n=>^3 {start}\n=>* {start}"), &[]);
}
