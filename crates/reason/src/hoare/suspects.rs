//! Initial states that may break a triple though no small one does.

use whilst_core::{Bindings, INPUT, Input, Int, Numbers as Domain, Value};

use crate::code::{Code, ExprId, Stmt, Var};
use crate::concrete::{Evaluator, Numbers, Sampler, fit};
use crate::lower::Claimed;
use crate::{Condition, Status};

/// Sizes that are tried whatever numerals the triple has. They are of both parities.
const SIZES: [i64; 8] = [20, 33, 64, 101, 256, 1_001, 10_000, 100_001];

/// A loop may count to a number in steps, or reach it by adding up, so its multiples and its root are tried too.
const MULTIPLES: [i64; 3] = [2, 3, 10];

/// The search among small states has tried the numbers up to this.
const LARGEST_SMALL: i64 = 12;

/// How many of the triple's numerals count, from the largest.
const MOST_NUMERALS: usize = 8;

/// How many numbers a program is given to read.
const INPUTS: usize = 12;

/// A state to run from.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Suspect {
    pub(super) state: Bindings,
    /// Its largest number, roughly. That is what `havoc` is to give, and it tells how long a run may take.
    pub(super) size: i64,
}

/// Makes states that give each variable of a triple a value, and that fit the equations of its precondition.
pub(super) struct Suspects<'a> {
    code: &'a Code,
    variables: Vec<Var>,
    conjuncts: Vec<ExprId>,
    evaluator: Evaluator<'a>,
    reads: bool,
}

impl<'a> Suspects<'a> {
    pub(super) fn new(code: &'a Code, claimed: Claimed, reads: bool) -> Self {
        Suspects {
            code,
            variables: code.globals().map(|(x, _)| x).filter(|x| !code.variables[x.0].is_hidden()).collect(),
            conjuncts: code.conjuncts(claimed.pre),
            evaluator: Evaluator::new(code),
            reads,
        }
    }

    /// The states in which some of the `conditions` fail. Such a state is from the middle of a run, but its inputs
    /// often lead there.
    pub(super) fn shown_by(&mut self, conditions: &[Condition]) -> Vec<Suspect> {
        let mut suspects = Vec::new();
        for condition in conditions {
            let (Status::Fails(shown) | Status::Undefined(shown)) = &condition.status else { continue };
            let state = self.code.numbers(shown);
            let size = state.iter().filter_map(Int::to_i64).map(i64::saturating_abs).max().unwrap_or(0);
            suspects.push(self.suspect(&state, size));
            suspects.push(self.fitted(state.clone(), None, size));
            // With `x = n` in the precondition, either of the two may be the one that matters.
            for x in self.variables.clone() {
                if shown.contains_key(&self.code.variables[x.0].key()) {
                    suspects.push(self.fitted(state.clone(), Some(x), size));
                }
            }
        }
        suspects
    }

    /// States in which all variables are of one `size`, and states in which only one is.
    pub(super) fn of_size(&mut self, size: i64) -> Vec<Suspect> {
        let all = |n: i64| vec![Int::from(n); self.code.variables.len()];
        let mut suspects = vec![self.fitted(all(size), None, size)];
        for x in self.variables.clone() {
            // The others are often divisors or lower bounds, and a precondition may well forbid 0 or 1.
            for others in 0..=2 {
                let mut state = vec![Int::from(others); self.code.variables.len()];
                state[x.0] = Int::from(size);
                suspects.push(self.fitted(state, Some(x), size));
            }
            // For a precondition such as `100 < a ∧ a < b`.
            let mut state = vec![Int::from(size); self.code.variables.len()];
            state[x.0] = Int::from(2 * size);
            suspects.push(self.fitted(state, Some(x), 2 * size));
        }
        suspects
    }

    fn fitted(&mut self, mut state: Numbers, kept: Option<Var>, size: i64) -> Suspect {
        fit(self.code, &mut state, &self.conjuncts, kept, &mut self.evaluator);
        self.suspect(&state, size)
    }

    fn suspect(&self, state: &Numbers, size: i64) -> Suspect {
        let mut state = self.code.store(state, self.variables.iter().copied());
        if self.reads {
            state.insert(INPUT.to_owned(), Value::Input(Input::new(&format!("{size} ").repeat(INPUTS))));
        }
        Suspect { state, size }
    }
}

/// The large numbers to try: first those that the triple's own numerals suggest, and each group from the smallest.
pub(super) fn sizes(code: &Code, claimed: Claimed) -> Vec<i64> {
    let expressions = code.statements().filter_map(Stmt::operand);
    let sampler = Sampler::new(code, expressions.chain([claimed.pre, claimed.post]));
    let mut numerals: Vec<i64> = sampler.constants().iter().map(|n| n.abs()).collect();
    numerals.sort_by_key(|&n| std::cmp::Reverse(n));
    numerals.dedup();
    numerals.truncate(MOST_NUMERALS);
    numerals.reverse();

    let near: Vec<i64> = numerals.iter().flat_map(|&n| [n, n + 1, n + 2]).collect();
    let roots: Vec<i64> = numerals.iter().map(|n| n.isqrt() + 1).collect();
    let multiples: Vec<i64> = numerals.iter().flat_map(|&n| MULTIPLES.map(|m| m * (n + 1))).collect();
    let signs: &[i64] = if code.settings.numbers == Domain::Integers { &[1, -1] } else { &[1] };
    let mut sizes: Vec<i64> = Vec::new();
    for group in [roots, near, multiples, SIZES.to_vec()] {
        for sign in signs {
            for size in group.iter().filter(|&&size| size > LARGEST_SMALL).map(|size| sign * size) {
                if !sizes.contains(&size) {
                    sizes.push(size);
                }
            }
        }
    }
    sizes
}
