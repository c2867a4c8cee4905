//! The loop in which the time goes. It knows only small integers, and stops at anything else.
//!
//! Each instruction has a [`Shortcut`] for its usual case. Where that does not apply, it changes nothing and leaves the
//! loop, and the general interpreter does the instruction in full.

mod arithmetic;
mod integer_loops;
mod select;
mod shortcut;

use std::hint::cold_path;

use crate::code::{Address, Register};
use crate::divergence::Guard;
use crate::registers::{FALSE, TRUE, UNSET, WIDE, Word, Words, is_integer};
use crate::stack::Stack;
use arithmetic::*;
pub(crate) use integer_loops::IntegerLoops;
pub(crate) use select::{Choices, shortcuts};
pub(crate) use shortcut::Shortcut;

/// How long loops may run before the fuel, the clock or a possible repeat needs a look.
pub(crate) struct Allowance {
    /// How many iterations are left.
    pub(crate) iterations: u64,
    guard: Guard,
    /// The last `Iterate` that was passed, or an address that no instruction has.
    pub(crate) last_loop: Address,
}

impl Allowance {
    pub(crate) fn new(iterations: u64, guard: Option<Guard>) -> Allowance {
        match guard {
            Some(guard) => Allowance { iterations, guard, last_loop: Address::MAX },
            // Then any iteration may be a repeat.
            None => Allowance { iterations: 0, guard: Guard::default(), last_loop: Address::MAX },
        }
    }
}

/// Runs from `start`, and gives the address of an instruction that it cannot do.
/// Without `CHECKED`, it trusts that every register that it reads holds an integer.
#[inline(never)]
pub(crate) fn run<const CHECKED: bool>(
    shortcuts: &[Shortcut],
    start: Address,
    words: &mut Words,
    stack: &mut Stack,
    allowance: &mut Allowance,
) -> Address {
    // These are copied, so that they stay in the processor's registers.
    let Allowance { mut iterations, guard, mut last_loop } = *allowance;
    let mut at = start as usize;

    // The steps below are macros and not functions, since each of them may leave the loop.
    macro_rules! stop {
        () => {{
            cold_path();
            break;
        }};
    }
    macro_rules! or_stop {
        ($option:expr) => {
            match $option {
                Some(value) => value,
                None => stop!(),
            }
        };
    }
    // `to := left op right`
    macro_rules! compute {
        ($triple:expr, $operation:expr) => {{
            let operands = integers::<CHECKED>(words, $triple.left, $triple.right);
            words[$triple.to as usize] = or_stop!(operands.and_then(|(a, b)| $operation(a, b)));
        }};
    }
    // The same as a whole instruction.
    macro_rules! step {
        ($triple:expr, $operation:expr) => {{
            compute!($triple, $operation);
            at += 1;
        }};
    }
    // Passes the `Iterate` that is at `at`.
    macro_rules! iterate {
        () => {{
            if iterations == 0 || words[guard.register as usize] == guard.kept {
                stop!();
            }
            iterations -= 1;
            last_loop = at as Address;
            at += 1;
        }};
    }
    // Takes one way of a fork. If the test `holds`, it may `then` do more.
    macro_rules! branch {
        ($fork:expr, $holds:expr $(, $then:expr)?) => {{
            let Some((a, b)) = integers::<CHECKED>(words, $fork.left, $fork.right) else {
                at = $fork.origin as usize;
                stop!();
            };
            if $holds($fork, a, b) {
                at = $fork.yes as usize;
                $($then;)?
            } else {
                // This also keeps it a jump: a conditional move would make all that follows wait for it.
                cold_path();
                at = $fork.no as usize;
            }
        }};
    }
    // Computes, and then branches.
    macro_rules! both {
        ($triple:expr, $operation:expr; $($branch:expr),+) => {{
            compute!($triple, $operation);
            branch!($($branch),+);
        }};
    }

    loop {
        match or_stop!(shortcuts.get(at)) {
            Shortcut::Copy { to, from } => {
                let word = words[*from as usize];
                if CHECKED && matches!(word, UNSET | WIDE) {
                    stop!();
                }
                words[*to as usize] = word;
                at += 1;
            }
            Shortcut::Add(triple) => step!(triple, add),
            Shortcut::Subtract(triple) => step!(triple, subtract),
            Shortcut::Monus(triple) => step!(triple, monus),
            Shortcut::Multiply(triple) => step!(triple, multiply),
            Shortcut::Divide(triple) => step!(triple, divide),
            Shortcut::Remainder(triple) => step!(triple, remainder),
            Shortcut::Shift(triple, exponent) => step!(triple, |a, _| shift(a, *exponent)),
            Shortcut::Mask(triple) => step!(triple, mask),
            Shortcut::Clear(register) => {
                words[*register as usize] = UNSET;
                at += 1;
            }
            Shortcut::Declare { variable, from } => {
                or_stop!(declare(words, stack, *variable, *from));
                at += 1;
            }
            Shortcut::Release => {
                let (variable, word) = or_stop!(stack.hidden.pop_if(|(_, word)| *word != WIDE));
                words[variable as usize] = word;
                at += 1;
            }
            Shortcut::Call { entry, is_tail } => {
                iterate!();
                or_stop!(call(stack, at as Address, *is_tail));
                at = *entry as usize;
            }
            Shortcut::Return => at = or_stop!(stack.pop_frame()) as usize + 1,
            Shortcut::Require(register) => {
                if words[*register as usize] == UNSET {
                    stop!();
                }
                at += 1;
            }
            Shortcut::Jump(target) => at = *target as usize,
            Shortcut::Test { register, yes, no } => match words[*register as usize] {
                TRUE => at = *yes as usize,
                FALSE => at = *no as usize,
                _ => break,
            },
            Shortcut::Iterate => iterate!(),
            Shortcut::IfLess(fork) => branch!(fork, less),
            Shortcut::IfUnequal(fork) => branch!(fork, unequal),
            Shortcut::WhileLess(fork) => branch!(fork, less, iterate!()),
            Shortcut::WhileUnequal(fork) => branch!(fork, unequal, iterate!()),
            Shortcut::AddIfLess(triple, fork) => both!(triple, add; fork, less),
            Shortcut::AddWhileLess(triple, fork) => both!(triple, add; fork, less, iterate!()),
            Shortcut::AddWhileUnequal(triple, fork) => {
                both!(triple, add; fork, unequal, iterate!())
            }
            Shortcut::SubtractWhileLess(triple, fork) => {
                both!(triple, subtract; fork, less, iterate!())
            }
            Shortcut::SubtractWhileUnequal(triple, fork) => {
                both!(triple, subtract; fork, unequal, iterate!())
            }
            Shortcut::MultiplyIfLess(triple, fork) => both!(triple, multiply; fork, less),
            Shortcut::MultiplyWhileLess(triple, fork) => both!(triple, multiply; fork, less, iterate!()),
            Shortcut::MaskIfUnequal(triple, fork) => both!(triple, mask; fork, unequal),
            Shortcut::RemainderIfUnequal(triple, fork) => both!(triple, remainder; fork, unequal),
            Shortcut::RemainderWhileUnequal(triple, fork) => {
                both!(triple, remainder; fork, unequal, iterate!())
            }
            Shortcut::RoundIfLess(triple, fork) => both!(triple, round_down; fork, less),
            Shortcut::RoundWhileLess(triple, fork) => both!(triple, round_down; fork, less, iterate!()),
            Shortcut::TrimIfLess(triple, fork) => both!(triple, trim; fork, less),
            Shortcut::None => break,
        }
    }

    allowance.iterations = iterations;
    allowance.last_loop = last_loop;
    at as Address
}

/// The words of two registers, if both are integers.
#[inline(always)]
fn integers<const CHECKED: bool>(words: &Words, left: Register, right: Register) -> Option<(Word, Word)> {
    let a = words[left as usize];
    let b = words[right as usize];
    // The lowest bit of `a | b` tests both at once.
    if !CHECKED || is_integer(a | b) { Some((a, b)) } else { None }
}

// Neither of the next two lets a vector grow, since a call of the allocator would slow the whole loop.

#[inline(always)]
fn declare(words: &mut Words, stack: &mut Stack, variable: Register, from: Register) -> Option<()> {
    let old = words[variable as usize];
    let new = words[from as usize];
    if old == WIDE || !is_integer(new) || stack.hidden.len() == stack.hidden.capacity() {
        return None;
    }
    stack.hidden.push((variable, old));
    words[variable as usize] = new;
    Some(())
}

#[inline(always)]
fn call(stack: &mut Stack, at: Address, is_tail: bool) -> Option<()> {
    if stack.depth >= stack.deepest_allowed || stack.frames.len() == stack.frames.capacity() {
        return None;
    }
    stack.enter(at, is_tail);
    Some(())
}
