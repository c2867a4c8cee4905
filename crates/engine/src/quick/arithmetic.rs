//! Arithmetic on words, each of which is twice its integer.
//!
//! A function gives None where the quick loop must stop: on overflow, and for a division that has a negative operand,
//! since the settings decide how that rounds.

use super::shortcut::Fork;
use crate::registers::Word;

#[inline(always)]
pub(super) fn add(a: Word, b: Word) -> Option<Word> {
    a.checked_add(b)
}

#[inline(always)]
pub(super) fn subtract(a: Word, b: Word) -> Option<Word> {
    a.checked_sub(b)
}

/// Subtraction that stops at 0.
#[inline(always)]
pub(super) fn monus(a: Word, b: Word) -> Option<Word> {
    Some(a.checked_sub(b)?.max(0))
}

/// `2m × n` is the word of `m × n`, so one of the words is halved.
#[inline(always)]
pub(super) fn multiply(a: Word, b: Word) -> Option<Word> {
    a.checked_mul(b >> 1)
}

/// The operands of a division in which every way of rounding agrees. Unsigned division is also the faster.
#[inline(always)]
fn unsigned(a: Word, b: Word) -> Option<(u64, u64)> {
    if a >= 0 && b > 0 { Some((a as u64, b as u64)) } else { None }
}

/// `2m / 2n` is `m / n`, which must be doubled again.
#[inline(always)]
pub(super) fn divide(a: Word, b: Word) -> Option<Word> {
    let (a, b) = unsigned(a, b)?;
    Some((a / b * 2) as Word)
}

/// `2m % 2n` is already the word of `m % n`.
#[inline(always)]
pub(super) fn remainder(a: Word, b: Word) -> Option<Word> {
    let (a, b) = unsigned(a, b)?;
    Some((a % b) as Word)
}

/// `a / b * b`
#[inline(always)]
pub(super) fn round_down(a: Word, b: Word) -> Option<Word> {
    Some(a - remainder(a, b)?)
}

/// `a / 2ᵉ`, for this exponent. The bit that is shifted into the lowest place is cleared, to leave an even word.
#[inline(always)]
pub(super) fn shift(a: Word, exponent: u8) -> Option<Word> {
    if a >= 0 { Some((a >> exponent) & !1) } else { None }
}

/// [`remainder`] by a power of 2.
#[inline(always)]
pub(super) fn mask(a: Word, power_of_two: Word) -> Option<Word> {
    if a >= 0 { Some(a & power_of_two.wrapping_sub(1)) } else { None }
}

/// [`round_down`] by a power of 2.
#[inline(always)]
pub(super) fn trim(a: Word, power_of_two: Word) -> Option<Word> {
    Some(a - mask(a, power_of_two)?)
}

/// `<`, or `≤` if the fork has slack: between even words, `a ≤ b` is `a < b + 1`.
#[inline(always)]
pub(super) fn less(fork: &Fork, a: Word, b: Word) -> bool {
    a < b | Word::from(fork.slack)
}

#[inline(always)]
pub(super) fn unequal(_: &Fork, a: Word, b: Word) -> bool {
    a != b
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_compute_as_their_integers_do() {
        for m in 0..20 {
            for n in 1..6 {
                assert_eq!(monus(2 * m, 2 * n), Some(2 * (m - n).max(0)));
                assert_eq!(multiply(2 * m, 2 * n), Some(2 * (m * n)));
                assert_eq!(divide(2 * m, 2 * n), Some(2 * (m / n)));
                assert_eq!(round_down(2 * m, 2 * n), Some(2 * (m / n * n)));
            }
            assert_eq!(shift(2 * m, 2), Some(2 * (m / 4)));
            assert_eq!(trim(2 * m, 2 * 4), Some(2 * (m / 4 * 4)));
        }
    }

    #[test]
    fn overflow_and_doubtful_divisions_are_left_to_the_general_loop() {
        assert_eq!(add(Word::MAX - 1, 2), None);
        assert_eq!([divide(-2, 4), divide(2, -4), divide(2, 0), shift(-2, 1), mask(-2, 4)], [None; 5]);
    }
}
