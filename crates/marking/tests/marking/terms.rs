//! Premises are handed over and compared as terms, and are held to the rule that is cited.

use crate::support::check;

#[test]
fn a_string_may_have_an_at_sign() {
    check("imp", r#"<write "a@b\n", {}> -> {@out -> "a@b\n"}"#, &[]);
}

#[test]
fn a_row_of_statements_may_be_split_anywhere_but_not_reordered() {
    let text = "\
<a := 1; b := 2; c := 3, {}> -> {a -> 1, b -> 2, c -> 3}
  <a := 1; b := 2, {}> -> {a -> 1, b -> 2}
    <a := 1, {}> -> {a -> 1}
    <b := 2, {a -> 1}> -> {a -> 1, b -> 2}
  <c := 3, {a -> 1, b -> 2}> -> {a -> 1, b -> 2, c -> 3}";
    check("imp", text, &[]);
    let reordered = text.replacen("<a := 1; b := 2; c := 3", "<b := 2; a := 1; c := 3", 1);
    let report = crate::support::Exercise::new("imp", "b := 2; a := 1; c := 3", "").mark(&reordered);
    assert!(report.faults.iter().any(|fault| fault.kind.name() == "wrong-premise"));
}

#[test]
fn a_result_parameter_is_copied_from_its_location() {
    let text = "\
<begin proc p(val x, res r) is r := x; call p(3, z) end, {}> -> {z -> 3}
  <call p(3, z), {}> -> {z -> 3}
    <r@2 := x@1, {x@1 -> 3, r@2 -> 0}> -> {x@1 -> 3, r@2 -> 3}
    <z := r@2, {x@1 -> 3, r@2 -> 3}> -> {x@1 -> 3, r@2 -> 3, z -> 3}";
    check("imp", text, &[]);
    check("imp", &text.replace("<z := r@2", "<z := x@1"), &[(4, "wrong-premise")]);
}

#[test]
fn each_of_the_rules_of_a_conjunction_is_told_from_the_others() {
    let tree = |rule: &str| format!("<x = 0 && false, {{}}> -> false [{rule}]\n <false, {{}}> -> false");
    check("imp trees=expressions", &tree("conj_ff2_ns"), &[]);
    check("imp trees=expressions", &tree("conj_ff_ns"), &[(1, "wrong-rule")]);
    check("imp trees=expressions", &tree("conj_tt_ns"), &[(1, "wrong-rule")]);
}

#[test]
fn a_function_and_its_argument_from_different_lines_do_not_capture_each_others_names() {
    let tree = |result: &str| {
        format!("(λx.λy.x) (λz.y) ~> {result}\n λx.λy.x ~> λx.λy.x\n λz.y ~> λz.y\n {result} ~> {result}")
    };
    check("lambda", &tree("λw.λz.y"), &[]);
    check("lambda", &tree("λy.λz.y"), &[(4, "wrong-premise")]);
}
