//! Drawing the small phrases that stand in and around a course's own constructs.
//!
//! Rules go wrong at the edges. So the numbers are few and close together, which makes two of them often equal, and
//! some are 0 or negative. All phrases share three variables, so a body often changes what its loop has read.

use std::ops::RangeInclusive;

use fastrand::Rng;
use whilst_core::Tree;
use whilst_core::signature::Kind;

use crate::Exam;
use crate::phrase::{binary, number};

/// The variables that a program works on.
pub(super) const DATA: [char; 3] = ['x', 'y', 'z'];

const VALUES: RangeInclusive<i64> = -2..=5;
const NUMERALS: RangeInclusive<i64> = 0..=4;

/// What an assignment adds or subtracts, and what it multiplies by.
const AMOUNTS: RangeInclusive<i64> = 1..=3;
const FACTOR: i64 = 2;

/// The source of every choice. It draws only `u32`s, so that a seed gives the same programs on every processor.
pub(super) struct Operands<'a> {
    pub(super) exam: &'a Exam,
    random: Rng,
}

impl<'a> Operands<'a> {
    pub(super) fn new(exam: &'a Exam, seed: u64) -> Operands<'a> {
        Operands { exam, random: Rng::with_seed(seed) }
    }

    /// One of the numbers from 0 up to, but without, `count`.
    pub(super) fn below(&mut self, count: usize) -> usize {
        self.random.u32(..count.max(1) as u32) as usize
    }

    pub(super) fn chance(&mut self, one_in: usize) -> bool {
        self.below(one_in) == 0
    }

    pub(super) fn one_of<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.below(choices.len())).cloned()
    }

    /// One of those `kinds` that the language has, and the assignment allows.
    pub(super) fn pick(&mut self, kinds: &[Kind]) -> Option<Kind> {
        let allowed: Vec<Kind> = kinds.iter().copied().filter(|&kind| self.exam.has(kind)).collect();
        self.one_of(&allowed)
    }

    pub(super) fn within(&mut self, range: RangeInclusive<i64>) -> i64 {
        let least = *range.start();
        least + self.below(range.count()) as i64
    }

    pub(super) fn letter(&mut self) -> char {
        DATA[self.below(DATA.len())]
    }

    pub(super) fn variable(&mut self) -> Tree {
        let letter = self.letter();
        self.exam.variable(letter)
    }

    pub(super) fn numeral(&mut self) -> Tree {
        number(self.within(NUMERALS))
    }

    /// A number that may be negative. It is then `0 - 2`, since negative numerals are a topic of their own.
    pub(super) fn constant(&mut self) -> Tree {
        let value = self.within(VALUES);
        if value < 0 && self.exam.has(Kind::Subtract) {
            binary(Kind::Subtract, number(0), number(-value))
        } else {
            number(value.abs())
        }
    }

    /// `x := x + 1`, `x := x * 2` or `x := x + y`. The store shows how often, and in which order, these have run.
    pub(super) fn update(&mut self) -> Tree {
        let letter = self.letter();
        let value = match self.pick(&[Kind::Add, Kind::Add, Kind::Subtract, Kind::Multiply]) {
            Some(Kind::Multiply) => binary(Kind::Multiply, self.exam.variable(letter), number(FACTOR)),
            Some(operator) => {
                let amount = if self.chance(2) { self.variable() } else { number(self.within(AMOUNTS)) };
                binary(operator, self.exam.variable(letter), amount)
            }
            None => self.numeral(),
        };
        self.exam.assign(letter, value)
    }
}
