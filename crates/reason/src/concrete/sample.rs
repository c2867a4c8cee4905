//! Random states, the same ones each time.

use fastrand::Rng;
use whilst_core::{BinaryOp, Int, Numbers as Domain};

use super::value::{Evaluator, Numbers};
use crate::code::{Code, Expr, ExprId, Var};

pub(crate) struct Sampler {
    pub(crate) random: Rng,
    /// The numerals in sight.
    constants: Vec<i64>,
    has_negatives: bool,
}

impl Sampler {
    /// A source of small numbers, and of those near the numerals of some `expressions`.
    pub(crate) fn new(code: &Code, expressions: impl IntoIterator<Item = ExprId>) -> Sampler {
        let numeral = |e: ExprId| {
            if let Expr::Number(n) = code.expr(e) {
                n.to_i64().filter(|n| n.unsigned_abs() < 1 << 40)
            } else {
                None
            }
        };
        let constants = code.parts(expressions).into_iter().filter_map(numeral).collect();
        Sampler {
            random: Rng::with_seed(0),
            constants,
            has_negatives: code.settings.numbers == Domain::Integers,
        }
    }

    pub(crate) fn constants(&self) -> &[i64] {
        &self.constants
    }

    /// Mostly a number up to `reach`.
    pub(crate) fn number(&mut self, reach: i64) -> Int {
        let n = match self.random.u32(..8) {
            0 if reach > 4 && !self.constants.is_empty() => {
                self.constants[self.random.u32(..self.constants.len() as u32) as usize]
                    + self.random.i64(-2..=2)
            }
            1 | 2 => self.random.i64(-reach..=0),
            _ => self.random.i64(0..=reach),
        };
        Int::from(if self.has_negatives { n } else { n.abs() })
    }

    /// A state of some `variables` that may well satisfy the `conjuncts`: it does if they are equations such as `x = a`.
    pub(crate) fn state(
        &mut self,
        code: &Code,
        variables: &[Var],
        conjuncts: &[ExprId],
        reach: i64,
        evaluator: &mut Evaluator<'_>,
    ) -> Numbers {
        let mut state = vec![Int::ZERO; code.variables.len()];
        variables.iter().for_each(|x| state[x.0] = self.number(reach));
        fit(code, &mut state, conjuncts, None, evaluator);
        state
    }
}

/// Changes a state so that it satisfies those `conjuncts` that are equations such as `x = a`. One variable may be `kept`.
pub(crate) fn fit(
    code: &Code,
    state: &mut Numbers,
    conjuncts: &[ExprId],
    kept: Option<Var>,
    evaluator: &mut Evaluator<'_>,
) {
    let mut is_solved = vec![false; state.len()];
    if let Some(x) = kept {
        is_solved[x.0] = true;
    }
    let equations = conjuncts.iter().filter_map(|&p| {
        if let Expr::Binary(BinaryOp::Equal, a1, a2) = code.expr(p) { Some([a1, a2]) } else { None }
    });
    let unsolved = |[a1, a2]: [ExprId; 2]| {
        let mut sides = [(a1, a2), (a2, a1)].into_iter();
        sides.find_map(|(x, a)| match code.expr(x) {
            Expr::Variable(x) if !std::mem::replace(&mut is_solved[x.0], true) => Some((x, a)),
            _ => None,
        })
    };
    let solutions: Vec<(Var, ExprId)> = equations.filter_map(unsolved).collect();
    // A later equation may change what an earlier one reads.
    for &(x, a) in solutions.iter().chain(&solutions) {
        if let Some(n) = evaluator.number(a, state) {
            state[x.0] = n;
        }
    }
}
