//! What calls and blocks put aside until they end.
//!
//! A variable keeps one register however often it is declared. A declaration hides what the register held,
//! and the end of the block brings that back. This is right under static scope too, because procedures
//! are not values: a body always means the latest run of each block around it.

use whilst_core::Value;

use crate::code::{Address, Register};
use crate::registers::{Registers, WIDE, Word};

/// A call that has not returned.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// Where the call was made.
    pub(crate) call: Address,
    /// The depth of the caller.
    depth: u32,
    /// How many words were hidden when it called.
    pub(crate) hidden: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Stack {
    pub(crate) frames: Vec<Frame>,
    /// For each declaration in force, its register and what that held before.
    pub(crate) hidden: Vec<(Register, Word)>,
    /// The values of the hidden words that are [`WIDE`].
    wide: Vec<Value>,
    /// How many calls are active. A tail call counts, though it needs no frame.
    pub(crate) depth: u32,
    pub(crate) deepest_allowed: u32,
}

impl Stack {
    pub(crate) fn new(call_depth: u64) -> Stack {
        Stack { deepest_allowed: u32::try_from(call_depth).unwrap_or(u32::MAX), ..Stack::default() }
    }

    /// Starts the call that is made at this address.
    #[inline(always)]
    pub(crate) fn enter(&mut self, call: Address, is_tail: bool) {
        if !is_tail {
            self.push_frame(call);
        }
        self.depth += 1;
    }

    #[inline(always)]
    pub(crate) fn push_frame(&mut self, call: Address) {
        self.frames.push(Frame { call, depth: self.depth, hidden: self.hidden.len() as u32 });
    }

    /// Ends the latest call, and tells where it was made.
    #[inline(always)]
    pub(crate) fn pop_frame(&mut self) -> Option<Address> {
        let frame = self.frames.pop()?;
        self.depth = frame.depth;
        Some(frame.call)
    }

    /// Starts a declaration, by putting aside what its register holds.
    pub(crate) fn hide(&mut self, register: Register, registers: &Registers<'_>) {
        let word = registers.word(register);
        self.hidden.push((register, word));
        if word == WIDE {
            self.wide.push(registers.read(register));
        }
    }

    /// Ends the latest declaration, and gives its register with the value that it had.
    pub(crate) fn reveal(&mut self, registers: &mut Registers<'_>) -> Option<(Register, Value)> {
        let (register, word) = self.hidden.pop()?;
        let ended = registers.take(register);
        registers.words[register as usize] = word;
        if word == WIDE {
            registers.set(register, self.wide.pop()?);
        }
        Some((register, ended))
    }

    /// Whether the same is left to do. The depth does not count, so that `proc p is call p` is seen to repeat.
    pub(crate) fn same_as(&self, other: &Stack) -> bool {
        if self.frames.len() != other.frames.len() || self.hidden.len() != other.hidden.len() {
            return false;
        }
        // The latest entries are the likeliest to differ, so they are compared first.
        self.frames.iter().zip(&other.frames).rev().all(|(ours, theirs)| ours.call == theirs.call)
            && self.hidden.iter().rev().eq(other.hidden.iter().rev())
            && self.wide == other.wide
    }
}
