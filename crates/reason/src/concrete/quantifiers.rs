//! The value of `∀x. P` and `∃x. P` in one state.
//!
//! One instance can decide a quantifier: a false one for `∀`, and a true one for `∃`. Otherwise all instances must be
//! known, and there are infinitely many. But beyond its roots a polynomial keeps its sign. So far enough from 0, on
//! each side, there is often a *tail* of instances that are all alike.
//!
//! Take `∃k. k * k = n` where `n` is 10. The polynomial `k² - 10` is positive from 12 upward and from -12 downward, so
//! the body is false in both tails. Trying each `k` from -12 to 12 then shows that the whole is false.

use std::cmp::Ordering;

use whilst_core::{BinaryOp, Connective, Int, Numbers, deep};

use super::evaluator::{Evaluator, Valuation, kleene};
use crate::code::{Expr, ExprId, Literal, Quantifier, Var};

/// No instance further from 0 than this is tried.
const MOST_DISTANCE: i64 = 5_000;

/// Where nothing is known of a tail, the instances up to here are tried in the hope that one decides.
const HOPEFUL_DISTANCE: i64 = 40;

/// A polynomial of a higher degree is not worked out.
const MOST_DEGREE: usize = 8;

/// A power is multiplied out only if its exponent is less than this.
const EXPONENT_LIMIT: i128 = 200;

/// The coefficients, from the constant one upward: `[-10, 0, 1]` is `d² - 10`.
type Coefficients = Vec<i128>;

/// The instances on one side of 0, from some distance on.
struct Tail {
    /// The quantified variable.
    x: Var,
    /// 1 for the positive side, and -1 for the negative one.
    side: i128,
    /// The distance at which the tail starts. It grows with each polynomial whose sign is asked for.
    start: i128,
}

impl Evaluator<'_> {
    pub(super) fn quantified(
        &mut self,
        quantifier: Quantifier,
        x: Var,
        body: ExprId,
        state: &mut Valuation,
    ) -> Option<bool> {
        // An instance with this value gives the whole the same.
        let decisive = quantifier == Quantifier::Some;
        let sides: &[i64] = if self.code.settings.numbers == Numbers::Naturals { &[1] } else { &[1, -1] };

        let mut tails_are_known = true;
        let mut tails_start = 0;
        for &side in sides {
            let mut tail = Tail { x, side: side.into(), start: 0 };
            match self.truth_in_tail(body, &mut tail, state) {
                Some(t) if t == decisive => return Some(decisive),
                Some(_) => {}
                None => tails_are_known = false,
            }
            tails_start = tails_start.max(i64::try_from(tail.start).unwrap_or(i64::MAX));
        }

        let wanted = if tails_are_known { tails_start } else { tails_start.max(HOPEFUL_DISTANCE) };
        let furthest = wanted.min(MOST_DISTANCE);
        let instances = (0..=furthest).flat_map(|distance| sides.iter().map(move |side| side * distance));
        let saved = state[x.0].clone();
        let value = self.truth_of_instances(instances, decisive, x, body, state);
        state[x.0] = saved;

        let all_were_seen = tails_are_known && furthest >= tails_start && !self.is_exhausted();
        if value == Some(decisive) || all_were_seen { value } else { self.give_up() }
    }

    /// The value that the quantifier would have if `x` ranged over these `instances` only.
    fn truth_of_instances(
        &mut self,
        instances: impl Iterator<Item = i64>,
        decisive: bool,
        x: Var,
        body: ExprId,
        state: &mut Valuation,
    ) -> Option<bool> {
        let mut all_have_values = true;
        for n in instances {
            state[x.0] = Int::from(n);
            match self.condition(body, state) {
                Some(t) if t == decisive => return Some(decisive),
                Some(_) => {}
                None => all_have_values = false,
            }
            if self.is_exhausted() {
                return None;
            }
        }
        if all_have_values { Some(!decisive) } else { None }
    }

    /// The value that `b` has all through the tail, if that can be told.
    fn truth_in_tail(&mut self, b: ExprId, tail: &mut Tail, state: &mut Valuation) -> Option<bool> {
        self.work += 1;
        if self.is_exhausted() {
            return None;
        }
        deep(|| match self.code.expr(b) {
            Expr::Not(p) => Some(!self.truth_in_tail(p, tail, state)?),
            Expr::Logic(connective, p, q) => {
                let operands = [Literal::positive(p), Literal::positive(q)];
                kleene(connective, operands, |b| self.truth_in_tail(b, tail, state))
            }
            Expr::Implies(p, q) => {
                let operands = [Literal::negative(p), Literal::positive(q)];
                kleene(Connective::Or, operands, |b| self.truth_in_tail(b, tail, state))
            }
            Expr::Binary(comparison, a1, a2) => {
                let left = self.polynomial(a1, tail, state)?;
                let right = self.polynomial(a2, tail, state)?;
                let order = tail.sign_of(&difference(&left, &right)?);
                Some(accepts(comparison, order))
            }
            _ if self.code.free_variables([b]).contains(&tail.x) => None,
            _ => self.condition(b, state),
        })
    }

    /// `a` all through the tail, as a polynomial in the distance from 0.
    fn polynomial(&mut self, a: ExprId, tail: &mut Tail, state: &mut Valuation) -> Option<Coefficients> {
        self.work += 1;
        if self.is_exhausted() {
            return None;
        }
        if !self.code.free_variables([a]).contains(&tail.x) {
            let constant = self.value(a, state)?.as_int()?.to_i64()?;
            return Some(vec![constant.into()]);
        }
        deep(|| match self.code.expr(a) {
            Expr::Variable(_) => Some(vec![0, tail.side]),
            Expr::Negate(a) => {
                let operand = self.polynomial(a, tail, state)?;
                self.subtract(&[], &operand, tail)
            }
            Expr::Binary(op, a1, a2) => {
                let left = self.polynomial(a1, tail, state)?;
                let right = self.polynomial(a2, tail, state)?;
                match op {
                    BinaryOp::Add => add_multiple(&left, 1, &right),
                    BinaryOp::Subtract => self.subtract(&left, &right, tail),
                    BinaryOp::Multiply => product(&left, &right),
                    _ => None,
                }
            }
            Expr::Call(f, arguments) if Some(f) == self.code.built_in("pow") => {
                let [base, exponent] = arguments[..] else { return None };
                let base = self.polynomial(base, tail, state)?;
                let [constant] = self.polynomial(exponent, tail, state)?[..] else { return None };
                power(&base, constant)
            }
            _ => None,
        })
    }

    /// The subtraction of the language, which on the naturals stops at 0.
    fn subtract(&self, p: &[i128], q: &[i128], tail: &mut Tail) -> Option<Coefficients> {
        let difference = difference(p, q)?;
        let stops_at_zero =
            self.code.settings.numbers == Numbers::Naturals && tail.sign_of(&difference).is_lt();
        Some(if stops_at_zero { Vec::new() } else { difference })
    }
}

impl Tail {
    /// How a polynomial compares with 0 beyond all its roots. The start of the tail is moved past those.
    fn sign_of(&mut self, polynomial: &[i128]) -> Ordering {
        let Some(degree) = polynomial.iter().rposition(|&coefficient| coefficient != 0) else {
            return Ordering::Equal;
        };
        let leading = polynomial[degree];
        let largest_other =
            polynomial[..degree].iter().map(|other| other.saturating_abs()).max().unwrap_or(0);

        // Cauchy's bound: every root is nearer to 0 than 1 + largest / leading. Another 1 makes up for the rounding.
        let past_the_roots = (largest_other / leading.saturating_abs()).saturating_add(2);
        self.start = self.start.max(past_the_roots);
        leading.cmp(&0)
    }
}

/// Whether a comparison is true of two numbers in this `order`.
fn accepts(comparison: BinaryOp, order: Ordering) -> bool {
    match comparison {
        BinaryOp::Equal => order.is_eq(),
        BinaryOp::NotEqual => order.is_ne(),
        BinaryOp::Less => order.is_lt(),
        BinaryOp::LessOrEqual => order.is_le(),
        BinaryOp::Greater => order.is_gt(),
        _ => order.is_ge(),
    }
}

/// `p + factor * q`. This and the functions below give None on overflow.
fn add_multiple(p: &[i128], factor: i128, q: &[i128]) -> Option<Coefficients> {
    let mut sum = p.to_vec();
    sum.resize(p.len().max(q.len()), 0);
    for (total, coefficient) in sum.iter_mut().zip(q) {
        *total = total.checked_add(coefficient.checked_mul(factor)?)?;
    }
    Some(sum)
}

fn difference(p: &[i128], q: &[i128]) -> Option<Coefficients> {
    add_multiple(p, -1, q)
}

fn product(p: &[i128], q: &[i128]) -> Option<Coefficients> {
    let mut product = Vec::new();
    let mut shifted = q.to_vec();
    for &coefficient in p {
        product = add_multiple(&product, coefficient, &shifted)?;
        shifted.insert(0, 0);
    }
    if product.len() <= MOST_DEGREE + 1 { Some(product) } else { None }
}

fn power(base: &[i128], exponent: i128) -> Option<Coefficients> {
    if exponent >= EXPONENT_LIMIT {
        return None;
    }
    let mut power = vec![1];
    for _ in 0..exponent {
        power = product(&power, base)?;
    }
    Some(power)
}
