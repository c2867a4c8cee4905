//! Collecting instructions, and handing out the registers and labels that they refer to. It knows nothing of phrases.

use rustc_hash::FxHashMap;
use whilst_core::Value;

use crate::code::{Address, Code, Instruction, Register, Role, Try};

/// Stands in for an address until the code is finished.
pub(super) type Label = Address;

#[derive(Default)]
pub(super) struct Assembler {
    code: Code,
    /// The address of each label.
    labels: Vec<Address>,
    constants: FxHashMap<Value, Register>,
    /// The scratch registers that hold nothing that is still needed.
    free: Vec<Register>,
    pub(super) surroundings: Surroundings,
}

/// What is around the code that is being lowered, as far out as its procedure.
#[derive(Default)]
pub(super) struct Surroundings {
    /// The `try` statements, by their index in the code.
    tries: Vec<u32>,
    /// How many declarations are in force.
    declarations: u32,
}

impl Assembler {
    pub(super) fn emit(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
        self.code.handlers.push(self.surroundings.tries.last().copied());
    }

    /// Until [`Assembler::end_try`], an exception goes to `handler`.
    pub(super) fn start_try(&mut self, handler: Label) {
        self.surroundings.tries.push(self.code.tries.len() as u32);
        let next_register = self.code.roles.len();
        let declarations = self.surroundings.declarations;
        self.code.tries.push(Try { handler, registers: next_register..next_register, declarations });
    }

    pub(super) fn end_try(&mut self) {
        if let Some(index) = self.surroundings.tries.pop() {
            self.code.tries[index as usize].registers.end = self.code.roles.len();
        }
    }

    pub(super) fn declare(&mut self, variable: Register, from: Register) {
        self.emit(Instruction::Declare { variable, from });
        self.surroundings.declarations += 1;
    }

    pub(super) fn end_declaration(&mut self) {
        self.emit(Instruction::Release);
        self.surroundings.declarations -= 1;
    }

    /// A new label, which is to be placed later.
    pub(super) fn label(&mut self) -> Label {
        self.labels.push(0);
        self.labels.len() as Label - 1
    }

    /// Makes the label mean the next instruction.
    pub(super) fn place(&mut self, label: Label) {
        self.labels[label as usize] = self.code.instructions.len() as Address;
    }

    pub(super) fn label_here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    /// Notes that the code since `top` is a loop.
    pub(super) fn end_loop(&mut self, top: Label) {
        let start = self.labels[top as usize] as usize;
        let loops = &mut self.code.outermost_loops;
        let earlier_loops = loops.partition_point(|earlier| earlier.start < start);
        loops.truncate(earlier_loops);
        loops.push(start..self.code.instructions.len());
    }

    /// A new register. None if there are no more.
    pub(super) fn register(&mut self, role: Role) -> Option<Register> {
        let register = Register::try_from(self.code.roles.len()).ok()?;
        self.code.roles.push(role);
        Some(register)
    }

    /// The register that always holds `value`.
    pub(super) fn constant(&mut self, value: Value) -> Option<Register> {
        if let Some(&register) = self.constants.get(&value) {
            return Some(register);
        }
        let register = self.register(Role::Constant(value.clone()))?;
        self.constants.insert(value, register);
        Some(register)
    }

    /// A scratch register that is free, and stays so until it is reserved.
    pub(super) fn scratch(&mut self) -> Option<Register> {
        if self.free.is_empty() {
            let new = self.register(Role::Scratch)?;
            self.free.push(new);
        }
        self.free.last().copied()
    }

    /// Keeps a scratch register from other uses until it is freed.
    pub(super) fn reserve(&mut self, scratch: Register) {
        if let Some(index) = self.free.iter().rposition(|&free| free == scratch) {
            self.free.remove(index);
        }
    }

    /// Frees the register if it is a scratch one.
    pub(super) fn free(&mut self, register: Register) {
        if matches!(self.code.role(register), Role::Scratch) {
            self.free.push(register);
        }
    }

    /// The code, with addresses in place of its labels.
    pub(super) fn finish(mut self) -> Code {
        for instruction in &mut self.code.instructions {
            if let Instruction::Jump(target)
            | Instruction::Branch { target, .. }
            | Instruction::Test { target, .. }
            | Instruction::Call { entry: target, .. } = instruction
            {
                *target = self.labels[*target as usize];
            }
        }
        for Try { handler, .. } in &mut self.code.tries {
            *handler = self.labels[*handler as usize];
        }
        self.mark_tail_calls();
        self.code
    }

    /// Marks each call after which its procedure only returns. The code is read backwards, to know that of a jump's target.
    fn mark_tail_calls(&mut self) {
        let Code { instructions, handlers, .. } = &mut self.code;
        let mut only_returns = vec![false; instructions.len() + 1];
        for (at, instruction) in instructions.iter_mut().enumerate().rev() {
            match instruction {
                Instruction::Return => only_returns[at] = true,
                Instruction::Jump(target) => only_returns[at] = only_returns[*target as usize],
                // The frame is how an exception finds its way back to a handler.
                Instruction::Call { is_tail, .. } => {
                    *is_tail = only_returns[at + 1] && handlers[at].is_none()
                }
                _ => {}
            }
        }
    }
}
