//! The `CTX` rules: an expression split into its redex and the context around that.

use whilst_core::{BinaryOp, Connective, Ignored, Name, Premise, Span, Stack, Value, deep};

use super::Stepper;
use crate::ast::{Expr, ExprId};
use crate::rules::*;

type Place = Ignored<Span>;

/// An expression with a hole, `□`: one for each `CTX` rule.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Frame {
    /// `x := □`
    Assign(Name),
    /// `□; e`
    Then(ExprId),
    /// `□ op e`
    Left(BinaryOp, ExprId, Place),
    /// `v op □`
    Right(Value, BinaryOp, Place),
    /// `if □ then e₁ else e₂`
    Test(ExprId, ExprId, Place),
    /// `and □ e`, `or □ e`
    LogicLeft(Connective, ExprId, Place),
    /// `and false □`, `or true □`, without short-circuiting
    LogicRight(Connective),
    /// `not □`
    Not(Place),
}

/// The part of an expression at which the next step happens.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Focus {
    /// The whole expression is a value.
    Value(Value),
    Read(Name, Place),
    Loop(ExprId),
    /// A frame with a value in its hole.
    Filled(Frame, Value),
}

/// Keeping the context means that a step costs the same at any depth.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Running {
    /// The innermost frame is on top.
    pub(super) context: Stack<Frame>,
    pub(super) focus: Focus,
}

impl Stepper<'_> {
    /// Puts an expression in the innermost hole.
    pub(super) fn enter(&self, running: &mut Running, mut id: ExprId) {
        let ast = self.0.ast();
        let place = |id: ExprId| Ignored(ast.span(id));
        loop {
            let (frame, inner) = match ast.expr(id) {
                Expr::Number(i) => return self.give(running, ast.numeral(i).clone()),
                Expr::Bool(b) => return self.give(running, Value::Bool(b)),
                Expr::Variable(x) => return running.focus = Focus::Read(x, place(id)),
                Expr::While(..) => return running.focus = Focus::Loop(id),
                Expr::Assign(x, e) => (Frame::Assign(x), e),
                Expr::Seq(e1, e2) => (Frame::Then(e2), e1),
                Expr::Op(op, e1, e2) => (Frame::Left(op, e2, place(id)), e1),
                Expr::If(e1, e2, e3) => (Frame::Test(e2, e3, place(e1)), e1),
                Expr::Logic(connective, e1, e2) => (Frame::LogicLeft(connective, e2, place(e1)), e1),
                Expr::Not(e) => (Frame::Not(place(e)), e),
            };
            running.context.push(frame);
            id = inner;
        }
    }

    /// Puts a value in the innermost hole. After a left operand, the right one is next.
    pub(super) fn give(&self, running: &mut Running, value: Value) {
        let (frame, right) = match running.context.pop() {
            Some(Frame::Left(op, e2, place)) => (Frame::Right(value, op, place), e2),
            Some(Frame::LogicLeft(connective, e2, _))
                if !self.0.settings().short_circuit && value == Value::Bool(connective.decided_by()) =>
            {
                (Frame::LogicRight(connective), e2)
            }
            Some(frame) => return running.focus = Focus::Filled(frame, value),
            None => return running.focus = Focus::Value(value),
        };
        running.context.push(frame);
        deep(|| self.enter(running, right));
    }
}

/// The expression without its outermost frame, and the rule that puts that back.
pub(super) fn premise(running: &Running) -> Option<Premise<Running>> {
    let frames = running.context.bottom_up();
    let (outermost, inner) = frames.split_first()?;
    let rule = match **outermost {
        Frame::Assign(_) => &SS_ASSIGN_CTX,
        Frame::Then(_) => &SS_SEQ_CTX,
        Frame::Left(..) => &SS_OP_CTX_1,
        Frame::Right(..) => &SS_OP_CTX_2,
        Frame::Test(..) => &SS_IF_CTX,
        Frame::LogicLeft(connective, ..) => &rules_of(connective).ss_ctx,
        Frame::LogicRight(connective) => &rules_of(connective).ss_strict_ctx,
        Frame::Not(_) => &SS_NOT_CTX,
    };
    let mut control = Running { context: Stack::default(), focus: running.focus.clone() };
    control.context.extend(inner.iter().copied().cloned());
    Some(Premise { control, choice: 0, if_unfinished: rule, if_finished: rule })
}
