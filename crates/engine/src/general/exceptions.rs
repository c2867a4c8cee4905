//! Going from a `throw` to its handler.
//!
//! Entering a `try` costs nothing. The code has a table of the handler for each instruction, and only an exception
//! looks at it.

use whilst_core::Halt;

use super::Execution;
use crate::code::{Address, Role};
use crate::registers::UNSET;

/// The `try` that an exception goes to.
struct Catcher {
    /// Its index in the code.
    index: u32,
    /// How many calls have started within it, and must end.
    calls: usize,
}

impl Execution<'_, '_> {
    /// The address of the handler that takes over from the instruction at `at`. Without one, the run ends in `halt`.
    #[cold]
    pub(super) fn catch(&mut self, at: Address, halt: Halt) -> Result<Address, Halt> {
        if !matches!(&halt, Halt::Stuck(stuck) if stuck.reason.is_exception()) {
            return Err(halt);
        }
        let catcher = self.find_catcher(at).ok_or(halt)?;
        let catching = &self.code.tries[catcher.index as usize];

        // End the calls and the blocks that have started in the body of the `try`.
        for _ in 0..catcher.calls {
            self.stack.pop_frame();
        }
        let declarations_of_callers = self.stack.frames.last().map_or(0, |frame| frame.hidden);
        let declarations = declarations_of_callers + catching.declarations;
        while self.stack.hidden.len() > declarations as usize {
            self.stack.reveal(&mut self.registers);
        }

        // An operand that was left waiting would count as part of every later configuration.
        for register in catching.registers.clone() {
            if matches!(self.code.roles[register], Role::Waiting) {
                self.registers.words[register] = UNSET;
            }
        }
        Ok(catching.handler)
    }

    /// The innermost `try` around the instruction at `at`, or else around one of the calls that have led to it.
    fn find_catcher(&self, at: Address) -> Option<Catcher> {
        let calls = self.stack.frames.iter().rev().map(|frame| frame.call);
        for (calls, place) in std::iter::once(at).chain(calls).enumerate() {
            if let Some(index) = self.code.handlers[place as usize] {
                return Some(Catcher { index, calls });
            }
        }
        None
    }
}
