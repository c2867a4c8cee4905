use super::{Owner, Polarity, irrelevant_variables};
use crate::testing::{assertion, new_code, text, triple};

#[test]
fn the_order_and_grouping_of_threads_do_not_matter() {
    let code = &mut new_code();
    let first = triple(code, "{true} (x := 1 par skip) par (y := 2 par z := 3) {true}");
    let second = triple(code, "{true} (z := 3 par x := 1) par y := 2 {true}");
    assert_eq!(first.program, second.program);
}

#[test]
fn a_divisor_must_not_be_zero_where_it_is_evaluated() {
    let code = &mut new_code();
    for (condition, expected) in
        [("x / 2 = 1", "true"), ("x / y = 1", "y ≠ 0"), ("0 < x ∧ x / y = 1", "0 < x → y ≠ 0")]
    {
        let b = assertion(code, condition);
        let is_defined = code.definedness(b).unwrap();
        assert_eq!(text(code, is_defined), expected);
    }
}

#[test]
fn only_a_quantifier_that_names_a_value_is_skolemized() {
    let code = &mut new_code();
    let p = assertion(code, "∀k. k < x");
    let goal = code.skolemized(p, Polarity::Goal);
    assert_eq!(text(code, goal), "k_1 < x");
    assert_eq!(code.skolemized(p, Polarity::Assumption), p);

    let negation = code.not(p);
    assert_eq!(code.skolemized(negation, Polarity::Goal), negation);
}

#[test]
fn a_variable_is_relevant_if_it_reaches_an_output_or_can_get_stuck() {
    let code = &mut new_code();
    triple(code, "{true} a := 1; b := a; c := 2; d := 3; e := 1 / d {true}");
    let b = code.variable("b", Owner::Store);
    let irrelevant: Vec<&str> = irrelevant_variables(code, &[b]).into_iter().map(|x| code.name(x)).collect();
    assert_eq!(irrelevant, ["c"]);
}
