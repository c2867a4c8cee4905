//! Proving that a run never ends, by seeing a configuration repeat.
//!
//! As in `RepeatDetector`, the configuration of iteration 1, 2, 4, 8, … is kept, and each later one is compared with
//! it (Brent's method). Comparing all registers every time would be slow. But nearly every loop has a counter, and
//! while that differs from its kept value there is no repeat. So the quick loop looks at that one register.

use whilst_core::Value;

use crate::code::{Address, Code, Register, Role};
use crate::registers::{Registers, UNSET, WIDE, Word, word_of};
use crate::stack::Stack;

/// What is about to start. A procedure may begin with a loop, at the same address.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    Iteration(Address),
    Procedure(Address),
}

/// There is no repeat for as long as `register` does not hold the `kept` word.
#[derive(Clone, Copy, Default)]
pub(crate) struct Guard {
    pub(crate) register: Register,
    pub(crate) kept: Word,
}

struct Configuration {
    start: Start,
    /// What each register of [`Detector::state`] holds.
    values: Vec<Option<Value>>,
    stack: Stack,
}

impl Configuration {
    fn word(&self, index: usize) -> Word {
        self.values[index].as_ref().map_or(UNSET, word_of)
    }
}

pub(crate) struct Detector {
    /// The registers that are part of a configuration.
    state: Vec<Register>,
    kept: Option<Configuration>,
    /// The index in `state` at which the configurations last differed: nearly always a loop's counter.
    watched: usize,
}

impl Detector {
    pub(crate) fn new(code: &Code) -> Detector {
        let mut state = Vec::new();
        for (register, role) in code.registers() {
            if !matches!(role, Role::Constant(_) | Role::Scratch) {
                state.push(register);
            }
        }
        Detector { state, kept: None, watched: 0 }
    }

    /// Whether the configuration of the iteration numbered `fuel` is the one that was kept.
    pub(crate) fn repeats(
        &mut self,
        start: Start,
        registers: &Registers<'_>,
        stack: &Stack,
        fuel: u64,
    ) -> bool {
        if let Some(kept) = &self.kept {
            if let Some(index) = self.differing_word(kept, registers) {
                self.watched = index;
            } else if start == kept.start
                && stack.same_as(&kept.stack)
                && self.same_wide_values(kept, registers)
            {
                return true;
            }
        }

        if fuel.is_power_of_two() {
            let values = self.state.iter().map(|&register| registers.get(register)).collect();
            self.kept = Some(Configuration { start, values, stack: stack.clone() });
        }
        false
    }

    /// The index of a register whose word is not the kept one.
    fn differing_word(&self, kept: &Configuration, registers: &Registers<'_>) -> Option<usize> {
        // The watched register has just proved a poor guide, so it is tried last.
        let after_watched = (self.watched + 1).min(self.state.len());
        let mut order = (after_watched..self.state.len()).chain(0..after_watched);
        order.find(|&index| registers.word(self.state[index]) != kept.word(index))
    }

    /// All large integers have the same word, so they must be compared in full.
    fn same_wide_values(&self, kept: &Configuration, registers: &Registers<'_>) -> bool {
        let is_same =
            |index: usize| kept.word(index) != WIDE || registers.get(self.state[index]) == kept.values[index];
        (0..self.state.len()).all(is_same)
    }

    /// What the quick loop must watch. None if nothing is kept yet, or the program has no variables.
    pub(crate) fn guard(&self) -> Option<Guard> {
        let register = *self.state.get(self.watched)?;
        Some(Guard { register, kept: self.kept.as_ref()?.word(self.watched) })
    }

    /// How many iterations after the one numbered `fuel` come before the next that is kept.
    pub(crate) fn until_next_kept(fuel: u64) -> u64 {
        (fuel + 1).next_power_of_two() - fuel - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::registers::MOST_REGISTERS;

    /// The first iteration at which a repeat is seen, in a loop whose one register takes these values in turn.
    fn first_repeat(values: &[i64]) -> Option<u64> {
        let mut detector = Detector::new(&Code { roles: vec![Role::Waiting], ..Code::default() });
        let mut words = vec![0; MOST_REGISTERS];
        let mut registers = Registers::new(words.first_chunk_mut().unwrap(), 1);
        for (fuel, &value) in (1..).zip(values) {
            registers.set(0, Value::from(value));
            if detector.repeats(Start::Iteration(0), &registers, &Stack::default(), fuel) {
                return Some(fuel);
            }
        }
        None
    }

    #[test]
    fn a_cycle_is_seen_once_it_fits_between_two_powers_of_two() {
        assert_eq!(first_repeat(&[7, 7]), Some(2));
        assert_eq!(first_repeat(&[0, 1, 2, 0, 1, 2, 0, 1]), Some(7));
    }

    #[test]
    fn large_integers_are_compared_by_value() {
        assert_eq!(first_repeat(&[i64::MAX, i64::MAX - 1, i64::MAX - 2]), None);
        assert_eq!(first_repeat(&[i64::MAX, i64::MAX]), Some(2));
    }
}
