//! Partial-order reduction: finding a private step, which is one whose order among other threads' steps cannot matter.
//!
//! In `x := 1 par (y := 2; z := y)`, nothing that the right side will ever do touches `x`. So `x := 1` is private,
//! and a large search takes it at once without trying the other orders.

use whilst_core::INPUT;

use super::context::Stepper;
use super::footprint::Footprint;
use crate::running::{Focus, Frame, OperatorFrame, Sides, Thread};
use crate::scope::Scope;
use crate::tree::{Phrase, Stmt, StmtId};

/// Looking further into frames or nested threads than this would cost more than it saves.
const DEEPEST: usize = 64;

impl Stepper<'_> {
    /// Whether it is worth looking for private steps in this program.
    pub(super) fn may_have_private_steps(&self) -> bool {
        let ast = self.context.ast;
        let has_par = ast.statements().any(|id| matches!(ast[id], Stmt::Par(..)));
        // These stop other threads in the middle, and then the store shows how far each had come.
        let has_jumps = ast.statements().any(|id| matches!(ast[id], Stmt::Halt | Stmt::Try(..)));
        has_par && !has_jumps
    }

    /// The number of a private step of a thread that is inside `depth` forks. `others` is all that the threads
    /// beside it may still do.
    pub(super) fn private_step_beside(
        &self,
        thread: &Thread,
        others: Footprint,
        depth: usize,
    ) -> Option<usize> {
        let Focus::Par(fork) = &thread.focus else {
            // The one step of such a thread has the number 0.
            return if self.has_one_private_step(thread, others, depth) { Some(0) } else { None };
        };
        if depth >= DEEPEST {
            return None;
        }

        // What follows the `par` waits for both sides, so it does not count among the others.
        let Sides { left, right } = &fork.sides;
        let beside_left = others | self.footprint_of_thread(right, depth);
        if let Some(choice) = self.private_step_beside(left, beside_left, depth + 1) {
            return Some(choice);
        }

        let beside_right = others | self.footprint_of_thread(left, depth);
        let choice = self.private_step_beside(right, beside_right, depth + 1)?;
        Some(fork.left_choices + choice)
    }

    /// Whether a thread without a fork has just one next step, and that cannot clash with the `others`.
    #[inline(always)]
    fn has_one_private_step(&self, thread: &Thread, others: Footprint, depth: usize) -> bool {
        // A finished side of a `par` still has a step, which drops it. A finished program has none.
        let is_final = depth == 0 && matches!(thread.focus, Focus::Done | Focus::Value(_));
        !is_final && self.choices(thread) == 1 && !self.footprint_of_next_step(thread).clashes_with(others)
    }

    #[inline(always)]
    fn footprint_of(&self, phrase: Phrase, scope: Scope) -> Footprint {
        self.footprints.of(phrase, scope, &self.context)
    }

    fn footprint_of_next_step(&self, thread: &Thread) -> Footprint {
        match thread.focus {
            Focus::Stmt(id, scope) => self.footprint_of_axiom(id, scope),
            // The statement's expression has been evaluated already.
            Focus::Filled(Frame::Operand { scope, original, .. }, _) => {
                Footprint::without_parts(Phrase::Stmt(original.0), scope, &self.context)
            }
            Focus::Read(x, _) => Footprint::reading(x),
            Focus::NextInput(_) => Footprint::of_stream(INPUT, &self.context),
            Focus::Done | Focus::Value(_) | Focus::Filled(..) | Focus::Skipped(_) => Footprint::NOTHING,
            Focus::Par(_) => Footprint::EVERYTHING,
        }
    }

    /// What the one step of a statement does. It evaluates the statement's expression, but runs no statement inside.
    #[inline(always)]
    fn footprint_of_axiom(&self, id: StmtId, scope: Scope) -> Footprint {
        match self.context.ast[id] {
            // The loop only unfolds to an `if`.
            Stmt::While(..) if !self.rule_set().tests_at_once => Footprint::NOTHING,
            // This is the same as the last arm, but takes one look into the cache.
            Stmt::Assign(..) => self.footprint_of(Phrase::Stmt(id), scope),
            stmt => {
                let mut footprint = Footprint::without_parts(Phrase::Stmt(id), scope, &self.context);
                if let Some(operand) = stmt.operand() {
                    footprint |= self.footprint_of(Phrase::Expr(operand), scope);
                }
                footprint
            }
        }
    }

    /// All that a thread may still do.
    fn footprint_of_thread(&self, thread: &Thread, depth: usize) -> Footprint {
        let mut footprint = match &thread.focus {
            &Focus::Stmt(id, scope) => self.footprint_of(Phrase::Stmt(id), scope),
            Focus::Filled(frame, _) | Focus::Skipped(frame) => self.footprint_of_frame(frame),
            Focus::Par(fork) if depth < DEEPEST => {
                let left = self.footprint_of_thread(&fork.sides.left, depth + 1);
                let right = self.footprint_of_thread(&fork.sides.right, depth + 1);
                left | right
            }
            _ => self.footprint_of_next_step(thread),
        };

        for (index, frame) in thread.context.iter().enumerate() {
            if index == DEEPEST {
                return Footprint::EVERYTHING;
            }
            footprint |= self.footprint_of_frame(frame);
        }
        footprint
    }

    /// What a frame may do once its hole is filled.
    fn footprint_of_frame(&self, frame: &Frame) -> Footprint {
        match *frame {
            Frame::Then(id, scope) | Frame::Catch(id, scope) => self.footprint_of(Phrase::Stmt(id), scope),
            Frame::Operand { scope, original, .. } => self.footprint_of(Phrase::Stmt(original.0), scope),
            Frame::ResultIs(a, scope)
            | Frame::Operator(OperatorFrame::Left(_, a, scope, _))
            | Frame::Operator(OperatorFrame::LogicLeft(_, a, scope))
            | Frame::Operator(OperatorFrame::ListLeft(a, scope)) => self.footprint_of(Phrase::Expr(a), scope),
            Frame::Var { .. } | Frame::Proc { .. } | Frame::Operator(_) => Footprint::NOTHING,
        }
    }
}
