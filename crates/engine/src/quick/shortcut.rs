//! The instructions of the quick loop.
//!
//! Most of the cost of an instruction is in getting to it, so the commonest pairs are done as one. A name lists what is
//! done: `AddWhileLess` adds, tests `<`, and starts the next iteration if that holds. That is how most loops end.

use crate::code::{Address, Register};

/// `to := left op right`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Triple {
    pub(super) to: Register,
    pub(super) left: Register,
    pub(super) right: Register,
}

/// A comparison and where it leads. Whether it asks `left < right` or `left ≠ right` is the shortcut's to say.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fork {
    pub(super) left: Register,
    pub(super) right: Register,
    /// 1 makes `<` into `≤`, since integers are even words.
    pub(super) slack: u8,
    /// Where to go on if it holds, and where if not.
    pub(super) yes: Address,
    pub(super) no: Address,
    /// The instruction that compares, to fall back on.
    pub(super) origin: Address,
}

impl Fork {
    /// The same choice by the opposite test: `b ≤ a` for `a < b`, and `b < a` for `a ≤ b`, with the two ways swapped.
    pub(super) fn opposite(self) -> Fork {
        let Fork { left, right, slack, yes, no, origin } = self;
        Fork { left: right, right: left, slack: 1 - slack, yes: no, no: yes, origin }
    }
}

/// The usual case of the instruction at the same address, perhaps with those that follow it.
#[derive(Clone, Copy, Debug)]
// No shortcut then lies across two lines of the cache.
#[repr(align(32))]
pub(crate) enum Shortcut {
    Copy {
        to: Register,
        from: Register,
    },
    Add(Triple),
    Subtract(Triple),
    /// Subtraction that stops at 0.
    Monus(Triple),
    Multiply(Triple),
    Divide(Triple),
    Remainder(Triple),
    /// Division by 2 to this power.
    Shift(Triple, u8),
    /// The remainder of division by a power of 2.
    Mask(Triple),
    Clear(Register),
    Declare {
        variable: Register,
        from: Register,
    },
    Release,
    /// With the `Iterate` that comes before it.
    Call {
        entry: Address,
        is_tail: bool,
    },
    Return,
    Require(Register),
    Jump(Address),
    Test {
        register: Register,
        yes: Address,
        no: Address,
    },
    Iterate,
    IfLess(Fork),
    IfUnequal(Fork),
    /// A branch whose `yes` is an `Iterate`, with that.
    WhileLess(Fork),
    WhileUnequal(Fork),
    AddIfLess(Triple, Fork),
    AddWhileLess(Triple, Fork),
    AddWhileUnequal(Triple, Fork),
    SubtractWhileLess(Triple, Fork),
    SubtractWhileUnequal(Triple, Fork),
    MultiplyIfLess(Triple, Fork),
    MultiplyWhileLess(Triple, Fork),
    MaskIfUnequal(Triple, Fork),
    RemainderIfUnequal(Triple, Fork),
    RemainderWhileUnequal(Triple, Fork),
    /// `left / right * right`, which is how a language without `%` asks whether one divides the other.
    RoundIfLess(Triple, Fork),
    RoundWhileLess(Triple, Fork),
    /// The same, by a power of 2.
    TrimIfLess(Triple, Fork),
    /// The instruction has no usual case, so the loop always stops at it.
    None,
}
