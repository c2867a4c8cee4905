//! Polynomials, and how a person would write them.
//!
//! They are a normal form for guesses: `x ≥ y + 1` and `¬(x ≤ y)` are both `y - x + 1 ≤ 0`, and so are one guess. That
//! is written back as `y < x`.
//!
//! Subtraction is taken to be that of the integers. On the naturals that can be wrong, which only spoils a guess.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use whilst_core::{BinaryOp, Numbers, deep};

use crate::code::{Code, Expr, ExprId};

// Beyond these limits a polynomial would make no useful guess, and the operations below give None.
const MOST_TERMS: usize = 100;
const MOST_DEGREE: usize = 8;
const COEFFICIENT_LIMIT: u64 = 1 << 62;

/// The size of the largest expression that is multiplied out.
const MOST_SUBEXPRESSIONS: usize = 33;

/// The factors of a product, in order. Each is an atom: a variable, or something else that is no sum or product.
pub(super) type Monomial = Vec<ExprId>;

/// The monomial of the constant term.
const ONE: Monomial = Vec::new();

/// Each monomial whose coefficient is not 0, with that coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Polynomial(BTreeMap<Monomial, i64>);

impl Polynomial {
    pub(super) fn term(mut factors: Monomial, coefficient: i64) -> Polynomial {
        if coefficient == 0 {
            return Polynomial::default();
        }
        factors.sort();
        Polynomial(BTreeMap::from([(factors, coefficient)]))
    }

    pub(super) fn constant(n: i64) -> Polynomial {
        Polynomial::term(ONE, n)
    }

    pub(super) fn atom(a: ExprId) -> Polynomial {
        Polynomial::term(vec![a], 1)
    }

    /// The expression `a`, multiplied out.
    pub(super) fn of(code: &Code, a: ExprId) -> Option<Polynomial> {
        if code.size(a) > MOST_SUBEXPRESSIONS {
            return None;
        }
        let operand = |a: ExprId| deep(|| Polynomial::of(code, a));
        match code.expr(a) {
            Expr::Number(n) => n.to_i64().map(Polynomial::constant),
            Expr::Negate(a) => operand(a)?.negated(),
            Expr::Binary(BinaryOp::Add, a1, a2) => operand(a1)?.add_multiple(1, &operand(a2)?),
            Expr::Binary(BinaryOp::Subtract, a1, a2) => operand(a1)?.minus(&operand(a2)?),
            Expr::Binary(BinaryOp::Multiply, a1, a2) => operand(a1)?.times(&operand(a2)?),
            _ => Some(Polynomial::atom(a)),
        }
    }

    /// The left side of a comparison minus its right side: `i - n` for `i < n`. None if `b` is no comparison.
    pub(super) fn distance(code: &Code, b: ExprId) -> Option<Polynomial> {
        match code.expr(b) {
            Expr::Binary(op, a1, a2) if op.is_comparison() => {
                Polynomial::of(code, a1)?.minus(&Polynomial::of(code, a2)?)
            }
            _ => None,
        }
    }

    pub(super) fn terms(&self) -> &BTreeMap<Monomial, i64> {
        &self.0
    }

    /// `self + factor * other`
    pub(super) fn add_multiple(mut self, factor: i64, other: &Polynomial) -> Option<Polynomial> {
        for (monomial, coefficient) in &other.0 {
            let sum = self.0.entry(monomial.clone()).or_default();
            *sum = sum.checked_add(coefficient.checked_mul(factor)?)?;
            if sum.unsigned_abs() >= COEFFICIENT_LIMIT {
                return None;
            }
        }
        self.0.retain(|_, coefficient| *coefficient != 0);

        let is_small =
            self.0.len() <= MOST_TERMS && self.0.keys().all(|monomial| monomial.len() <= MOST_DEGREE);
        if is_small { Some(self) } else { None }
    }

    fn minus(self, other: &Polynomial) -> Option<Polynomial> {
        self.add_multiple(-1, other)
    }

    pub(super) fn negated(&self) -> Option<Polynomial> {
        Polynomial::default().minus(self)
    }

    fn times(&self, other: &Polynomial) -> Option<Polynomial> {
        let mut product = Polynomial::default();
        for (left, &m) in &self.0 {
            for (right, &n) in &other.0 {
                let factors = [&left[..], right].concat();
                product = product.add_multiple(m, &Polynomial::term(factors, n))?;
            }
        }
        Some(product)
    }

    /// The terms whose coefficients have this `sign`, without it. For `x - 2y` and -1 that is `2y`.
    fn with_sign(&self, sign: i64) -> Polynomial {
        let terms = self.0.iter().filter(|(_, coefficient)| coefficient.signum() == sign);
        Polynomial(terms.map(|(monomial, coefficient)| (monomial.clone(), coefficient.abs())).collect())
    }

    /// Removes the constant term, and gives it.
    fn take_constant(&mut self) -> i64 {
        self.0.remove(&ONE).unwrap_or(0)
    }

    /// As an expression, with what is taken away last: `n + 1 - i`.
    pub(super) fn written(&self, code: &mut Code) -> ExprId {
        let added = self.with_sign(1).written_terms(code);
        let subtracted = self.with_sign(-1).written_terms(code);

        let mut sum = added.into_iter().reduce(|a1, a2| code.binary(a1, BinaryOp::Add, a2));
        for term in subtracted {
            sum = Some(match sum {
                Some(sum) => code.binary(sum, BinaryOp::Subtract, term),
                None => code.add_expr(Expr::Negate(term)),
            });
        }
        sum.unwrap_or_else(|| code.number(0))
    }

    /// Each term as an expression, with those of higher degree first.
    fn written_terms(&self, code: &mut Code) -> Vec<ExprId> {
        let mut terms = Vec::from_iter(&self.0);
        terms.sort_by_key(|(monomial, _)| Reverse(monomial.len()));

        let mut written = Vec::new();
        for (monomial, &coefficient) in terms {
            let (mut product, factors) = match monomial.split_first() {
                Some((&first, others)) if coefficient == 1 => (first, others),
                _ => (code.number(coefficient), &monomial[..]),
            };
            for &factor in factors {
                product = code.binary(product, BinaryOp::Multiply, factor);
            }
            written.push(product);
        }
        written
    }
}

/// `polynomial op 0`, where `op` is `=`, `≠` or `≤`.
pub(super) struct Comparison {
    pub(super) polynomial: Polynomial,
    pub(super) op: BinaryOp,
}

impl Comparison {
    /// None unless `b` is a comparison, or the negation of one.
    pub(super) fn of(code: &Code, b: ExprId) -> Option<Comparison> {
        match code.expr(b) {
            Expr::Not(b) => deep(|| Comparison::of_negation(code, b)),
            Expr::Binary(op, a1, a2) if op.is_comparison() => Comparison::between(code, a1, op, a2),
            _ => None,
        }
    }

    /// The same for `¬b`.
    pub(super) fn of_negation(code: &Code, b: ExprId) -> Option<Comparison> {
        match code.expr(b) {
            Expr::Not(b) => deep(|| Comparison::of(code, b)),
            Expr::Binary(op, a1, a2) => Comparison::between(code, a1, opposite(op)?, a2),
            _ => None,
        }
    }

    fn between(code: &Code, a1: ExprId, op: BinaryOp, a2: ExprId) -> Option<Comparison> {
        let left = Polynomial::of(code, a1)?;
        let right = Polynomial::of(code, a2)?;
        // Between integers, `a < b` is `a - b + 1 ≤ 0`.
        let one = Polynomial::constant(1);
        let polynomial = match op {
            BinaryOp::Equal | BinaryOp::NotEqual => {
                return Some(Comparison { polynomial: left.minus(&right)?, op });
            }
            BinaryOp::LessOrEqual => left.minus(&right)?,
            BinaryOp::Less => left.minus(&right)?.add_multiple(1, &one)?,
            BinaryOp::GreaterOrEqual => right.minus(&left)?,
            BinaryOp::Greater => right.minus(&left)?.add_multiple(1, &one)?,
            _ => return None,
        };
        Some(Comparison { polynomial, op: BinaryOp::LessOrEqual })
    }

    /// As an assertion without a subtraction, which therefore means the same on the naturals.
    pub(super) fn written(self, code: &mut Code) -> ExprId {
        let Comparison { mut polynomial, mut op } = self;
        // `x + 1 ≤ y` reads better as `x < y`.
        if op == BinaryOp::LessOrEqual && polynomial.0.get(&ONE) == Some(&1) {
            polynomial.take_constant();
            op = BinaryOp::Less;
        }
        let mut left = polynomial.with_sign(1);
        let mut right = polynomial.with_sign(-1);

        // `0 = x + 5` reads better as `x = -5`.
        if code.settings.numbers == Numbers::Integers {
            if left.0.is_empty() {
                left = Polynomial::constant(-right.take_constant());
            } else if right.0.is_empty() {
                right = Polynomial::constant(-left.take_constant());
            }
        }
        if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
            && rank_as_left_side(&right) < rank_as_left_side(&left)
        {
            std::mem::swap(&mut left, &mut right);
        }

        let left = left.written(code);
        let right = right.written(code);
        code.binary(left, op, right)
    }
}

/// An equation reads best with its shorter side first, as in `s = i * i`, unless that side is a constant.
fn rank_as_left_side(side: &Polynomial) -> usize {
    match side.0.keys().map(Vec::len).sum() {
        0 => usize::MAX,
        factors => factors,
    }
}

/// The comparison that is true where `op` is false. None if `op` is no comparison.
fn opposite(op: BinaryOp) -> Option<BinaryOp> {
    match op {
        BinaryOp::Equal => Some(BinaryOp::NotEqual),
        BinaryOp::NotEqual => Some(BinaryOp::Equal),
        BinaryOp::Less => Some(BinaryOp::GreaterOrEqual),
        BinaryOp::LessOrEqual => Some(BinaryOp::Greater),
        BinaryOp::Greater => Some(BinaryOp::LessOrEqual),
        BinaryOp::GreaterOrEqual => Some(BinaryOp::Less),
        _ => None,
    }
}
