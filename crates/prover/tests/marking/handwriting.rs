//! Right derivations, in the ways that people lay them out.

use crate::support::check;

#[test]
fn a_tree_may_use_the_small_step_arrow() {
    check("imp", "<x:=1; y:=2, {}> => {x=1,y=2}\n  <x:=1,{}> => {x=1}\n  <y:=2,{x=1}> => {x=1,y=2}", &[]);
    check("imp", "<if true then x:=1 else skip, {}> => {x=1}\n  <x:=1,{}> => {x=1}", &[]);
    check("imp", "<x:=1; y:=2, {}> => <y:=2, {x=1}>\n  <x:=1,{}> => {x=1}", &[]);
}

#[test]
fn drawn_premises_may_stand_close() {
    for (gap, bar) in [(", ", "-"), ("  ", "_"), (" ", "─")] {
        let premises = format!("<x:=1,{{}}> -> {{x=1}}{gap}<y:=2,{{x=1}}> -> {{x=1,y=2}}");
        check("imp", &format!("{premises}\n{}\n<x:=1; y:=2, {{}}> -> {{x=1,y=2}}", bar.repeat(45)), &[]);
    }
}

#[test]
fn steps_may_be_numbered_or_end_with_their_arrow() {
    let ending = "<x := 1; skip, {}> => [ass]\n<skip, {x -> 1}> =>\n{x -> 1} (skip)";
    check("imp", ending, &[]);
    check("imp", &ending.replace("[ass]", "[skip]"), &[(1, "wrong-rule")]);
    check("imp", "1. <x := 1; skip, {}>\n2. => <skip, {x -> 1}>\n3) => {x -> 1}", &[]);
}

#[test]
fn a_state_may_stand_in_parentheses() {
    check("imp", "s = (x=1, y=2)\n<skip, s> -> s", &[]);
    check("imp", "<x := 2, (x=1)> -> (x=3, y=0)", &[(1, "wrong-state")]);
}

#[test]
fn an_arrow_for_several_steps_is_a_skipped_step() {
    for arrow in ["=>*", "=>^2", "⇒^*"] {
        check("imp", &format!("<x := 1; skip, {{}}>\n{arrow} {{x -> 1}}"), &[(2, "skipped-step")]);
    }
}

#[test]
fn winskels_arrow_may_lead_to_a_number() {
    check("while", "Y := 2, {}\n->1 2, {Y -> 2}", &[]);
    check("while", "0 - 2, {}\n->1 -2, {}", &[]);
    check("while", "(0 + 1) - 2, {}\n->1 - 2, {}\n-> -1, {}", &[]);
    check("while", "(0 + 1) < 2, {}\n->1 < 2, {}\n-> true, {}", &[]);
    check("lambda", "(\\a.9) ((\\b.b) 2)\n->1 (\\a.9) 2\n->1 9", &[]);
    check("lambda", "(\\a.a) (\\b.b)\n->1 \\b.b", &[]);
}

#[test]
fn prose_is_passed_over_but_a_judgement_without_its_arrow_is_not() {
    check("lambda", "Student A\nf = \\a.a\nf 2\n-> 2\nThat is all", &[]);
    check("imp", "s = {}\n<skip; skip, s> -> s\n  <skip, s> -> s\n  skip, s", &[(4, "syntax")]);
}
