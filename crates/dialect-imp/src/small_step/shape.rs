//! Seeing a running thread as a term again, one layer at a time.

use std::rc::Rc;

use whilst_core::{Slot, Value};

use super::thread::{Focus, Frame, Thread};
use crate::print::{Declaration, Part, Shape};
use crate::program::Context;

/// What a thread's frames from `depth` inward make of its focus.
#[derive(Clone)]
pub(crate) struct Running<'a> {
    frames: Rc<[&'a Frame]>,
    depth: usize,
    focus: &'a Focus,
    /// The step whose redex is to be marked.
    redex: Option<usize>,
}

impl<'a> Running<'a> {
    pub(super) fn new(thread: &'a Thread, redex: Option<usize>) -> Self {
        Running { frames: thread.context.bottom_up().into(), depth: 0, focus: &thread.focus, redex }
    }

    pub(crate) fn is_redex(&self) -> bool {
        let Some(choice) = self.redex.filter(|_| self.depth == self.frames.len()) else { return false };
        match self.focus {
            // Dropping a side that is `skip` rewrites the `par` itself.
            Focus::Par(fork) => fork.sides[fork.side_of(choice).0].focus == Focus::Done,
            focus => *focus != Focus::Done,
        }
    }

    pub(crate) fn shape(&self, context: &'a Context<'_>) -> Shape<'a> {
        if let Some(frame) = self.frames.get(self.depth) {
            return plug(frame, Part::Running(Running { depth: self.depth + 1, ..self.clone() }), context);
        }
        match self.focus {
            Focus::Done => Shape::Keyword("skip"),
            Focus::Value(value) => Shape::Value(value),
            &Focus::Stmt(id, scope) => Part::Stmt(id, scope).shape(context),
            &Focus::Read(x, _) => Shape::Variable(x),
            Focus::Filled(frame, value) => plug(frame, Part::Value(value), context),
            Focus::Skipped(frame) => plug(frame, Part::Skip, context),
            Focus::Par(fork) => {
                let chosen = self.redex.map(|choice| fork.side_of(choice));
                let [left, right] = [0, 1].map(|side| {
                    let redex = chosen.filter(|&(chosen, _)| chosen == side).map(|(_, within)| within);
                    Part::Running(Running::new(&fork.sides[side], redex))
                });
                Shape::Par(left, right)
            }
        }
    }
}

fn plug<'a>(frame: &'a Frame, hole: Part<'a>, context: &Context<'_>) -> Shape<'a> {
    match *frame {
        Frame::Then(next, scope) => Shape::Seq(hole, Part::Stmt(next, scope)),
        Frame::Var { variable, continues } => Shape::Block(Declaration::Var(variable, None), hole, continues),
        Frame::Proc { name, continues, .. } => Shape::Block(Declaration::Proc(name, None), hole, continues),
        Frame::Assign(x) => Shape::Assign(x, hole),
        Frame::Test(s1, s2, scope) => Shape::If(hole, Part::Stmt(s1, scope), Part::Stmt(s2, scope)),
        Frame::Declare { name, rest, continues, scope } => {
            let rest = Part::Stmt(rest, context.hiding(scope, name));
            Shape::Block(Declaration::Var(Slot::global(name), Some(hole)), rest, continues)
        }
        Frame::Negate(_) => Shape::Negate(hole),
        Frame::Left(op, a2, scope, _) => Shape::Binary(op, hole, Part::Expr(a2, scope)),
        Frame::Right(ref n1, op, _) => Shape::Binary(op, Part::Value(n1), hole),
        Frame::ResultIs(a, scope) => Shape::ResultIs(hole, Part::Expr(a, scope)),
        Frame::Not => Shape::Not(hole),
        Frame::LogicLeft(connective, b2, scope) => Shape::Logic(connective, hole, Part::Expr(b2, scope)),
        Frame::LogicRight(t1, connective) => Shape::Logic(
            connective,
            Part::Value(if t1 { &Value::Bool(true) } else { &Value::Bool(false) }),
            hole,
        ),
    }
}
