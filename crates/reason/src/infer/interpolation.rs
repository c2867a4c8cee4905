//! The polynomial equations that some points satisfy, by the algorithm of Buchberger and Möller.
//!
//! Each monomial has a vector of values, one for each point. Monomials are taken in order of degree. If the vector of
//! one is a linear combination of those before it, that is an equation. For these points of `(i, s)`:
//!
//! ```text
//! 1    1 1 1 1  1  1  1  1
//! i    0 1 2 3  4  5  6  7
//! s    0 1 3 6 10 15 21 28
//! i²   0 1 4 9 16 25 36 49     which is 2s - i
//! ```
//!
//! The multiples of `i²` are then skipped, since their equations would follow from that one. The arithmetic is modulo
//! a prime, which keeps the numbers small. So an equation is only a guess.

use std::collections::VecDeque;

use whilst_core::{Division, Int};

use super::polynomial::Polynomial;
use crate::code::ExprId;

/// The product of two residues fits in 64 bits.
const PRIME: u64 = (1 << 31) - 1;

/// Fractions whose parts are smaller than this, which is about the root of the prime, have different residues.
const COEFFICIENT_LIMIT: i64 = 1 << 15;

/// The largest common denominator that the coefficients of an equation may have.
const LARGEST_DENOMINATOR: u64 = 1_000;

const MOST_MONOMIALS: usize = 130;
const MOST_EQUATIONS: usize = 10;

/// With as many monomials as points, any vector is a combination. So there must be this many more points.
const SPARE_POINTS: usize = 2;

/// A variable or a call, with the residue of its value at each point.
pub(super) struct Column {
    pub(super) term: ExprId,
    pub(super) values: Vec<u64>,
}

/// A product of columns, by their positions in increasing order. `[0, 0, 1]` is `i² * s`.
type Factors = Vec<usize>;

/// A linear combination of the monomials of the basis.
struct Row {
    /// Its value at each point.
    values: Vec<u64>,
    /// How much of each monomial it has.
    coefficients: Vec<u64>,
}

/// A row of the echelon form: it is 1 at its `point`, and every later row is 0 there.
struct Pivot {
    point: usize,
    row: Row,
}

pub(super) fn residue(n: &Int) -> u64 {
    let Some((_, remainder)) = n.div_rem(&Int::from(PRIME as i64), Division::Floor) else { return 0 };
    remainder.to_i64().unwrap_or(0) as u64
}

/// Polynomials in the terms of the `columns`, up to some `degree`, that are 0 at all the points. Later terms are solved for.
pub(super) fn vanishing_polynomials(columns: &[Column], degree: usize) -> Vec<Polynomial> {
    let points = columns.first().map_or(0, |column| column.values.len());
    // Even one point can suggest that a variable is constant, which takes a basis of one monomial.
    let largest_basis = points.saturating_sub(SPARE_POINTS).clamp(1, MOST_MONOMIALS - 1);

    // The monomials so far that are no combination of others.
    let mut basis: Vec<Factors> = Vec::new();
    let mut pivots: Vec<Pivot> = Vec::new();
    let mut found = Vec::new();
    let mut pending = VecDeque::from([Factors::new()]);
    while let Some(monomial) = pending.pop_front() {
        if basis.len() > largest_basis || found.len() >= MOST_EQUATIONS {
            break;
        }
        if !divisors(&monomial).all(|divisor| basis.contains(&divisor)) {
            continue;
        }

        // This is Gaussian elimination, one row at a time.
        let mut row = Row::of(&monomial, basis.len(), columns, points);
        for pivot in &pivots {
            row.subtract(row.values[pivot.point], &pivot.row);
        }
        let Some(point) = row.values.iter().position(|&value| value != 0) else {
            let monomials = basis.iter().chain([&monomial]);
            found.extend(with_whole_coefficients(monomials, &row.coefficients, columns));
            continue;
        };
        row.scale(inverse(row.values[point]));
        pivots.push(Pivot { point, row });

        if monomial.len() < degree {
            pending.extend(multiples(&monomial, columns.len()));
        }
        basis.push(monomial);
    }
    found
}

/// The monomial without each one of its factors.
fn divisors(monomial: &Factors) -> impl Iterator<Item = Factors> {
    (0..monomial.len()).map(|index| [&monomial[..index], &monomial[index + 1..]].concat())
}

/// The monomial with one more factor. Keeping the factors in order makes each monomial just once.
fn multiples(monomial: &Factors, columns: usize) -> impl Iterator<Item = Factors> {
    let last = monomial.last().copied().unwrap_or(0);
    (last..columns).map(|factor| [&monomial[..], &[factor]].concat())
}

impl Row {
    /// The row of a `monomial` alone, which would have this `position` in the basis.
    fn of(monomial: &Factors, position: usize, columns: &[Column], points: usize) -> Row {
        let mut values = vec![1; points];
        for &factor in monomial {
            for (product, value) in values.iter_mut().zip(&columns[factor].values) {
                *product = *product * value % PRIME;
            }
        }
        let mut coefficients = vec![0; position];
        coefficients.push(1);
        Row { values, coefficients }
    }

    /// Takes away `factor` times an `earlier` row.
    fn subtract(&mut self, factor: u64, earlier: &Row) {
        let negated = PRIME - factor;
        let values = self.values.iter_mut().zip(&earlier.values);
        let coefficients = self.coefficients.iter_mut().zip(&earlier.coefficients);
        for (entry, other) in values.chain(coefficients) {
            *entry = (*entry + negated * other) % PRIME;
        }
    }

    fn scale(&mut self, factor: u64) {
        for entry in self.values.iter_mut().chain(&mut self.coefficients) {
            *entry = *entry * factor % PRIME;
        }
    }
}

/// `1 / n`, which by Fermat's little theorem is `n` to the power of `PRIME - 2`.
fn inverse(n: u64) -> u64 {
    let mut result = 1;
    let mut square = n;
    let mut exponent = PRIME - 2;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = result * square % PRIME;
        }
        square = square * square % PRIME;
        exponent /= 2;
    }
    result
}

/// The least multiple of a combination in which all coefficients are small integers. The `residues` stand for fractions,
/// so this clears their denominators: `s - i²/2 - i/2` becomes `2s - i² - i`.
fn with_whole_coefficients<'m>(
    monomials: impl Iterator<Item = &'m Factors>,
    residues: &[u64],
    columns: &[Column],
) -> Option<Polynomial> {
    let all_are_small =
        |scale: u64| residues.iter().all(|residue| signed(residue * scale).abs() < COEFFICIENT_LIMIT);
    let scale = (1..=LARGEST_DENOMINATOR).find(|&scale| all_are_small(scale))?;

    let mut sum = Polynomial::default();
    for (monomial, residue) in monomials.zip(residues) {
        let factors = monomial.iter().map(|&factor| columns[factor].term).collect();
        sum = sum.add_multiple(signed(residue * scale), &Polynomial::term(factors, 1))?;
    }
    Some(sum)
}

/// The integer nearest to 0 that has the same residue as `n`.
fn signed(n: u64) -> i64 {
    let residue = (n % PRIME) as i64;
    if residue > PRIME as i64 / 2 { residue - PRIME as i64 } else { residue }
}
