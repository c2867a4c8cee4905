//! How values are held: a machine word for each register, and beside it any value that does not fit one.
//!
//! The integer `n` is the word `2n`. So adding, subtracting and comparing work on words as they are, and one test
//! of the lowest bit tells an integer from anything else.

use whilst_core::Value;

use crate::code::Register;

/// An even word is twice an integer. An odd one is one of the four below.
pub(crate) type Word = i64;

pub(crate) const FALSE: Word = 1;
pub(crate) const TRUE: Word = 3;
/// The register has no value.
pub(crate) const UNSET: Word = 5;
/// The value is in [`Registers::wide`].
pub(crate) const WIDE: Word = 7;

pub(crate) const MOST_REGISTERS: usize = 1 << Register::BITS;

/// One word for every [`Register`] that there can be, so that no index needs checking.
pub(crate) type Words = [Word; MOST_REGISTERS];

#[inline(always)]
pub(crate) fn is_integer(word: Word) -> bool {
    word & 1 == 0
}

pub(crate) fn word_of(value: &Value) -> Word {
    match value {
        Value::Bool(true) => TRUE,
        Value::Bool(false) => FALSE,
        Value::Int(number) => number.to_i64().and_then(|small| small.checked_mul(2)).unwrap_or(WIDE),
        _ => WIDE,
    }
}

pub(crate) struct Registers<'w> {
    pub(crate) words: &'w mut Words,
    /// The value of each register whose word is [`WIDE`].
    wide: Vec<Value>,
}

impl<'w> Registers<'w> {
    /// The first `count` registers, all without a value.
    pub(crate) fn new(words: &'w mut Words, count: usize) -> Self {
        words[..count].fill(UNSET);
        Registers { words, wide: vec![Value::ZERO; count] }
    }

    pub(crate) fn word(&self, register: Register) -> Word {
        self.words[register as usize]
    }

    pub(crate) fn get(&self, register: Register) -> Option<Value> {
        match self.word(register) {
            UNSET => None,
            WIDE => Some(self.wide[register as usize].clone()),
            word @ (FALSE | TRUE) => Some(Value::Bool(word == TRUE)),
            word => Some(Value::from(word >> 1)),
        }
    }

    /// The value of a register, or 0 if it has none.
    pub(crate) fn read(&self, register: Register) -> Value {
        self.get(register).unwrap_or(Value::ZERO)
    }

    pub(crate) fn set(&mut self, register: Register, value: Value) {
        self.words[register as usize] = word_of(&value);
        self.wide[register as usize] = value;
    }

    /// Leaves a register without a value.
    pub(crate) fn clear(&mut self, register: Register) {
        self.words[register as usize] = UNSET;
    }

    /// As [`Registers::read`], for a register that is about to be set: a large integer is then not shared,
    /// and can be changed in place.
    pub(crate) fn take(&mut self, register: Register) -> Value {
        match self.word(register) {
            WIDE => std::mem::replace(&mut self.wide[register as usize], Value::ZERO),
            _ => self.read(register),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_integer_has_a_word_of_its_own_while_its_double_fits() {
        assert_eq!(word_of(&Value::from(-3)), -6);
        assert_eq!(word_of(&Value::from(i64::MAX / 2)), i64::MAX - 1);
        assert_eq!(word_of(&Value::from(i64::MAX / 2 + 1)), WIDE);
    }

    #[test]
    fn a_register_gives_back_what_it_was_set_to() {
        let mut words = vec![0; MOST_REGISTERS];
        let mut registers = Registers::new(words.first_chunk_mut().unwrap(), 1);
        assert_eq!(registers.get(0), None);
        for value in [Value::from(-3), Value::from(i64::MIN), Value::Bool(true), Value::Bool(false)] {
            registers.set(0, value.clone());
            assert_eq!(registers.get(0), Some(value));
        }
    }
}
