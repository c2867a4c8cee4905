//! Unbounded integers that stay in a machine word while they fit.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use crate::Division;

/// An unbounded integer. Cloning takes constant time.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a number that fits `Small`, so derived equality is numeric equality.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Arc<IBig>),
}

impl Int {
    /// Zero.
    pub const ZERO: Int = Int(Repr::Small(0));

    /// Reads decimal digits after an optional sign.
    pub fn parse(text: &str) -> Option<Int> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        match text.parse::<i64>() {
            Ok(small) => Some(Int::from(small)),
            Err(_) => text.parse().ok().map(Int::narrow),
        }
    }

    /// The number as a machine integer, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(small) => Some(small),
            Repr::Big(_) => None,
        }
    }

    /// Whether the number is below zero.
    pub fn is_negative(&self) -> bool {
        *self < Int::ZERO
    }

    /// How many bits the magnitude takes.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(small) => u64::from(u64::BITS - small.unsigned_abs().leading_zeros()),
            Repr::Big(big) => {
                let (_, words) = big.as_sign_words();
                let unused = words.last().map_or(0, |word| word.leading_zeros());
                8 * size_of_val(words) as u64 - u64::from(unused)
            }
        }
    }

    /// Quotient and remainder, so that `self = quotient * divisor + remainder`. None for a zero divisor.
    pub fn div_rem(&self, divisor: &Int, rounding: Division) -> Option<(Int, Int)> {
        if *divisor == Int::ZERO {
            return None;
        }
        let (quotient, remainder) = self.div_rem_truncated(divisor);

        // -7 / 2 truncates to -3 with the remainder -1. Its floor is -4, with the remainder 1.
        let was_rounded_up = remainder != Int::ZERO && remainder.is_negative() != divisor.is_negative();
        if rounding == Division::Floor && was_rounded_up {
            return Some((&quotient - &Int::from(1), &remainder + divisor));
        }
        Some((quotient, remainder))
    }

    #[inline]
    fn div_rem_truncated(&self, divisor: &Int) -> (Int, Int) {
        if let (Some(a), Some(b)) = (self.to_i64(), divisor.to_i64())
            && let Some(quotient) = a.checked_div(b)
        {
            return (Int::from(quotient), Int::from(a % b));
        }
        let (quotient, remainder) = self.widened(divisor, |a, b| a.div_rem(b));
        (Int::narrow(quotient), Int::narrow(remainder))
    }

    /// The number in a machine word, if it fits one.
    fn narrow(big: IBig) -> Int {
        match i64::try_from(&big) {
            Ok(small) => Int::from(small),
            Err(_) => Int(Repr::Big(Arc::new(big))),
        }
    }

    /// Does an `operation` on the two as big numbers.
    #[cold]
    fn widened<T>(&self, other: &Int, operation: impl FnOnce(&IBig, &IBig) -> T) -> T {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => operation(&IBig::from(*a), &IBig::from(*b)),
            (Repr::Small(a), Repr::Big(b)) => operation(&IBig::from(*a), b),
            (Repr::Big(a), Repr::Small(b)) => operation(a, &IBig::from(*b)),
            (Repr::Big(a), Repr::Big(b)) => operation(a, b),
        }
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(small: i64) -> Int {
        Int(Repr::Small(small))
    }
}

/// Defines an operator and its updating form, such as `+` and `+=`. Both use machine words until those overflow.
macro_rules! widening_operator {
    ($operator:ident, $method:ident, $checked:ident, $updating:ident, $update:ident) => {
        impl $operator for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| a.$checked(b)) {
                    Some(small) => Int::from(small),
                    None => Int::narrow(self.widened(other, |a, b| a.$method(b))),
                }
            }
        }

        impl $updating<&Int> for Int {
            fn $update(&mut self, other: &Int) {
                // A big number that nothing else refers to can be changed where it is.
                let unshared = if let Repr::Big(big) = &mut self.0 { Arc::get_mut(big) } else { None };
                let Some(big) = unshared else {
                    *self = (&*self).$method(other);
                    return;
                };
                match &other.0 {
                    Repr::Small(small) => big.$update(IBig::from(*small)),
                    Repr::Big(other) => big.$update(&**other),
                }
                if let Ok(small) = i64::try_from(&*big) {
                    *self = Int::from(small);
                }
            }
        }
    };
}

widening_operator!(Add, add, checked_add, AddAssign, add_assign);
widening_operator!(Sub, sub, checked_sub, SubAssign, sub_assign);
widening_operator!(Mul, mul, checked_mul, MulAssign, mul_assign);

impl Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.widened(other, Ord::cmp),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(small) => small.fmt(out),
            Repr::Big(big) => big.fmt(out),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EDGES: [i128; 13] = {
        let max = i64::MAX as i128;
        [-max - 2, -max - 1, -max, -(1 << 32), -7, -1, 0, 1, 3, 1 << 32, max - 1, max, max + 1]
    };

    fn int(number: i128) -> Int {
        Int::parse(&number.to_string()).unwrap()
    }

    #[test]
    fn arithmetic_matches_i128_around_the_word_boundary() {
        for a in EDGES {
            assert_eq!(-&int(a), int(-a));
            assert_eq!(int(a).bits(), u64::from(128 - a.unsigned_abs().leading_zeros()));
            for b in EDGES {
                assert_eq!(&int(a) + &int(b), int(a + b));
                assert_eq!(&int(a) - &int(b), int(a - b));
                assert_eq!(&int(a) * &int(b), int(a * b));
                assert_eq!(int(a).cmp(&int(b)), a.cmp(&b));
            }
        }
    }

    #[test]
    fn division_rounds_as_asked() {
        for a in EDGES {
            assert_eq!(int(a).div_rem(&Int::ZERO, Division::Floor), None);
            for b in EDGES.into_iter().filter(|&b| b != 0) {
                assert_eq!(int(a).div_rem(&int(b), Division::Truncate), Some((int(a / b), int(a % b))));
                let floor = if b > 0 { a.div_euclid(b) } else { (-a).div_euclid(-b) };
                assert_eq!(int(a).div_rem(&int(b), Division::Floor), Some((int(floor), int(a - floor * b))));
            }
        }
    }

    #[test]
    fn only_decimal_digits_parse() {
        assert_eq!(Int::parse("-009"), Some(Int::from(-9)));
        for text in ["", "-", "1_000", "0x10", "1.0", "--1", " 1"] {
            assert_eq!(Int::parse(text), None, "{text:?}");
        }
    }
}
