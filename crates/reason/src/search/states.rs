//! The small states that a search tries. They are the same each time, so an answer can be reproduced.
//!
//! First comes a grid: every combination of the first few values. With `x` and `y` it begins `0 0`, `1 0`, `-1 0`,
//! `2 0`. The more variables there are, the fewer values it has. Then come random states over all the values.

use std::collections::BTreeSet;

use fastrand::Rng;
use whilst_core::{Bindings, INPUT, Input, Int, Numbers, Program, Settings, Value};

/// The most states that the grid has, and the number of random states.
pub(super) const STATES: usize = 256;

/// Every number up to this, and its negation, is tried.
pub(crate) const LARGEST_SMALL_NUMBER: i64 = 12;

/// For how many of the programs' numerals the numbers beside them are tried.
const MOST_NUMERALS: usize = 20;

/// How many numbers the input has, from one state to the next. Most programs read one or two.
const INPUT_LENGTHS: [usize; 6] = [1, 2, 0, 3, 4, 12];

/// The first inputs are made of so many numbers: 0 and 1. After every few states, one more comes into use.
const FIRST_INPUT_NUMBERS: usize = 2;
const STATES_PER_INPUT_NUMBER: usize = 4;

/// 0, 1, -1, 2, -2, …, and then each numeral of the `programs` with its two neighbours.
pub(super) fn numbers_to_try(programs: &[&dyn Program], settings: &Settings) -> Vec<Value> {
    let mut numbers = vec![Int::ZERO];
    for n in 1..=LARGEST_SMALL_NUMBER {
        numbers.push(Int::from(n));
        numbers.push(Int::from(-n));
    }
    for numeral in programs.iter().flat_map(|&program| numerals(program)).take(MOST_NUMERALS) {
        for offset in [-1, 0, 1] {
            let near = &numeral + &Int::from(offset);
            if !numbers.contains(&near) {
                numbers.push(near);
            }
        }
    }
    if settings.numbers != Numbers::Integers {
        numbers.retain(|n| !n.is_negative());
    }
    numbers.into_iter().map(Value::Int).collect()
}

fn numerals(program: &dyn Program) -> BTreeSet<Int> {
    let Some(tree) = program.tree() else { return BTreeSet::new() };
    tree.nodes().filter_map(|node| Int::parse(node.text())).collect()
}

/// The states of the grid, and then the random ones.
pub(super) struct States<'a> {
    names: &'a BTreeSet<String>,
    /// What a variable may hold. None is no value at all.
    values: &'a [Option<Value>],
    /// How many of the values the grid uses.
    grid_width: usize,
    /// How many states it has.
    grid_size: usize,
    random: Rng,
    /// How many states have been made.
    count: usize,
}

impl<'a> States<'a> {
    pub(super) fn new(names: &'a BTreeSet<String>, values: &'a [Option<Value>]) -> Self {
        let mut grid_width = 1;
        let mut grid_size = 1;
        for width in 1..=values.len() {
            if let Some(size) = width.checked_pow(names.len() as u32)
                && size <= STATES
            {
                grid_width = width;
                grid_size = size;
            }
        }
        States { names, values, grid_width, grid_size, random: Rng::with_seed(0), count: 0 }
    }

    /// For each variable, the position of its value in the next state.
    fn next_positions(&mut self) -> Vec<usize> {
        let mut positions = Vec::with_capacity(self.names.len());
        // In the grid, the positions are the digits of the state's number in base `grid_width`.
        let mut digits = self.count;
        for _ in self.names {
            if self.count < self.grid_size {
                positions.push(digits % self.grid_width);
                digits /= self.grid_width;
            } else {
                positions.push(self.random.u32(..self.values.len() as u32) as usize);
            }
        }
        positions
    }

    /// The input for the next state.
    fn next_input(&self) -> Input {
        let in_use = FIRST_INPUT_NUMBERS + self.count / STATES_PER_INPUT_NUMBER;
        let numbers: Vec<&Int> =
            self.values.iter().flatten().filter_map(Value::as_int).take(in_use).collect();

        let mut random = Rng::with_seed(self.count as u64);
        let mut words = Vec::new();
        for _ in 0..INPUT_LENGTHS[self.count % INPUT_LENGTHS.len()] {
            if let Some(number) = numbers.get(random.u32(..numbers.len().max(1) as u32) as usize) {
                words.push(number.to_string());
            }
        }
        Input::new(&words.join(" "))
    }
}

impl Iterator for States<'_> {
    type Item = Bindings;

    fn next(&mut self) -> Option<Bindings> {
        if self.count == self.grid_size + STATES {
            return None;
        }
        let mut state = Bindings::new();
        for (name, position) in self.names.iter().zip(self.next_positions()) {
            if let Some(value) = &self.values[position] {
                state.insert(name.clone(), value.clone());
            }
        }
        if self.names.contains(INPUT) {
            state.insert(INPUT.to_owned(), Value::Input(self.next_input()));
        }
        self.count += 1;
        Some(state)
    }
}
