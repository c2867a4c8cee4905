//! From phrases to register code.
//!
//! Each function gives None if the engine cannot run the program: it has run out of registers, or has met a construct
//! that it lacks. A reference evaluator then runs the program instead.

mod assembler;
mod conditions;
mod declarations;
mod operations;
mod phrases;
mod state;
#[cfg(test)]
mod tests;

use whilst_core::Bindings;

use crate::code::{Code, Instruction, Role};
use crate::source::Source;
use state::Lowering;

/// The code of a program whose initial store has these `inputs`.
pub(crate) fn lower<S: Source>(source: &S, inputs: &Bindings) -> Option<Code> {
    let mut lowering = Lowering::new(source, inputs);
    let result = if S::HAS_VALUE { Some(lowering.out.register(Role::Scratch)?) } else { None };
    lowering.phrase(source.root(), result)?;
    lowering.out.emit(Instruction::Stop(result));
    Some(lowering.out.finish())
}
