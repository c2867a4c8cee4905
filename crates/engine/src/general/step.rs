//! What each instruction means, for any values. The quick loop only has shortcuts for the usual cases of these.

use std::fmt::Write;
use std::ops::ControlFlow::{self, Break, Continue};

use whilst_core::{Halt, Limit, Value};

use super::Execution;
use crate::code::{Address, Instruction, Operation, Register};
use crate::divergence::Start;
use crate::registers::{UNSET, word_of};

/// The address of the next instruction, or else the value with which the program ends.
type Next = ControlFlow<Option<Value>, Address>;

impl Execution<'_, '_> {
    /// Does the instruction at `at`.
    #[inline]
    pub(super) fn step(&mut self, at: Address) -> Result<Next, Halt> {
        let registers = &mut self.registers;
        let stack = &mut self.stack;
        match *self.code.instruction(at) {
            Instruction::Copy { to, from } => registers.set(to, registers.read(from)),
            Instruction::Compute { to, operation } => self.compute(to, operation)?,
            Instruction::Clear(register) => registers.clear(register),
            Instruction::Declare { variable, from } => {
                stack.hide(variable, registers);
                registers.set(variable, registers.read(from));
            }
            Instruction::Release => {
                stack.reveal(registers);
            }
            Instruction::Call { entry, is_tail } => {
                if stack.depth >= stack.deepest_allowed {
                    return Err(Halt::Limit(Limit::CallDepth));
                }
                stack.enter(at, is_tail);
                return Ok(Continue(entry));
            }
            Instruction::Return => {
                let Some(call) = stack.pop_frame() else { return Ok(Break(None)) };
                return Ok(Continue(call + 1));
            }
            Instruction::Choose => {}
            Instruction::Require(register, name, (rule, place)) => {
                if registers.word(register) == UNSET {
                    return Err(Halt::unbound(self.names.text(name), rule, place));
                }
            }
            Instruction::Jump(target) => return Ok(Continue(target)),
            Instruction::Branch { comparison, when, target } => {
                if self.apply(comparison)? == Value::Bool(when) {
                    return Ok(Continue(target));
                }
            }
            Instruction::Test { register, when, target, site: (rule, place) } => {
                if registers.read(register).truth(rule, place)? == when {
                    return Ok(Continue(target));
                }
            }
            Instruction::Iterate(place) => {
                self.meter.iterate(place)?;
                if self.repeats(at) {
                    return Err(Halt::Diverges);
                }
            }
            Instruction::Print { output, ref items, ends_line } => {
                self.spell_out(items);
                if ends_line {
                    self.line.push('\n');
                }
                self.store.print(output, &self.line, self.meter)?;
            }
            Instruction::Read { to, input, count, site } => {
                registers.set(to, self.store.read(input, self.settings.numbers, site, self.meter)?);
                registers.words[count as usize] += word_of(&Value::from(1));
            }
            Instruction::Fail(ref halt) => return Err(halt.clone()),
            Instruction::Stop(result) => return Ok(Break(result.map(|result| registers.read(result)))),
        }
        Ok(Continue(at + 1))
    }

    /// Whether the configuration at the `Iterate` with this address has been seen before.
    fn repeats(&mut self, at: Address) -> bool {
        // A call is compared as if its procedure had started, so that two calls which lead to the same are a repeat.
        match *self.code.instruction(at + 1) {
            Instruction::Call { entry, is_tail: true } => self.repeats_at(Start::Procedure(entry)),
            Instruction::Call { entry, is_tail: false } => {
                self.stack.push_frame(at + 1);
                let repeats = self.repeats_at(Start::Procedure(entry));
                self.stack.pop_frame();
                repeats
            }
            _ => self.repeats_at(Start::Iteration(at)),
        }
    }

    fn repeats_at(&mut self, start: Start) -> bool {
        self.detector.repeats(start, &self.registers, &self.stack, self.meter.fuel_used())
    }

    /// Makes the line that is about to be printed of the values in these registers.
    fn spell_out(&mut self, items: &[Register]) {
        self.line.clear();
        for &item in items {
            match self.registers.read(item) {
                Value::Text(text) => self.line.push_str(&text.plain()),
                number => {
                    // Writing to a string cannot fail.
                    let _ = write!(self.line, "{number}");
                }
            }
        }
    }

    fn apply(&mut self, operation: Operation) -> Result<Value, Halt> {
        let (rule, place) = operation.site;
        let left = self.registers.read(operation.left);
        let right = self.registers.read(operation.right);
        operation
            .op
            .apply(&left, &right, self.settings, self.meter)
            .map_err(|undefined| undefined.at(rule, place))
    }

    fn compute(&mut self, to: Register, operation: Operation) -> Result<(), Halt> {
        if to != operation.left {
            let value = self.apply(operation)?;
            self.registers.set(to, value);
            return Ok(());
        }

        // `x := x * y` changes `x` in place, which saves copying a large integer.
        let was_set = self.registers.word(to) != UNSET;
        let right = self.registers.read(operation.right);
        let mut value = self.registers.take(to);
        let result = operation.op.update(&mut value, &right, self.settings, self.meter);

        // After a failure the register must be as it was: with its old value, or with none.
        if was_set || result.is_ok() {
            self.registers.set(to, value);
        }
        let (rule, place) = operation.site;
        result.map_err(|undefined| undefined.at(rule, place))
    }
}
