use whilst_core::{BinaryOp, Int};

use super::interpolation::{Column, residue, vanishing_polynomials};
use super::polynomial::Comparison;
use crate::code::{Code, Owner};
use crate::testing::{assertion, new_code, text};

#[test]
fn comparisons_that_mean_the_same_are_written_alike() {
    let code = &mut new_code();
    let cases = [
        ("x ≥ y + 1", "y < x"),
        ("¬(x ≤ y)", "y < x"),
        ("0 = x + 5", "x = -5"),
        ("x * x - y = 0", "y = x * x"),
    ];
    for (source, expected) in cases {
        let b = assertion(code, source);
        let written = Comparison::of(code, b).unwrap().written(code);
        assert_eq!(text(code, written), expected);
    }
}

/// The equations between `i` and `s` that are found from `i = 0, …, 19` and `s = s_of(i)`.
fn equations(s_of: fn(i64) -> i64, degree: usize) -> Vec<String> {
    let column = |code: &mut Code, name: &str, value_of: fn(i64) -> i64| {
        let x = code.variable(name, Owner::Store);
        let values = (0..20).map(|i| residue(&Int::from(value_of(i)))).collect();
        Column { term: code.value_of(x), values }
    };
    let code = &mut new_code();
    let columns = [column(code, "i", |i| i), column(code, "s", s_of)];

    let mut equations = Vec::new();
    for polynomial in vanishing_polynomials(&columns, degree) {
        let equation = Comparison { polynomial, op: BinaryOp::Equal }.written(code);
        equations.push(text(code, equation));
    }
    equations
}

#[test]
fn the_equations_of_some_points_are_found() {
    assert_eq!(equations(|i| 9 - i, 2), ["i + s = 9"]);
    assert_eq!(equations(|i| i * (i + 1) / 2, 2), ["2 * s = i * i + i"]);
    assert!(equations(|i| i * (i + 1) / 2, 1).is_empty());
}
