//! The outermost layer of a running statement. Its frames are put back around its focus, one for each layer.

use whilst_core::{Slot, Value};
use whilst_syntax::print::{Layer, Word};

use super::printer::{PhrasePrinter, Printable, Running, constant};
use super::source::{binary, logic};
use crate::running::{Focus, Fork, Frame, OperatorFrame, Side};
use crate::scope::Scope;
use crate::tree::expressions::{LIST, NEGATE, NEXT_INPUT, NOT, RESULTIS, VARIABLE};
use crate::tree::statements::{BARE_PROC, BARE_VAR, PAR, SEQ, SKIP, TRY};
use crate::tree::{ExprId, Phrase, StmtId};

impl<'a> PhrasePrinter<'a, '_> {
    pub(super) fn running(&self, running: &Running<'a>) -> Layer<'_, Printable<'a>> {
        if let Some(&frame) = running.frames.get(running.depth) {
            let inside = Running { depth: running.depth + 1, ..running.clone() };
            return self.plug(frame, Printable::Running(inside));
        }

        match running.focus {
            Focus::Done => Layer::new(&SKIP, Word::None, []),
            Focus::Value(value) => constant(value.clone()),
            &Focus::Stmt(id, scope) => self.statement(id, scope),
            &Focus::Read(x, _) => Layer::new(&VARIABLE, self.name(x), []),
            Focus::NextInput(_) => Layer::new(&NEXT_INPUT, Word::None, []),
            Focus::Filled(frame, value) => self.plug(frame, Printable::Value(value)),
            Focus::Skipped(frame) => self.plug(frame, Printable::Skip),
            Focus::Par(fork) => {
                let left = side_of_fork(fork, Side::Left, running.redex);
                let right = side_of_fork(fork, Side::Right, running.redex);
                Layer::new(&PAR, Word::None, [left, right])
            }
        }
    }

    /// A frame with something in its hole.
    fn plug(&self, frame: &'a Frame, hole: Printable<'a>) -> Layer<'_, Printable<'a>> {
        match *frame {
            Frame::Then(next, scope) => Layer::new(&SEQ, Word::None, [hole, stmt(next, scope)]),
            Frame::Catch(handler, scope) => Layer::new(&TRY, Word::None, [hole, stmt(handler, scope)]),
            Frame::Var { variable, continues } => {
                let block = Layer::new(&BARE_VAR, self.name(variable), [hole]);
                Layer { continues, ..block }
            }
            Frame::Proc { name, continues, .. } => {
                let block = Layer::new(&BARE_PROC, self.name(Slot::global(name)), [hole]);
                Layer { continues, ..block }
            }
            Frame::Operand { scope, original, .. } => self.with_operand(original.0, scope, hole),
            Frame::ResultIs(a, scope) => Layer::new(&RESULTIS, Word::None, [hole, expr(a, scope)]),
            Frame::Operator(ref operator) => plug_operator(operator, hole),
        }
    }

    /// The statement `id`, with `operand` in place of its expression.
    fn with_operand(&self, id: StmtId, scope: Scope, operand: Printable<'a>) -> Layer<'_, Printable<'a>> {
        let mut layer = self.statement(id, scope);
        for part in layer.parts.iter_mut().flatten() {
            if matches!(part, Printable::Source(Phrase::Expr(_), _)) {
                *part = operand;
                break;
            }
        }
        layer
    }
}

fn plug_operator<'w, 'a>(frame: &'a OperatorFrame, hole: Printable<'a>) -> Layer<'w, Printable<'a>> {
    match *frame {
        OperatorFrame::Negate(_) => Layer::new(&NEGATE, Word::None, [hole]),
        OperatorFrame::Not => Layer::new(&NOT, Word::None, [hole]),
        OperatorFrame::Left(op, a2, scope, _) => binary(hole, op, expr(a2, scope)),
        OperatorFrame::Right(ref n1, op, _) => binary(Printable::Value(n1), op, hole),
        OperatorFrame::LogicLeft(connective, b2, scope) => logic(hole, connective, expr(b2, scope)),
        OperatorFrame::LogicRight(true, connective) => {
            logic(Printable::Value(&Value::Bool(true)), connective, hole)
        }
        OperatorFrame::LogicRight(false, connective) => {
            logic(Printable::Value(&Value::Bool(false)), connective, hole)
        }
        OperatorFrame::ListLeft(w2, scope) => Layer::new(&LIST, Word::None, [hole, expr(w2, scope)]),
        OperatorFrame::ListRight(ref v1) => Layer::new(&LIST, Word::None, [Printable::Value(v1), hole]),
    }
}

/// One side of a `par`. It has a mark only if the step numbered `redex` is one of its own.
fn side_of_fork(fork: &Fork, side: Side, redex: Option<usize>) -> Printable<'_> {
    let redex_in_side = match redex.map(|choice| fork.side_of(choice)) {
        Some((marked_side, choice)) if marked_side == side => Some(choice),
        _ => None,
    };
    Printable::running(fork.sides.get(side), redex_in_side)
}

fn stmt<'a>(id: StmtId, scope: Scope) -> Printable<'a> {
    Printable::Source(Phrase::Stmt(id), scope)
}

fn expr<'a>(id: ExprId, scope: Scope) -> Printable<'a> {
    Printable::Source(Phrase::Expr(id), scope)
}
