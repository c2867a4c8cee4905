//! Statements that end early. An exception drops the goals up to its handler, and `halt` drops them all.

use whilst_core::Halt;

use super::goals::Goal;
use super::state::Proof;
use crate::extensions::jumps::{FAULT, PASS};
use crate::interface::Jump;
use crate::scope::Scope;
use crate::tree::{Phrase, Stmt, StmtId};

impl Proof<'_, '_, '_> {
    /// Whether a `try` is around the current statement.
    pub(super) fn has_handler(&self) -> bool {
        let may_have_try = self.activation.driver.context.ast.whole.jumps;
        may_have_try && self.goals.iter().any(|&goal| matches!(goal, Goal::Resume(id, _) if self.is_try(id)))
    }

    fn is_try(&self, id: StmtId) -> bool {
        matches!(self.activation.driver.context.ast[id], Stmt::Try(..))
    }

    /// Turns a zero divisor into an exception, if a handler waits for one. Any other `halt` ends the search.
    #[cold]
    pub(super) fn catch(&mut self, halt: Halt) -> Result<(), Halt> {
        let is_exception = matches!(&halt, Halt::Stuck(stuck) if stuck.reason.is_exception());
        if !is_exception || !self.has_handler() {
            return Err(halt);
        }

        // The rule for a zero divisor has no premises, so the unfinished tree of the expression goes.
        self.activation.driver.recorder.abandon_to(self.goals.open_judgements());
        self.cite(&FAULT.by_condition);
        self.unwind(Jump::Throw);
        Ok(())
    }

    /// Drops goals until one handles the `jump`, or until none is left.
    #[cold]
    pub(super) fn unwind(&mut self, jump: Jump) {
        loop {
            self.conclude_with(jump);
            match self.goals.pop() {
                None => return,
                Some(Goal::Resume(this, scope)) if jump == Jump::Throw && self.is_try(this) => {
                    self.goals.push(Goal::Catch(this, scope));
                    return;
                }
                Some(Goal::Leave(variable)) => self.leave_block(variable),
                // This premise will never be proved, so its judgement is concluded by another rule than was planned.
                Some(_) => self.cite(&PASS.by_condition),
            }
        }
    }

    /// Gives the result `⟨throw, s⟩` or `⟨halt, s⟩` to each judgement of the tree that has no premise left.
    fn conclude_with(&mut self, jump: Jump) {
        let prover = self.activation.driver;
        while self.goals.take_proved_judgement() {
            if let Some(results) = prover.context.runtime.jumps {
                let result = match jump {
                    Jump::Throw => results.throw,
                    Jump::Halt => results.halt,
                };
                prover.recorder.leaves(prover.subject(Phrase::Stmt(result), Scope::default()));
            }
            prover.recorder.close(None, true);
        }
    }
}
