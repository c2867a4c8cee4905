//! Collecting like terms: `x + 1 - (y - x)` is `2 * x - y + 1`.
//!
//! What is no sum or multiple, such as `x * y` or `n!`, is a term as a whole.

use indexmap::IndexMap;
use whilst_core::{BinaryOp, Int, Numbers, deep};

use crate::code::{Code, Expr, ExprId, Var};

/// Shared operands can make an expression exponentially long, so no more of it than this is looked at.
const MOST_NODES: usize = 2_000;

#[derive(Default)]
struct Sum {
    /// Each term with its coefficient, in the order of the text.
    terms: IndexMap<ExprId, i64>,
    constant: i64,
    nodes: usize,
}

impl Sum {
    /// `a₁ - a₂`. None on the naturals, where subtraction has other laws, and if a term may have no value.
    fn of_difference(code: &Code, a1: ExprId, a2: Option<ExprId>) -> Option<Sum> {
        if code.settings.numbers == Numbers::Naturals || code.may_divide_by_zero([a1].into_iter().chain(a2)) {
            return None;
        }
        let mut sum = Sum::default();
        sum.add(code, a1, 1)?;
        if let Some(a2) = a2 {
            sum.add(code, a2, -1)?;
        }
        sum.terms.retain(|_, coefficient| *coefficient != 0);
        // The least number has no negation.
        let can_be_negated = sum.terms.values().chain([&sum.constant]).all(|&n| n != i64::MIN);
        if can_be_negated { Some(sum) } else { None }
    }

    /// Adds `factor * a`. None if a number gets too large.
    fn add(&mut self, code: &Code, a: ExprId, factor: i64) -> Option<()> {
        self.nodes += 1;
        if self.nodes > MOST_NODES {
            return None;
        }
        let numeral = |e: ExprId| if let Expr::Number(n) = code.expr(e) { n.to_i64() } else { None };
        deep(|| match code.expr(a) {
            Expr::Number(n) => {
                self.constant = self.constant.checked_add(n.to_i64()?.checked_mul(factor)?)?;
                Some(())
            }
            Expr::Negate(a) => self.add(code, a, factor.checked_neg()?),
            Expr::Binary(BinaryOp::Add, a1, a2) => {
                self.add(code, a1, factor)?;
                self.add(code, a2, factor)
            }
            Expr::Binary(BinaryOp::Subtract, a1, a2) => {
                self.add(code, a1, factor)?;
                self.add(code, a2, factor.checked_neg()?)
            }
            Expr::Binary(BinaryOp::Multiply, n, a) if let Some(n) = numeral(n) => {
                self.add(code, a, factor.checked_mul(n)?)
            }
            Expr::Binary(BinaryOp::Multiply, a, n) if let Some(n) = numeral(n) => {
                self.add(code, a, factor.checked_mul(n)?)
            }
            _ => {
                let coefficient = self.terms.entry(a).or_default();
                *coefficient = coefficient.checked_add(factor)?;
                Some(())
            }
        })
    }

    fn negated(mut self) -> Sum {
        for coefficient in self.terms.values_mut() {
            *coefficient = -*coefficient;
        }
        Sum { constant: -self.constant, ..self }
    }

    fn written(&self, code: &mut Code) -> ExprId {
        // What is added comes before what is subtracted, so that the sum seldom starts with a sign.
        let mut parts: Vec<(Option<ExprId>, i64)> =
            self.terms.iter().map(|(&term, &n)| (Some(term), n)).collect();
        if self.constant != 0 {
            parts.push((None, self.constant));
        }
        parts.sort_by_key(|&(_, n)| n < 0);

        let mut sum = None;
        for (term, n) in parts {
            sum = Some(match sum {
                None => multiple(code, n, term),
                Some(sum) => {
                    let part = multiple(code, n.abs(), term);
                    code.binary(sum, if n < 0 { BinaryOp::Subtract } else { BinaryOp::Add }, part)
                }
            });
        }
        sum.unwrap_or_else(|| code.add_expr(Expr::Number(Int::ZERO)))
    }
}

/// `n * term`, or `n` alone.
fn multiple(code: &mut Code, n: i64, term: Option<ExprId>) -> ExprId {
    let number = code.number(n);
    match (n, term) {
        (_, None) => number,
        (1, Some(term)) => term,
        (-1, Some(term)) => code.add_expr(Expr::Negate(term)),
        (_, Some(term)) => code.binary(number, BinaryOp::Multiply, term),
    }
}

/// The number `a` with its like terms collected.
pub(super) fn collected(code: &mut Code, a: ExprId) -> Option<ExprId> {
    Some(Sum::of_difference(code, a, None)?.written(code))
}

/// The sides of a comparison with each term on just one of them, and the constant beside as few terms as can be.
pub(super) fn balanced(code: &mut Code, a1: ExprId, a2: ExprId) -> Option<[ExprId; 2]> {
    let difference = Sum::of_difference(code, a1, Some(a2))?;
    let mut left = Sum::default();
    let mut right = Sum::default();
    for (&term, &n) in &difference.terms {
        let side = if n > 0 { &mut left } else { &mut right };
        side.terms.insert(term, n.abs());
    }
    if left.terms.is_empty() {
        left.constant = difference.constant;
    } else {
        right.constant = -difference.constant;
    }
    Some([left.written(code), right.written(code)])
}

/// The value that an `equation` gives `x`, if it gives just one whatever the other variables are.
pub(crate) fn solved_for(code: &mut Code, x: Var, equation: ExprId) -> Option<ExprId> {
    let Expr::Binary(BinaryOp::Equal, a1, a2) = code.expr(equation) else { return None };
    let mut others = Sum::of_difference(code, a1, Some(a2))?;
    let solution = match others.terms.shift_remove(&code.value_of(x))? {
        1 => others.negated(),
        -1 => others,
        _ => return None,
    };
    let value = solution.written(code);
    if code.free_variables([value]).contains(&x) { None } else { Some(value) }
}
