//! The names, numbers and odds from which ordinary programs are drawn. Changing any of them changes stored marks.

use std::ops::RangeInclusive;

/// The variables that a program works on.
pub(super) const DATA: [char; 4] = ['a', 'b', 'c', 'd'];
/// The counter of a loop, that of a loop inside it or after it, and the variable that holds a bound.
pub(super) const COUNTER: char = 'i';
pub(super) const INNER_COUNTER: char = 'j';
pub(super) const BOUND: char = 'n';
/// The variables that are only assigned.
pub(super) const RESULTS: [char; 3] = ['x', 'y', 'z'];

// Numbers are small, so that a student can follow a run by hand.
pub(super) const FIRST_VALUES: RangeInclusive<i64> = 2..=12;
pub(super) const FACTORS: RangeInclusive<i64> = 2..=3;
pub(super) const NUMERALS: RangeInclusive<i64> = 1..=9;
pub(super) const DECREMENTS: RangeInclusive<i64> = 1..=2;

/// The lowest value of a counter.
pub(super) const LOWEST_COUNTS: RangeInclusive<i64> = 1..=3;
/// How far a bound lies from the last value of its counter.
pub(super) const SLACKS: RangeInclusive<i64> = 1..=2;
pub(super) const FEW_ROUNDS: RangeInclusive<i64> = 3..=6;
pub(super) const MANY_ROUNDS: RangeInclusive<i64> = 11..=20;
pub(super) const INNER_STRIDE: i64 = 3;

/// Mostly above 1, so that one slip at a boundary does not spoil every loop.
pub(super) const STRIDES: [i64; 6] = [1, 2, 2, 3, 3, 4];

/// How often each choice is made, in per cent. A fault that shows only under one costs in step with it.
pub(super) mod often {
    /// A loop with a choice also has a plain assignment.
    pub(crate) const THIRD_STATEMENT: u32 = 60;
    pub(crate) const MANY_ROUNDS: u32 = 45;
    pub(crate) const ELSE_SKIP: u32 = 30;
    pub(crate) const COUNTING_DOWN: u32 = 25;
    /// A loop runs until its counter equals the bound.
    pub(crate) const UNTIL_EQUAL: u32 = 12;
    pub(crate) const NUMERAL_AS_BOUND: u32 = 50;
    /// An operand of a connective is an equality.
    pub(crate) const EQUALITY_AS_OPERAND: u32 = 15;
    pub(crate) const VARIABLE_IN_TEST: u32 = 30;
    /// A test compares the counter with a number that it steps over, so that `<` and `<=` agree.
    pub(crate) const BETWEEN_VALUES: u32 = 65;
    pub(crate) const COMPOUND_CHANGE: u32 = 20;
    pub(crate) const SECOND_OPERATOR: u32 = 40;
    pub(crate) const NUMERAL_AS_OPERAND: u32 = 30;
    pub(crate) const COUNTER_ON_THE_LEFT: u32 = 50;
}
