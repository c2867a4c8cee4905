//! Choosing the shortcut for each instruction.

use whilst_core::{BinaryOp, Int, Numbers};

use super::{Fork, Shortcut, Triple};
use crate::code::{Address, Code, Instruction, Operation, Role};

const LESS: u8 = 1;
const EQUAL: u8 = 2;
const GREATER: u8 = 4;

/// The ends of nested `if`s make chains of jumps. Following only so many keeps this linear.
const LONGEST_CHAIN: usize = 8;

pub(crate) fn shortcuts(code: &Code, numbers: Numbers) -> Vec<Shortcut> {
    let selection = Selection { code, numbers };
    (0..code.instructions.len() as Address).map(|at| selection.fused(at)).collect()
}

fn orders(comparison: BinaryOp) -> u8 {
    match comparison {
        BinaryOp::Less => LESS,
        BinaryOp::LessOrEqual => LESS | EQUAL,
        BinaryOp::Greater => GREATER,
        BinaryOp::GreaterOrEqual => GREATER | EQUAL,
        BinaryOp::NotEqual => LESS | GREATER,
        _ => EQUAL,
    }
}

struct Selection<'c> {
    code: &'c Code,
    numbers: Numbers,
}

impl Selection<'_> {
    /// Most of the cost of an instruction is in getting to it, so the commonest pairs are done as one.
    fn fused(&self, at: Address) -> Shortcut {
        let own = self.single(at);
        if !matches!(self.code.instructions[at as usize], Instruction::Compute { .. }) {
            return own;
        }
        match (own, self.single(self.past_jumps(at + 1))) {
            (Shortcut::Add(triple), Shortcut::Branch(fork)) => Shortcut::AddBranch(triple, fork),
            (Shortcut::Add(triple), Shortcut::Loop(fork)) => Shortcut::AddLoop(triple, fork),
            (Shortcut::Subtract(triple), Shortcut::Loop(fork)) => Shortcut::SubtractLoop(triple, fork),
            (Shortcut::Multiply(triple), Shortcut::Loop(fork)) => Shortcut::MultiplyLoop(triple, fork),
            (Shortcut::Mask(triple), Shortcut::Branch(fork)) => Shortcut::MaskBranch(triple, fork),
            (Shortcut::Remainder(triple), Shortcut::Branch(fork)) => Shortcut::RemainderBranch(triple, fork),
            _ => own,
        }
    }

    fn single(&self, at: Address) -> Shortcut {
        let next = || self.past_jumps(at + 1);
        match self.code.instructions[at as usize] {
            Instruction::Copy { to, from } => Shortcut::Copy { to, from },
            Instruction::Compute { to, operation } => {
                self.arithmetic(Triple { to, left: operation.left, right: operation.right }, operation.op)
            }
            Instruction::Clear(register) => Shortcut::Clear(register),
            Instruction::Require(register, ..) => Shortcut::Require(register),
            Instruction::Jump(_) => match self.past_jumps(at) {
                target if matches!(self.code.instructions[target as usize], Instruction::Branch { .. }) => {
                    self.single(target)
                }
                target => Shortcut::Jump(target),
            },
            Instruction::Branch { comparison: Operation { op, left, right, .. }, when, target } => {
                let jumps_in = if when { orders(op) } else { !orders(op) };
                let (target, next) = (self.past_jumps(target), next());
                let fork =
                    |orders: u8, yes: Address, no: Address| Fork { left, right, orders, yes, no, own: at };
                let iterates =
                    |at: Address| matches!(self.code.instructions[at as usize], Instruction::Iterate(_));
                match (iterates(target), iterates(next)) {
                    (true, _) => Shortcut::Loop(fork(jumps_in, target, next)),
                    (_, true) => Shortcut::Loop(fork(!jumps_in, next, target)),
                    _ => Shortcut::Branch(fork(!jumps_in, next, target)),
                }
            }
            Instruction::Test { register, when: true, target, .. } => {
                Shortcut::Test { register, yes: target, no: next() }
            }
            Instruction::Test { register, when: false, target, .. } => {
                Shortcut::Test { register, yes: next(), no: target }
            }
            Instruction::Iterate(_) => Shortcut::Iterate,
            Instruction::Fail(_) | Instruction::Stop(_) => Shortcut::None,
        }
    }

    fn arithmetic(&self, triple: Triple, op: BinaryOp) -> Shortcut {
        let constant = match &self.code.roles[triple.right as usize] {
            Role::Constant(value) => value.as_int().and_then(Int::to_i64),
            _ => None,
        };
        let power =
            constant.filter(|&divisor| divisor > 0 && divisor.count_ones() == 1).map(i64::trailing_zeros);
        match (op, power) {
            (BinaryOp::Add, _) => Shortcut::Add(triple),
            (BinaryOp::Subtract, _) if self.numbers == Numbers::Naturals => Shortcut::Monus(triple),
            (BinaryOp::Subtract, _) => Shortcut::Subtract(triple),
            (BinaryOp::Multiply, _) => Shortcut::Multiply(triple),
            (BinaryOp::Divide, Some(power)) => Shortcut::Shift(triple, power as u8),
            (BinaryOp::Divide, None) => Shortcut::Divide(triple),
            (BinaryOp::Remainder, Some(_)) => Shortcut::Mask(triple),
            (BinaryOp::Remainder, None) => Shortcut::Remainder(triple),
            (comparison, _) => Shortcut::Compare(triple, orders(comparison)),
        }
    }

    fn past_jumps(&self, mut at: Address) -> Address {
        for _ in 0..LONGEST_CHAIN {
            let Instruction::Jump(target) = self.code.instructions[at as usize] else { break };
            at = target;
        }
        at
    }
}
