//! Running register code on any values.
//!
//! This file has the outer loop: it lets `quick` run as far as that can, and then has `step` do the one instruction
//! that `quick` could not. Only here are fuel, time and repeats looked at.

mod exceptions;
mod step;

use std::ops::ControlFlow::{Break, Continue};

use whilst_core::execute::GivesUp;
use whilst_core::{Halt, Limit, Meter, Names, Outcome, Settings, Slot, Store, Value};

use crate::code::{Address, Code, Instruction, Register, Role};
use crate::divergence::Detector;
use crate::quick::{self, Allowance, Choices, IntegerLoops, Shortcut};
use crate::registers::{MOST_REGISTERS, Registers};
use crate::source::Source;
use crate::stack::Stack;

/// The most iterations between two looks at the clock.
const LONGEST_STRETCH: u64 = 1 << 14;

/// Runs the code on the store. Once it has passed a choice, it stops as soon as `gives_up` says so.
pub(crate) fn execute(
    code: &Code,
    source: &impl Source,
    store: &mut Store,
    meter: &mut Meter<'_>,
    gives_up: GivesUp<'_>,
) -> Outcome {
    // This is cheap, since zeroed memory is not touched until it is used.
    let mut words = vec![0; MOST_REGISTERS];
    let words = words.first_chunk_mut().ok_or(Halt::Limit(Limit::Memory))?;

    let mut execution = Execution {
        code,
        names: source.names(),
        settings: source.settings(),
        registers: Registers::new(words, code.roles.len()),
        stack: Stack::new(meter.deepest_call()),
        meter,
        detector: Detector::new(code),
        store,
        line: String::new(),
    };
    execution.load_registers();
    let outcome = execution.run(gives_up);

    // A run that stops short shows the variables of the blocks that it is in. `halt` ends those blocks.
    let locals = execution.end_open_blocks();
    if outcome.is_err() {
        execution.store_locals(locals);
    }
    execution.store_globals();
    outcome
}

struct Execution<'a, 'm> {
    code: &'a Code,
    names: &'a Names,
    settings: &'a Settings,
    registers: Registers<'a>,
    stack: Stack,
    meter: &'a mut Meter<'m>,
    detector: Detector,
    /// It has the input and the output. The variables are in the registers.
    store: &'a mut Store,
    /// What is about to be printed. It is kept so that its memory is used again.
    line: String,
}

impl Execution<'_, '_> {
    fn run(&mut self, gives_up: GivesUp<'_>) -> Outcome {
        let integer_loops = IntegerLoops::new(self.code);
        let mut choices = Choices::StopAtThem;
        let mut shortcuts = quick::shortcuts(self.code, self.settings.numbers, choices);

        let mut at: Address = 0;
        let mut has_just_iterated = false;
        loop {
            if choices == Choices::PassOverThem && gives_up(self.meter) {
                return Err(Halt::Limit(Limit::Fuel));
            }

            // Finding the loop takes time, and with large numbers every other instruction comes through here.
            let unchecked_until = if has_just_iterated {
                integer_loops.unchecked_until(at, self.registers.words)
            } else {
                None
            };
            at = self.run_quickly(&shortcuts, at, unchecked_until);

            let instruction = self.code.instruction(at);
            has_just_iterated = matches!(instruction, Instruction::Iterate(_));
            if choices == Choices::StopAtThem && matches!(instruction, Instruction::Choose) {
                choices = Choices::PassOverThem;
                shortcuts = quick::shortcuts(self.code, self.settings.numbers, choices);
            }

            at = match self.step(at) {
                Ok(Continue(next)) => next,
                Ok(Break(value)) => return Ok(value),
                Err(halt) => self.catch(at, halt)?,
            };
        }
    }

    /// Lets `quick` run from `start`, pays for its iterations, and gives the address at which it stopped.
    #[inline(always)]
    fn run_quickly(
        &mut self,
        shortcuts: &[Shortcut],
        start: Address,
        unchecked_until: Option<usize>,
    ) -> Address {
        let until_next_kept = Detector::until_next_kept(self.meter.fuel_used());
        let affordable = until_next_kept.min(self.meter.fuel_left()).min(LONGEST_STRETCH);
        let mut allowance = Allowance::new(affordable, self.detector.guard());
        let granted = allowance.iterations;

        let words = &mut *self.registers.words;
        let stop = match unchecked_until {
            Some(end) => {
                quick::run::<false>(&shortcuts[..end], start, words, &mut self.stack, &mut allowance)
            }
            None => quick::run::<true>(shortcuts, start, words, &mut self.stack, &mut allowance),
        };

        if let Some(&Instruction::Iterate(place)) = self.code.instructions.get(allowance.last_loop as usize) {
            self.meter.iterated(granted - allowance.iterations, place);
        }
        stop
    }

    /// Gives each register its first value.
    fn load_registers(&mut self) {
        for (register, role) in self.code.registers() {
            let value = match role {
                Role::Global(name) => self.store.get(Slot::global(*name)),
                Role::Constant(value) => Some(value),
                Role::Scratch | Role::InputCount | Role::Argument => Some(&Value::ZERO),
                Role::Local(_) | Role::Waiting => None,
            };
            if let Some(value) = value {
                self.registers.set(register, value.clone());
            }
        }
    }

    /// Ends every declaration that is in force. Gives their registers and last values, from the inside out.
    fn end_open_blocks(&mut self) -> Vec<(Register, Value)> {
        let mut locals = Vec::new();
        while let Some(local) = self.stack.reveal(&mut self.registers) {
            locals.push(local);
        }
        locals
    }

    fn store_locals(&mut self, locals: Vec<(Register, Value)>) {
        for (register, value) in locals.into_iter().rev() {
            // Under dynamic scope, a local variable has the register of the global one of its name.
            if let Role::Global(name) | Role::Local(name) = *self.code.role(register) {
                self.store.allocate(name, value);
            }
        }
    }

    fn store_globals(&mut self) {
        for (register, role) in self.code.registers() {
            if let Role::Global(name) = *role
                && let Some(value) = self.registers.get(register)
            {
                self.store.set(Slot::global(name), value);
            }
        }
    }
}
