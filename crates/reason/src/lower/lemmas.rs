//! Lemmas about the built-in functions, which the solver is told besides their definitions.
//!
//! The solver knows no induction, so it cannot get from the definition of `n!` to `0 < n!`. Proofs rest on these
//! lemmas, and the test below checks each on a grid of arguments.

use std::sync::LazyLock;

use whilst_imp::assertions::{Formulas, built_in};

/// `law_f` is true of all the arguments of `f`, under all settings.
const LEMMAS: &str = "
function law_fact(n) = 0 < n! ∧ n ≤ n! ∧ (n ≤ 1 → n! = 1)
function law_fib(n) = 0 ≤ fib(n)
function law_pow(a, n) = (0 < a → 0 < a^n) ∧ (a = 1 → a^n = 1) ∧ (1 < a → n < a^n)
    ∧ (0 < n ∧ even(n) → a^n = (a * a)^(n / 2)) ∧ (0 < n ∧ odd(n) → a^n = a * (a * a)^(n / 2))
function law_gcd(a, b) = 0 ≤ gcd(a, b) ∧ gcd(a, b) = gcd(b, a) ∧ (a = 0 ∨ a = b → gcd(a, b) = abs(b))
    ∧ (b ≤ a → gcd(a, b) = gcd(a - b, b)) ∧ (a ≤ b → gcd(a, b) = gcd(a, b - a))
    ∧ (a ≠ 0 → gcd(a, b) = gcd(a, b % a) ∧ 0 < gcd(a, b) ∧ a % gcd(a, b) = 0)
    ∧ (b ≠ 0 → gcd(a, b) = gcd(a % b, b) ∧ 0 < gcd(a, b) ∧ b % gcd(a, b) = 0)
";

pub(super) fn lemmas() -> &'static Formulas {
    static ALL: LazyLock<Formulas> =
        LazyLock::new(|| Formulas::of_functions(LEMMAS, built_in()).unwrap_or_default());
    &ALL
}

#[cfg(test)]
mod tests {
    use whilst_core::{Int, Settings, Value};

    use crate::code::Code;
    use crate::concrete::Evaluator;

    const LARGEST: i64 = 13;

    fn check_on_grid(key: &str, value: &str, least: i64) {
        let mut settings = Settings::default();
        settings.set(key, value).unwrap();
        let mut code = Code::new(settings);
        code.add_built_in_functions().unwrap();

        for name in ["fact", "fib", "pow", "gcd"] {
            let lemma = code.lemma_about(code.built_in(name).unwrap()).unwrap();
            let arity = code.functions[lemma].parameters.len();
            for a in least..=LARGEST {
                for b in least..=LARGEST {
                    let arguments = [a, b].into_iter().take(arity).map(Int::from).collect();
                    let truth = Evaluator::new(&code).result_of(lemma, arguments);
                    assert_eq!(truth, Some(Value::Bool(true)), "{name} of {a}, {b} with {key}={value}");
                }
            }
        }
    }

    #[test]
    fn each_lemma_holds_on_a_grid() {
        check_on_grid("division", "floor", -LARGEST);
        check_on_grid("division", "truncate", -LARGEST);
        check_on_grid("numbers", "naturals", 0);
    }
}
