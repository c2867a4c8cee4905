//! Loops that compute nothing but integers.
//!
//! The quick loop tests that each operand is an integer. In such a loop that is needless: if all its registers hold
//! integers at the start of one iteration, they always will.

use std::ops::Range;

use crate::code::{Address, Code, Instruction, Register};
use crate::registers::{Words, is_integer};

struct IntegerLoop {
    addresses: Range<usize>,
    /// The registers that it reads.
    operands: Vec<Register>,
}

/// Each outermost loop of that kind, in order.
pub(crate) struct IntegerLoops(Vec<IntegerLoop>);

impl IntegerLoops {
    pub(crate) fn new(code: &Code) -> IntegerLoops {
        let mut loops = Vec::new();
        for addresses in &code.outermost_loops {
            if let Some(operands) = operands(&code.instructions[addresses.clone()]) {
                loops.push(IntegerLoop { addresses: addresses.clone(), operands });
            }
        }
        IntegerLoops(loops)
    }

    /// The end of the loop around `at`, if there is one and all that it reads is an integer now.
    pub(crate) fn unchecked_until(&self, at: Address, words: &Words) -> Option<usize> {
        let at = at as usize;
        let earlier_loops = self.0.partition_point(|earlier| earlier.addresses.end <= at);
        let IntegerLoop { addresses, operands } = self.0.get(earlier_loops)?;
        if addresses.contains(&at) && operands.iter().all(|&register| is_integer(words[register as usize])) {
            Some(addresses.end)
        } else {
            None
        }
    }
}

/// The registers that these instructions read. None if they might put anything but an integer in one.
fn operands(instructions: &[Instruction]) -> Option<Vec<Register>> {
    let mut operands = Vec::new();
    for instruction in instructions {
        match *instruction {
            Instruction::Copy { from, .. } => operands.push(from),
            Instruction::Compute { operation, .. } | Instruction::Branch { comparison: operation, .. } => {
                operands.extend([operation.left, operation.right]);
            }
            Instruction::Clear(_)
            | Instruction::Declare { .. }
            | Instruction::Call { .. }
            | Instruction::Return => {
                return None;
            }
            _ => {}
        }
    }
    operands.sort_unstable();
    operands.dedup();
    Some(operands)
}
