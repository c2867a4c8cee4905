//! Initial states that may break a triple though no small one does.
//!
//! `{true} i := 0; while i < n do i := i + 1 {i < 500}` is broken only from `n = 500` on, which is far beyond any
//! unrolling. But the triple's own numerals say where to look, and so do the states in which its conditions fail.

use whilst_core::{Bindings, INPUT, Input, Int, Numbers, Value};

use super::claim::TripleClaim;
use crate::code::{Code, ExprId, Stmt, Var};
use crate::concrete::{Evaluator, Valuation, numerals, satisfy_equations};
use crate::search::LARGEST_SMALL_NUMBER;
use crate::{Condition, Status};

/// Sizes that are tried whatever numerals the triple has. Some are even and some are odd.
const USUAL_SIZES: [i64; 8] = [20, 33, 64, 101, 256, 1_001, 10_000, 100_001];

/// A loop may count to a number in steps, so these multiples of each numeral are tried too.
const MULTIPLES: [i64; 3] = [2, 3, 10];

/// How many of the triple's numerals count, from the largest.
const MOST_NUMERALS: usize = 8;

/// What the other variables hold while one is large. They are often divisors or lower bounds, and a precondition may
/// well forbid 0 or 1.
const SMALL_COMPANIONS: [i64; 3] = [0, 1, 2];

/// How many numbers a program is given to read.
const INPUT_LENGTH: usize = 12;

/// A state to run from.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LargeState {
    pub(super) state: Bindings,
    /// Its largest number, roughly. That is what `havoc` is to give, and it tells how long a run may take.
    pub(super) size: i64,
}

/// Makes states that give each variable of a triple a value, and that satisfy the equations of its precondition.
pub(super) struct LargeStates<'a> {
    code: &'a Code,
    variables: Vec<Var>,
    /// The conjuncts of the precondition.
    conjuncts: Vec<ExprId>,
    evaluator: Evaluator<'a>,
    needs_input: bool,
}

impl<'a> LargeStates<'a> {
    pub(super) fn new(claim: &'a TripleClaim<'_>) -> Self {
        let code = &claim.code;
        LargeStates {
            code,
            variables: code.visible_globals(),
            conjuncts: code.conjuncts(claim.triple.pre),
            evaluator: Evaluator::new(code),
            needs_input: claim.names.contains(INPUT),
        }
    }

    /// A state in which a condition fails is from the middle of a run, but as an initial state it often leads there.
    pub(super) fn where_conditions_fail(&mut self, conditions: &[Condition]) -> Vec<LargeState> {
        let mut states = Vec::new();
        for condition in conditions {
            let (Status::Fails(store) | Status::Undefined(store)) = &condition.status else { continue };
            let state = self.code.valuation(store);
            let size = state.iter().filter_map(Int::to_i64).map(i64::saturating_abs).max().unwrap_or(0);
            states.push(self.as_it_is(&state, size));
            states.push(self.fitted(state.clone(), None, size));

            // With `x = n` in the precondition, either of the two may be the one that matters.
            for x in self.variables.clone() {
                if store.contains_key(&self.code.store_key(x)) {
                    states.push(self.fitted(state.clone(), Some(x), size));
                }
            }
        }
        states
    }

    /// A state in which all variables are of one `size`, and states in which one variable stands out.
    pub(super) fn of_size(&mut self, size: i64) -> Vec<LargeState> {
        let uniform = vec![Int::from(size); self.code.variables.len()];
        let mut states = vec![self.fitted(uniform, None, size)];
        for x in self.variables.clone() {
            for others in SMALL_COMPANIONS {
                states.push(self.with_one_apart(x, size, others));
            }
            // This is for a precondition such as `100 < a ∧ a < b`.
            states.push(self.with_one_apart(x, 2 * size, size));
        }
        states
    }

    /// The state in which `x` has the value `size`, and the `others` have that value.
    fn with_one_apart(&mut self, x: Var, size: i64, others: i64) -> LargeState {
        let mut state = vec![Int::from(others); self.code.variables.len()];
        state[x.0] = Int::from(size);
        self.fitted(state, Some(x), size)
    }

    fn fitted(&mut self, mut state: Valuation, fixed: Option<Var>, size: i64) -> LargeState {
        satisfy_equations(&mut state, &self.conjuncts, fixed, &mut self.evaluator);
        self.as_it_is(&state, size)
    }

    fn as_it_is(&self, state: &Valuation, size: i64) -> LargeState {
        let mut state = self.code.store(state, self.variables.iter().copied());
        if self.needs_input {
            let input = Input::new(&format!("{size} ").repeat(INPUT_LENGTH));
            state.insert(INPUT.to_owned(), Value::Input(input));
        }
        LargeState { state, size }
    }
}

/// The large numbers to try: first those that the triple's own numerals suggest, and each group from the smallest.
pub(super) fn sizes(claim: &TripleClaim<'_>) -> Vec<i64> {
    let numerals = largest_numerals(claim);
    // A loop that adds up its counter reaches a number after about its square root of iterations.
    let roots: Vec<i64> = numerals.iter().map(|n| n.isqrt() + 1).collect();
    let near: Vec<i64> = numerals.iter().flat_map(|&n| [n, n + 1, n + 2]).collect();
    let multiples: Vec<i64> = numerals.iter().flat_map(|&n| MULTIPLES.map(|m| m * (n + 1))).collect();

    let signs: &[i64] = if claim.code.settings.numbers == Numbers::Integers { &[1, -1] } else { &[1] };
    let mut sizes: Vec<i64> = Vec::new();
    for group in [roots, near, multiples, USUAL_SIZES.to_vec()] {
        for sign in signs {
            for &magnitude in &group {
                let size = sign * magnitude;
                if magnitude > LARGEST_SMALL_NUMBER && !sizes.contains(&size) {
                    sizes.push(size);
                }
            }
        }
    }
    sizes
}

/// The largest few numerals of the triple, without their signs and in increasing order.
fn largest_numerals(claim: &TripleClaim<'_>) -> Vec<i64> {
    let in_program = claim.code.statements().filter_map(Stmt::operand);
    let expressions = in_program.chain([claim.triple.pre, claim.triple.post]);
    let mut magnitudes: Vec<i64> = numerals(&claim.code, expressions).into_iter().map(i64::abs).collect();
    magnitudes.sort();
    magnitudes.dedup();
    magnitudes.split_off(magnitudes.len().saturating_sub(MOST_NUMERALS))
}
