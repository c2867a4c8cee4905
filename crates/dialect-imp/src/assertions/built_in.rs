//! The functions that every assertion may use. Each has a value for all integers.

use std::sync::LazyLock;

use super::formulas::Formulas;

/// They are written as a user would write them, so nothing else treats them specially.
const DEFINITIONS: &str = "
function abs(a) = if a < 0 then -a else a
function min(a, b) = if a ≤ b then a else b
function max(a, b) = if a ≤ b then b else a
function even(a) = a % 2 = 0
function odd(a) = a % 2 ≠ 0
function fact(n) = if n ≤ 0 then 1 else n * fact(n - 1)
function pow(a, n) = if n ≤ 0 then 1 else a * pow(a, n - 1)
function fib(n) = if n ≤ 0 then 0 else if n = 1 then 1 else fib(n - 1) + fib(n - 2)
function gcd(a, b) = if b = 0 then abs(a) else gcd(b, a % b)
";

/// The built-in functions.
pub fn built_in() -> &'static Formulas {
    static ALL: LazyLock<Formulas> =
        LazyLock::new(|| Formulas::of_functions(DEFINITIONS, &Formulas::default()).unwrap_or_default());
    &ALL
}
