//! The two rules that throw away the context of their redex: `halt` drops all of it, and an exception drops
//! the frames inside the nearest `try`.

use whilst_core::{Halt, Meter, Store, deep};

use super::context::{Stepper, leave};
use crate::extensions::jumps::{CATCH, HALT_SOS};
use crate::interface::Stepped;
use crate::running::{Focus, Frame, Thread};
use crate::tree::Stmt;

impl Stepper<'_> {
    /// Takes the step numbered `choice`, by an axiom about its redex or else by one of these two rules.
    #[inline]
    pub(super) fn reduce(
        &self,
        thread: &mut Thread,
        choice: usize,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Stepped {
        // Most programs have neither `try` nor `halt`.
        if !self.context.ast.whole.jumps {
            return self.rewrite(thread, choice, store, meter);
        }

        if self.halts(thread, choice) {
            let dropped = std::mem::take(thread);
            leave_thread(&dropped, store);
            return Ok(HALT_SOS.form(self.rule_set()));
        }

        // A step that fails has used up the focus, whose threads may have blocks to leave.
        let focus = thread.focus.clone();
        match self.rewrite(thread, choice, store, meter) {
            Err(Halt::Stuck(stuck)) if stuck.reason.is_exception() && has_handler(thread) => {
                leave_focus(&focus, store);
                self.enter_handler(thread, store);
                Ok(CATCH.form(self.rule_set()))
            }
            other => other,
        }
    }

    /// Whether the redex of the step numbered `choice` is `halt`.
    pub(super) fn halts(&self, mut thread: &Thread, mut choice: usize) -> bool {
        while let Focus::Par(fork) = &thread.focus {
            let (side, choice_in_side) = fork.side_of(choice);
            thread = fork.sides.get(side);
            choice = choice_in_side;
        }
        matches!(thread.focus, Focus::Stmt(id, _) if self.context.ast[id] == Stmt::Halt)
    }

    /// Leaves the frames inside the nearest `try`, and goes on with its handler.
    fn enter_handler(&self, thread: &mut Thread, store: &mut Store) {
        while let Some(frame) = thread.context.pop() {
            if let Frame::Catch(handler, scope) = frame {
                return self.enter(thread, handler, scope);
            }
            leave(&frame, store);
        }
    }
}

fn has_handler(thread: &Thread) -> bool {
    thread.context.iter().any(|frame| matches!(frame, Frame::Catch(..)))
}

/// Removes the variables of all the blocks that are open in a thread.
fn leave_thread(thread: &Thread, store: &mut Store) {
    for frame in thread.context.iter() {
        leave(frame, store);
    }
    leave_focus(&thread.focus, store);
}

/// Does the same for the two threads of a `par`. No other focus has blocks in it.
fn leave_focus(focus: &Focus, store: &mut Store) {
    if let Focus::Par(fork) = focus {
        deep(|| leave_thread(&fork.sides.left, store));
        deep(|| leave_thread(&fork.sides.right, store));
    }
}
