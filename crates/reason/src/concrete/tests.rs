use super::{Evaluator, Sampler};
use crate::testing::{assertion, new_code, store};

fn truth(source: &str, values: &[(&str, i64)]) -> Option<bool> {
    let code = &mut new_code();
    let p = assertion(code, source);
    code.truth_in(&store(values), p)
}

#[test]
fn one_operand_can_decide_a_connective_though_the_other_has_no_value() {
    let state = [("x", 1), ("y", 0)];
    assert_eq!(truth("x / y = 1", &state), None);
    assert_eq!(truth("x / y = 1 ∨ y = 0", &state), Some(true));
    assert_eq!(truth("x / y = 1 ∧ y = 1", &state), Some(false));
    assert_eq!(truth("x / y = 1 ∧ y = 0", &state), None);
    assert_eq!(truth("y = 1 → x / y = 1", &state), Some(true));
}

#[test]
fn a_quantifier_over_polynomials_is_decided() {
    assert_eq!(truth("∃k. k * k = n", &[("n", 10)]), Some(false));
    assert_eq!(truth("∃k. k * k = n", &[("n", 49)]), Some(true));
    assert_eq!(truth("∀k. k < n → k^3 < 8", &[("n", 2)]), Some(true));
    assert_eq!(truth("∀k. k < n", &[("n", 1_000_000)]), Some(false));
}

#[test]
fn a_quantifier_whose_instances_are_not_all_known_has_no_value() {
    assert_eq!(truth("∀k. k % 2 < 2", &[]), None);
}

#[test]
fn a_random_state_satisfies_equations_in_any_order() {
    let code = &mut new_code();
    let p = assertion(code, "y = 2 * x ∧ x = n + 1");
    let mut sampler = Sampler::new(code, [p]);
    let mut evaluator = Evaluator::new(code);
    for _ in 0..20 {
        let mut state = sampler.state(&code.state_variables(), &code.conjuncts(p), 30, &mut evaluator);
        assert_eq!(evaluator.truth(p, &mut state), Some(true));
    }
}
