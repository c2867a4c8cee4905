//! How values are held: a word for each register, and beside it any value that does not fit one.

use whilst_core::{Int, Value};

use crate::code::Register;

/// An even word is twice an integer, so adding and comparing need no conversion. The odd ones follow.
pub(crate) type Word = i64;

pub(crate) const FALSE: Word = 1;
pub(crate) const TRUE: Word = 3;
pub(crate) const UNSET: Word = 5;
/// The value is in [`Registers::wide`].
pub(crate) const WIDE: Word = 7;

/// One word for every [`Register`] that there can be, so that no index needs checking.
pub(crate) type Words = [Word; 1 << Register::BITS];

fn truth(holds: bool) -> Word {
    if holds { TRUE } else { FALSE }
}

pub(crate) fn word_of(value: &Value) -> Word {
    let small = value.as_int().and_then(Int::to_i64).and_then(|number| number.checked_mul(2));
    small.or(value.as_bool().map(truth)).unwrap_or(WIDE)
}

pub(crate) struct Registers<'w> {
    pub(crate) words: &'w mut Words,
    wide: Vec<Value>,
}

impl<'w> Registers<'w> {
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

    pub(crate) fn read(&self, register: Register) -> Value {
        self.get(register).unwrap_or(Value::ZERO)
    }

    pub(crate) fn set(&mut self, register: Register, value: Value) {
        (self.words[register as usize], self.wide[register as usize]) = (word_of(&value), value);
    }

    /// As [`Registers::read`], for a register that is about to be set: a large integer is then not shared.
    pub(crate) fn take(&mut self, register: Register) -> Value {
        match self.word(register) {
            WIDE => std::mem::replace(&mut self.wide[register as usize], Value::ZERO),
            _ => self.read(register),
        }
    }
}
