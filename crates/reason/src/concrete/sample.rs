//! Random states. The seed is fixed, so a question gets the same answer each time that it is asked.
//!
//! Hardly any random state satisfies a precondition such as `x = n ∧ y = 2 * x`. So a state is drawn, and then mended:
//! each such equation is run as an assignment.

use fastrand::Rng;
use whilst_core::{BinaryOp, Int, Numbers};

use super::evaluator::{Evaluator, Valuation};
use crate::code::{Code, Expr, ExprId, Var};

/// Numerals from this size on are ignored, which leaves room to add to and multiply the others.
const NUMERAL_LIMIT: u64 = 1 << 40;

/// A caller that asks for numbers up to this wants small ones, and gets none from near a numeral.
const SMALL_MAGNITUDE: i64 = 4;

/// How far from a numeral a number "near" it may be. Mistakes at a boundary are mostly off by one or two.
const NEARNESS: i64 = 2;

/// A source of small numbers, and of numbers near the numerals of a question.
pub(crate) struct Sampler {
    pub(crate) random: Rng,
    numerals: Vec<i64>,
    has_negatives: bool,
}

impl Sampler {
    /// A sampler that knows the numerals of these `expressions`.
    pub(crate) fn new(code: &Code, expressions: impl IntoIterator<Item = ExprId>) -> Sampler {
        Sampler {
            random: Rng::with_seed(0),
            numerals: numerals(code, expressions),
            has_negatives: code.settings.numbers == Numbers::Integers,
        }
    }

    /// Of eight numbers, one is near a numeral, two are from `-magnitude` to 0, and five are from 0 to `magnitude`.
    pub(crate) fn number(&mut self, magnitude: i64) -> Int {
        let n = match self.random.u32(..8) {
            0 if magnitude > SMALL_MAGNITUDE && !self.numerals.is_empty() => self.near_a_numeral(),
            1 | 2 => self.random.i64(-magnitude..=0),
            _ => self.random.i64(0..=magnitude),
        };
        Int::from(if self.has_negatives { n } else { n.abs() })
    }

    fn near_a_numeral(&mut self) -> i64 {
        // Drawing a `usize` would give other numbers on a 32-bit machine, such as the playground's.
        let index = self.random.u32(..self.numerals.len() as u32) as usize;
        self.numerals[index] + self.random.i64(-NEARNESS..=NEARNESS)
    }

    /// A random state of some `variables`, mended to satisfy the equations among the `conjuncts`.
    pub(crate) fn state(
        &mut self,
        variables: &[Var],
        conjuncts: &[ExprId],
        magnitude: i64,
        evaluator: &mut Evaluator<'_>,
    ) -> Valuation {
        let mut state = vec![Int::ZERO; evaluator.code.variables.len()];
        for x in variables {
            state[x.0] = self.number(magnitude);
        }
        satisfy_equations(&mut state, conjuncts, None, evaluator);
        state
    }
}

/// The numerals in some `expressions`, apart from huge ones.
pub(crate) fn numerals(code: &Code, expressions: impl IntoIterator<Item = ExprId>) -> Vec<i64> {
    let mut numerals = Vec::new();
    for e in code.subexpressions(expressions) {
        if let Expr::Number(n) = code.expr(e)
            && let Some(n) = n.to_i64()
            && n.unsigned_abs() < NUMERAL_LIMIT
        {
            numerals.push(n);
        }
    }
    numerals
}

/// Changes a state so that it is likely to satisfy those `conjuncts` that are `x = a` or `a = x`. A variable that is
/// `fixed` keeps its value.
pub(crate) fn satisfy_equations(
    state: &mut Valuation,
    conjuncts: &[ExprId],
    fixed: Option<Var>,
    evaluator: &mut Evaluator<'_>,
) {
    let assignments = as_assignments(evaluator.code, conjuncts, fixed);
    // A later assignment may change what an earlier one has read, so all are made twice.
    for _ in 0..2 {
        for &(x, a) in &assignments {
            if let Some(n) = evaluator.number(a, state) {
                state[x.0] = n;
            }
        }
    }
}

/// The equations among the `conjuncts` as assignments, of which no two are to the same variable.
fn as_assignments(code: &Code, conjuncts: &[ExprId], fixed: Option<Var>) -> Vec<(Var, ExprId)> {
    let mut is_settled = vec![false; code.variables.len()];
    if let Some(x) = fixed {
        is_settled[x.0] = true;
    }

    let mut assignments = Vec::new();
    for &conjunct in conjuncts {
        let Expr::Binary(BinaryOp::Equal, left, right) = code.expr(conjunct) else { continue };
        for (target, value) in [(left, right), (right, left)] {
            if let Expr::Variable(x) = code.expr(target)
                && !is_settled[x.0]
            {
                is_settled[x.0] = true;
                assignments.push((x, value));
                break;
            }
        }
    }
    assignments
}
