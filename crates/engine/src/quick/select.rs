//! Choosing the shortcut for each instruction.
//!
//! Every address gets one, even if the shortcut before it covers it too, so any jump can still go there.

use whilst_core::{BinaryOp, Numbers};

use super::shortcut::{Fork, Shortcut, Triple};
use crate::code::{Address, Code, Instruction, Operation, Register, Role};

/// The ends of nested `if`s make chains of jumps. Following only so many keeps this linear.
const LONGEST_CHAIN: usize = 8;

/// What the quick loop does at choices. The general one must learn of the first, and need not hear of any other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choices {
    StopAtThem,
    PassOverThem,
}

/// The shortcut for each address.
pub(crate) fn shortcuts(code: &Code, numbers: Numbers, choices: Choices) -> Vec<Shortcut> {
    let selection = Selection { code, numbers, choices };
    (0..code.instructions.len() as Address).map(|at| selection.best(at)).collect()
}

struct Selection<'c> {
    code: &'c Code,
    numbers: Numbers,
    choices: Choices,
}

impl Selection<'_> {
    /// A shortcut that ends in a fork works at any address, so a jump to one can be that shortcut.
    fn best(&self, at: Address) -> Shortcut {
        let target = self.past_jumps(at);
        match *self.code.instruction(target) {
            Instruction::Branch { .. } => self.branch(target),
            Instruction::Compute { .. } => {
                self.rounding(target).or_else(|| self.fused(target)).unwrap_or_else(|| self.single(at))
            }
            Instruction::Return => Shortcut::Return,
            _ => self.single(at),
        }
    }

    /// One shortcut for the operation at `at` and the branch after it, if there is one for that pair.
    fn fused(&self, at: Address) -> Option<Shortcut> {
        Some(match (self.single(at), self.branch(self.past_jumps(at + 1))) {
            (Shortcut::Add(triple), Shortcut::IfLess(fork)) => Shortcut::AddIfLess(triple, fork),
            (Shortcut::Add(triple), Shortcut::WhileLess(fork)) => Shortcut::AddWhileLess(triple, fork),
            (Shortcut::Add(triple), Shortcut::WhileUnequal(fork)) => Shortcut::AddWhileUnequal(triple, fork),
            (Shortcut::Subtract(triple), Shortcut::WhileLess(fork)) => {
                Shortcut::SubtractWhileLess(triple, fork)
            }
            (Shortcut::Subtract(triple), Shortcut::WhileUnequal(fork)) => {
                Shortcut::SubtractWhileUnequal(triple, fork)
            }
            (Shortcut::Multiply(triple), Shortcut::IfLess(fork)) => Shortcut::MultiplyIfLess(triple, fork),
            (Shortcut::Multiply(triple), Shortcut::WhileLess(fork)) => {
                Shortcut::MultiplyWhileLess(triple, fork)
            }
            (Shortcut::Mask(triple), Shortcut::IfUnequal(fork)) => Shortcut::MaskIfUnequal(triple, fork),
            (Shortcut::Remainder(triple), Shortcut::IfUnequal(fork)) => {
                Shortcut::RemainderIfUnequal(triple, fork)
            }
            (Shortcut::Remainder(triple), Shortcut::WhileUnequal(fork)) => {
                Shortcut::RemainderWhileUnequal(triple, fork)
            }
            _ => return None,
        })
    }

    /// One shortcut for `q := a / b; q := q * b` and a comparison after those, if that is what is at `at`.
    fn rounding(&self, at: Address) -> Option<Shortcut> {
        let (Shortcut::Divide(division) | Shortcut::Shift(division, _)) = self.single(at) else {
            return None;
        };
        let Shortcut::Multiply(product) = self.single(at + 1) else { return None };

        let quotient = division.to;
        let divisor = division.right;
        let multiplies_back = (product.left == quotient && product.right == divisor)
            || (product.left == divisor && product.right == quotient);
        if !multiplies_back || product.to != quotient || quotient == divisor {
            return None;
        }

        match (self.single(at), self.fused(at + 1)?) {
            (Shortcut::Shift(..), Shortcut::MultiplyIfLess(_, fork)) => {
                Some(Shortcut::TrimIfLess(division, fork))
            }
            (_, Shortcut::MultiplyIfLess(_, fork)) => Some(Shortcut::RoundIfLess(division, fork)),
            (_, Shortcut::MultiplyWhileLess(_, fork)) => Some(Shortcut::RoundWhileLess(division, fork)),
            _ => None,
        }
    }

    /// As [`Selection::single`], but sees that `a < b` or else `b < a` is `a ≠ b`, which WHILE cannot write.
    fn branch(&self, at: Address) -> Shortcut {
        if let Some(first) = self.strict_comparison(at)
            && let Some(second) = self.strict_comparison(first.no)
            && second.left == first.right
            && second.right == first.left
            && second.yes == first.yes
        {
            return self.inequality(Fork { no: second.no, ..first });
        }
        self.single(at)
    }

    /// The instruction at `at` as a test of `left < right`, if it is one of `<`, `≤`, `>` and `≥`.
    fn strict_comparison(&self, at: Address) -> Option<Fork> {
        let (Shortcut::IfLess(fork) | Shortcut::WhileLess(fork)) = self.single(at) else { return None };
        Some(if fork.slack == 0 { fork } else { fork.opposite() })
    }

    /// Whether a loop's body starts at `at`.
    fn iterates(&self, at: Address) -> bool {
        matches!(self.code.instruction(at), Instruction::Iterate(_))
            && !matches!(self.code.instruction(at + 1), Instruction::Call { .. })
    }

    /// The shortcut for the instruction at `at` on its own.
    fn single(&self, at: Address) -> Shortcut {
        let next = || self.past_jumps(at + 1);
        match *self.code.instruction(at) {
            Instruction::Copy { to, from } => Shortcut::Copy { to, from },
            Instruction::Compute { to, operation } => {
                self.arithmetic(Triple { to, left: operation.left, right: operation.right }, operation.op)
            }
            Instruction::Clear(register) => Shortcut::Clear(register),
            Instruction::Require(register, ..) => Shortcut::Require(register),
            Instruction::Jump(_) => Shortcut::Jump(self.past_jumps(at)),
            Instruction::Branch { comparison, when: true, target } => {
                self.fork(at, comparison, self.past_jumps(target), next())
            }
            Instruction::Branch { comparison, when: false, target } => {
                self.fork(at, comparison, next(), self.past_jumps(target))
            }
            Instruction::Test { register, when: true, target, .. } => {
                Shortcut::Test { register, yes: target, no: next() }
            }
            Instruction::Test { register, when: false, target, .. } => {
                Shortcut::Test { register, yes: next(), no: target }
            }
            Instruction::Iterate(_) => match *self.code.instruction(at + 1) {
                Instruction::Call { entry, is_tail } => Shortcut::Call { entry, is_tail },
                _ => Shortcut::Iterate,
            },
            Instruction::Declare { variable, from } => Shortcut::Declare { variable, from },
            Instruction::Release => Shortcut::Release,
            Instruction::Return => Shortcut::Return,
            Instruction::Choose if self.choices == Choices::PassOverThem => Shortcut::Jump(next()),
            Instruction::Choose
            | Instruction::Call { .. }
            | Instruction::Print { .. }
            | Instruction::Read { .. }
            | Instruction::Fail(_)
            | Instruction::Stop(_) => Shortcut::None,
        }
    }

    /// The shortcut for the comparison at `origin`. Each is `<`, `≤` or `≠`, once its operands or its ways on are swapped.
    fn fork(&self, origin: Address, comparison: Operation, yes: Address, no: Address) -> Shortcut {
        let Operation { op, left, right, .. } = comparison;
        let fork = Fork { left, right, slack: 0, yes, no, origin };
        match op {
            BinaryOp::Equal => self.inequality(Fork { yes: no, no: yes, ..fork }),
            BinaryOp::NotEqual => self.inequality(fork),
            BinaryOp::Greater => self.ordering(Fork { left: right, right: left, ..fork }),
            BinaryOp::GreaterOrEqual => self.ordering(Fork { left: right, right: left, slack: 1, ..fork }),
            BinaryOp::LessOrEqual => self.ordering(Fork { slack: 1, ..fork }),
            _ => self.ordering(fork),
        }
    }

    /// The shortcut for a fork on `≠`.
    fn inequality(&self, fork: Fork) -> Shortcut {
        if self.iterates(fork.yes) { Shortcut::WhileUnequal(fork) } else { Shortcut::IfUnequal(fork) }
    }

    /// The shortcut for a fork on `<` or `≤`.
    fn ordering(&self, fork: Fork) -> Shortcut {
        if self.iterates(fork.yes) {
            Shortcut::WhileLess(fork)
        } else if self.iterates(fork.no) {
            Shortcut::WhileLess(fork.opposite())
        } else {
            Shortcut::IfLess(fork)
        }
    }

    /// If a register holds the constant `2ᵉ`, that `e`.
    fn exponent_of_two(&self, register: Register) -> Option<u8> {
        let Role::Constant(value) = self.code.role(register) else { return None };
        let number = u64::try_from(value.as_int()?.to_i64()?).ok()?;
        if number.is_power_of_two() { Some(number.trailing_zeros() as u8) } else { None }
    }

    fn arithmetic(&self, triple: Triple, op: BinaryOp) -> Shortcut {
        match (op, self.exponent_of_two(triple.right)) {
            (BinaryOp::Add, _) => Shortcut::Add(triple),
            (BinaryOp::Subtract, _) if self.numbers == Numbers::Naturals => Shortcut::Monus(triple),
            (BinaryOp::Subtract, _) => Shortcut::Subtract(triple),
            (BinaryOp::Multiply, _) => Shortcut::Multiply(triple),
            (BinaryOp::Divide, Some(exponent)) => Shortcut::Shift(triple, exponent),
            (BinaryOp::Divide, None) => Shortcut::Divide(triple),
            (BinaryOp::Remainder, Some(_)) => Shortcut::Mask(triple),
            (BinaryOp::Remainder, None) => Shortcut::Remainder(triple),
            _ => Shortcut::None,
        }
    }

    /// Where a run that comes to `at` next does something.
    fn past_jumps(&self, mut at: Address) -> Address {
        for _ in 0..LONGEST_CHAIN {
            at = match *self.code.instruction(at) {
                Instruction::Jump(target) => target,
                Instruction::Choose if self.choices == Choices::PassOverThem => at + 1,
                _ => break,
            };
        }
        at
    }
}
