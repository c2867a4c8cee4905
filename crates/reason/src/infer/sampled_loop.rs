//! A loop with the states that runs have brought to it, and what those states suggest.
//!
//! This is dynamic invariant detection. If the states of `(i, j)` are `(0, 9)`, `(1, 8)` and `(2, 7)`, they suggest the
//! equation `i + j = 9` and the bound `0 ≤ i`, and they contradict `i = 0`.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use whilst_core::{BinaryOp, Int};

use super::interpolation::{Column, residue, vanishing_polynomials};
use super::polynomial::{Comparison, Polynomial};
use crate::code::{Code, Expr, ExprId, StmtId, Var};
use crate::concrete::{Evaluator, Valuation};
use crate::outline::Plan;

/// How many variables the guesses for one loop are about. Bounds and parities are for each pair of them.
const MOST_VARIABLES: usize = 10;

/// How many guesses of one stage go to the solver.
const MOST_GUESSES: usize = 160;

/// The work that testing the guesses of one stage may take. Those that are left then pass untested.
const MOST_WORK_FOR_TESTS: usize = 5_000_000;

/// The work that finding the values of the terms for one set of equations may take.
const MOST_WORK_FOR_EQUATIONS: usize = 250_000;

/// Calls are slow to evaluate, so equations with calls use no more states than this.
const MOST_STATES_WITH_CALLS: usize = 150;

/// A longer equation is more likely to be an accident of the states than an invariant.
const MOST_TERMS_IN_EQUATION: usize = 8;

/// How many upper bounds one variable gets, from the tightest. A sum or a difference gets only the tightest.
const BOUNDS_PER_VARIABLE: usize = 4;

/// The largest value that was seen is tried as a bound only if it is this near to a constant of the triple.
const NEARNESS: u64 = 2;

/// No bound is guessed for a term that gets this large.
const BOUND_LIMIT: u64 = 1 << 60;

/// A loop that needs an invariant.
#[derive(Clone)]
pub(super) struct SampledLoop {
    pub(super) test: ExprId,
    /// The variables that guesses are about, as expressions. Those that the loop assigns come last.
    variables: Vec<ExprId>,
    /// A guess must speak of one of these. The frame tells all about the others.
    pub(super) changing: BTreeSet<Var>,
    pub(super) states: Vec<Valuation>,
}

impl SampledLoop {
    pub(super) fn new(
        code: &mut Code,
        id: StmtId,
        state_variables: &[Var],
        states: Vec<Valuation>,
        plan: &Plan,
    ) -> Option<SampledLoop> {
        let assigned = code.assigned_variables(id);
        let read = code.free_variables(code.evaluated_expressions(id));

        // If there are too many variables, those go that the loop has least to do with.
        let mut by_relevance = state_variables.to_vec();
        by_relevance.sort_by_key(|x| (assigned.contains(x), read.contains(x)));
        let surplus = by_relevance.len().saturating_sub(MOST_VARIABLES);
        let variables = by_relevance.into_iter().skip(surplus).map(|x| code.value_of(x)).collect();

        let changing = if plan.has_frames { assigned } else { state_variables.iter().copied().collect() };
        Some(SampledLoop { test: code.stmt(id).operand()?, variables, changing, states })
    }

    /// The same loop, with only the states in which `b` holds.
    pub(super) fn restricted_to(&self, code: &Code, b: ExprId) -> SampledLoop {
        let mut evaluator = Evaluator::new(code);
        let mut restricted = self.clone();
        restricted.states.retain_mut(|state| {
            extend_to_all_variables(state, code);
            evaluator.truth(b, state) == Some(true)
        });
        restricted
    }

    /// The first `guesses` that are true in all the states, and that say more than the frame does.
    pub(super) fn uncontradicted(&self, code: &Code, guesses: &[ExprId]) -> Vec<ExprId> {
        let mut evaluator = Evaluator::new(code);
        let mut states = self.states.clone();
        for state in &mut states {
            extend_to_all_variables(state, code);
        }

        let mut survivors = Vec::new();
        for guess in guesses.iter().copied().collect::<IndexSet<ExprId>>() {
            let is_news = code.expr(guess) == Expr::Bool(false)
                || !code.free_variables([guess]).is_disjoint(&self.changing);
            if is_news && states.iter_mut().all(|state| may_hold(guess, state, &mut evaluator)) {
                survivors.push(guess);
            }
            if survivors.len() == MOST_GUESSES {
                break;
            }
        }
        survivors
    }

    /// `e` with a counter, plus an `offset`, in place of one variable or numeral. A counter is a variable that changes.
    ///
    /// From the postcondition `s = n * n` this makes `s = i * i`, or with an offset `s = (i - 1) * (i - 1)`.
    pub(super) fn variations(&self, code: &mut Code, e: ExprId, offset: i64) -> Vec<ExprId> {
        let is_counter =
            |&x: &ExprId| matches!(code.expr(x), Expr::Variable(x) if self.changing.contains(&x));
        let counters: Vec<ExprId> = self.variables.iter().copied().filter(is_counter).collect();

        // 0, 1 and -1 are seldom the limit of a counter.
        let is_replaceable = |&old: &ExprId| {
            self.variables.contains(&old) || matches!(code.expr(old), Expr::Number(n) if n.bits() > 1)
        };
        let replaceable: Vec<ExprId> = code.subexpressions([e]).into_iter().filter(is_replaceable).collect();

        let mut variations = Vec::new();
        for old in replaceable {
            for &counter in &counters {
                let changes_nothing = offset == 0 && old == counter;
                let shifts_another_counter = offset != 0 && old != counter && counters.contains(&old);
                if changes_nothing || shifts_another_counter {
                    continue;
                }
                let Some(shifted) = Polynomial::constant(offset).add_multiple(1, &Polynomial::atom(counter))
                else {
                    continue;
                };
                let new = shifted.written(code);
                variations.push(code.replace(e, old, new));
            }
        }
        variations
    }

    pub(super) fn linear_equations(&self, code: &mut Code) -> Vec<ExprId> {
        self.equations(code, &[], 1)
    }

    /// The equations up to some `degree` between the variables and some `calls` that are true in all the states.
    pub(super) fn equations(&self, code: &mut Code, calls: &[ExprId], degree: usize) -> Vec<ExprId> {
        let terms: IndexSet<ExprId> = self.variables.iter().chain(calls).copied().collect();
        let mut columns: Vec<Column> =
            terms.iter().map(|&term| Column { term, values: Vec::new() }).collect();

        let mut evaluator = Evaluator::new(code);
        let stride = if calls.is_empty() { 1 } else { 1 + self.states.len() / MOST_STATES_WITH_CALLS };
        for mut state in self.states.iter().step_by(stride).cloned() {
            extend_to_all_variables(&mut state, code);
            let values: Option<Vec<Int>> =
                terms.iter().map(|&term| evaluator.number(term, &mut state)).collect();
            if let Some(values) = values {
                for (column, value) in columns.iter_mut().zip(values) {
                    column.values.push(residue(&value));
                }
            }
            if evaluator.work > MOST_WORK_FOR_EQUATIONS {
                break;
            }
        }

        let mut equations = Vec::new();
        for polynomial in vanishing_polynomials(&columns, degree) {
            if polynomial.terms().len() <= MOST_TERMS_IN_EQUATION {
                equations.push(Comparison { polynomial, op: BinaryOp::Equal }.written(code));
            }
        }
        equations
    }

    /// Bounds on each variable, and on the difference and the sum of each two, as in the octagon domain. Each bound
    /// is one of the `constants`, its negation, or a number near to those.
    pub(super) fn bounds(&self, code: &mut Code, constants: &[i64]) -> Vec<ExprId> {
        let mut with_zero = Vec::new();
        let mut with_others = Vec::new();
        for term in self.octagon_terms() {
            for limit in self.upper_limits(code, &term, constants) {
                let Some(polynomial) = Polynomial::constant(-limit).add_multiple(1, &term) else { continue };
                let bound = Comparison { polynomial, op: BinaryOp::LessOrEqual }.written(code);
                if limit == 0 {
                    with_zero.push(bound);
                } else {
                    with_others.push(bound);
                }
            }
        }
        // `i ≤ n` is more natural than `i ≤ n + 1`.
        [with_zero, with_others].concat()
    }

    /// `x`, `x - y` and `x + y`, each after its negation. An upper bound on the negation is a lower bound.
    fn octagon_terms(&self) -> Vec<Polynomial> {
        let mut terms: Vec<Polynomial> = self.variables.iter().map(|&x| Polynomial::atom(x)).collect();
        for sign in [-1, 1] {
            for (x, y) in self.variable_pairs() {
                terms.extend(Polynomial::atom(x).add_multiple(sign, &Polynomial::atom(y)));
            }
        }

        let mut with_negations = Vec::new();
        for term in terms {
            with_negations.extend(term.negated());
            with_negations.push(term);
        }
        with_negations
    }

    /// The tightest numbers that a linear `term` never exceeds in the states, and 0 if it never exceeds that.
    fn upper_limits(&self, code: &Code, term: &Polynomial, constants: &[i64]) -> Vec<i64> {
        let largest =
            self.states.iter().map(|state| linear_value(code, term, state)).max().unwrap_or(Int::ZERO);
        let largest = match largest.to_i64() {
            Some(n) if n.unsigned_abs() < BOUND_LIMIT => n,
            _ => return Vec::new(),
        };

        let mut limits: BTreeSet<i64> = constants.iter().flat_map(|&n| [n, -n]).collect();
        if limits.iter().any(|limit| limit.abs_diff(largest) <= NEARNESS) {
            limits.insert(largest);
        }
        limits.retain(|&limit| limit >= largest);

        let count = if term.terms().len() == 1 { BOUNDS_PER_VARIABLE } else { 1 };
        let mut chosen: Vec<i64> = limits.iter().copied().take(count).collect();
        if limits.contains(&0) {
            chosen.push(0);
        }
        chosen
    }

    /// That a variable, or the sum of two, is even or is odd.
    pub(super) fn parities(&self, code: &mut Code) -> Vec<ExprId> {
        let zero = code.number(0);
        let two = code.number(2);
        let mut terms = self.variables.clone();
        for (x, y) in self.variable_pairs() {
            terms.push(code.binary(x, BinaryOp::Add, y));
        }
        let remainders: Vec<ExprId> =
            terms.into_iter().map(|a| code.binary(a, BinaryOp::Remainder, two)).collect();

        let mut parities = Vec::new();
        for remainder in remainders {
            parities.push(code.binary(remainder, BinaryOp::Equal, zero));
            parities.push(code.binary(remainder, BinaryOp::NotEqual, zero));
        }
        parities
    }

    /// Each variable with each one before it.
    fn variable_pairs(&self) -> Vec<(ExprId, ExprId)> {
        let mut pairs = Vec::new();
        for (index, &x) in self.variables.iter().enumerate() {
            for &y in &self.variables[..index] {
                pairs.push((x, y));
            }
        }
        pairs
    }
}

/// The arena may have gained variables since a state was noted.
fn extend_to_all_variables(state: &mut Valuation, code: &Code) {
    state.resize(code.variables.len(), Int::ZERO);
}

/// Only a state in which a guess is known to be false, or to divide by zero, counts against it.
fn may_hold(guess: ExprId, state: &mut Valuation, evaluator: &mut Evaluator<'_>) -> bool {
    if evaluator.work > MOST_WORK_FOR_TESTS {
        return true;
    }
    match evaluator.truth(guess, state) {
        Some(holds) => holds,
        None => evaluator.gave_up,
    }
}

/// The value of a sum of multiples of variables.
fn linear_value(code: &Code, sum: &Polynomial, state: &Valuation) -> Int {
    let mut value = Int::ZERO;
    for (monomial, &coefficient) in sum.terms() {
        if let [factor] = monomial[..]
            && let Expr::Variable(x) = code.expr(factor)
        {
            value = &value + &(&state[x.0] * &Int::from(coefficient));
        }
    }
    value
}
