//! One view of source expressions and running ones, for the printer.

use whilst_core::{BinaryOp, Connective, Name, Value};

use crate::ast::{Ast, Expr, ExprId};
use crate::small_step::context::{Focus, Frame};

/// Something to print.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Source(ExprId),
    Value(&'a Value),
    /// The frames, outermost first, around the focus, which is `marked` as the redex or not.
    Running {
        frames: &'a [&'a Frame],
        focus: &'a Focus,
        marked: bool,
    },
}

/// The outermost layer of a [`Part`].
pub(super) enum Shape<'a> {
    Value(&'a Value),
    Variable(Name),
    Assign(Name, Part<'a>),
    Seq(Part<'a>, Part<'a>),
    Op(BinaryOp, Part<'a>, Part<'a>),
    If(Part<'a>, Part<'a>, Part<'a>),
    While(Part<'a>, Part<'a>),
    Logic(Connective, Part<'a>, Part<'a>),
    Not(Part<'a>),
}

fn boolean(truth: bool) -> &'static Value {
    if truth { &Value::Bool(true) } else { &Value::Bool(false) }
}

impl<'a> Part<'a> {
    pub(super) fn key(self) -> Option<u64> {
        if let Part::Source(id) = self { Some(id.key()) } else { None }
    }

    pub(super) fn is_redex(self) -> bool {
        matches!(self, Part::Running { frames: [], marked: true, .. })
    }

    pub(super) fn shape(self, ast: &'a Ast) -> Shape<'a> {
        let e = Part::Source;
        match self {
            Part::Value(value) => Shape::Value(value),
            Part::Source(id) => match ast.expr(id) {
                Expr::Number(i) => Shape::Value(ast.numeral(i)),
                Expr::Bool(b) => Shape::Value(boolean(b)),
                Expr::Variable(x) => Shape::Variable(x),
                Expr::Assign(x, e1) => Shape::Assign(x, e(e1)),
                Expr::Seq(e1, e2) => Shape::Seq(e(e1), e(e2)),
                Expr::Op(op, e1, e2) => Shape::Op(op, e(e1), e(e2)),
                Expr::If(e1, e2, e3) => Shape::If(e(e1), e(e2), e(e3)),
                Expr::While(e1, e2) => Shape::While(e(e1), e(e2)),
                Expr::Logic(connective, e1, e2) => Shape::Logic(connective, e(e1), e(e2)),
                Expr::Not(e1) => Shape::Not(e(e1)),
            },
            Part::Running { frames: [outermost, frames @ ..], focus, marked } => {
                plug(outermost, Part::Running { frames, focus, marked })
            }
            Part::Running { focus, .. } => match focus {
                Focus::Value(value) => Shape::Value(value),
                &Focus::Read(x, _) => Shape::Variable(x),
                &Focus::Loop(id) => e(id).shape(ast),
                Focus::Filled(frame, value) => plug(frame, Part::Value(value)),
            },
        }
    }
}

fn plug<'a>(frame: &'a Frame, hole: Part<'a>) -> Shape<'a> {
    match *frame {
        Frame::Assign(x) => Shape::Assign(x, hole),
        Frame::Then(e2) => Shape::Seq(hole, Part::Source(e2)),
        Frame::Left(op, e2, _) => Shape::Op(op, hole, Part::Source(e2)),
        Frame::Right(ref v1, op, _) => Shape::Op(op, Part::Value(v1), hole),
        Frame::Test(e2, e3, _) => Shape::If(hole, Part::Source(e2), Part::Source(e3)),
        Frame::LogicLeft(connective, e2, _) => Shape::Logic(connective, hole, Part::Source(e2)),
        Frame::LogicRight(connective) => {
            Shape::Logic(connective, Part::Value(boolean(connective.decided_by())), hole)
        }
        Frame::Not(_) => Shape::Not(hole),
    }
}
