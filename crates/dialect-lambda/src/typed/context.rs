//! The rules that say where the next step happens.
//!
//! A running expression is kept split at that place, so a step costs the same however deep it lies.

use whilst_core::{BinaryOp, Ignored, Rule, Slot, Span, Stack, Value};

use super::ast::{Code, Expr};
use super::calls::Calls;
use super::rules::*;
use super::well_typed::TypedProgram;

/// An expression with a hole.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Frame {
    /// `□ op e₂`
    Left(BinaryOp, Code, Ignored<Span>),
    /// `v₁ op □`
    Right(Value, BinaryOp, Ignored<Span>),
    /// `□(e₂)`
    Callee(Code, Ignored<Span>),
    /// `v₁(□)`
    Argument(Value, Ignored<Span>),
    /// `with ℓ in □`
    With(Slot),
    /// `{ℓ = □; B}`
    Assign(Code, Code),
    /// `{return □; B}`
    Return(Code),
}

impl Frame {
    /// The rule by which a step in the hole is a step of the whole.
    pub(super) fn rule(&self) -> &'static Rule {
        match self {
            Frame::Left(..) => &R_OP_1,
            Frame::Right(..) => &R_OP_2,
            Frame::Callee(..) => &R_APP_1,
            Frame::Argument(..) => &R_APP_2,
            Frame::With(_) => &R_WITH_1,
            Frame::Assign(..) => &R_ASSIGN_1,
            Frame::Return(_) => &R_RETURN_1,
        }
    }
}

/// The part that the next step rewrites.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Focus {
    /// The whole expression is this value.
    Value(Value),
    /// An expression that has no parts and is no value: `ℓ`.
    Leaf(Code),
    /// A frame with a value in its hole.
    Filled(Frame, Value),
}

/// An expression, split at the place of its next step.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Running {
    pub(super) context: Stack<Frame>,
    /// How many frames the context has.
    pub(super) depth: u64,
    pub(super) focus: Focus,
    /// The calls that the context's `with` frames stand for.
    pub(super) calls: Calls,
}

/// What goes into the hole of the context.
pub(super) enum Filling {
    Code(Code),
    Value(Value),
}

impl Running {
    pub(super) fn new(program: &TypedProgram) -> Running {
        let root = Code::of_source(program.root);
        let mut running = Running {
            context: Stack::default(),
            depth: 0,
            focus: Focus::Leaf(root),
            calls: Calls::default(),
        };
        running.fill(Filling::Code(root), program);
        running
    }

    pub(super) fn push(&mut self, frame: Frame) {
        self.depth += 1;
        self.context.push(frame);
    }

    fn pop(&mut self) -> Option<Frame> {
        self.depth = self.depth.saturating_sub(1);
        self.context.pop()
    }

    /// Fills the hole, and moves the focus to the next step.
    pub(super) fn fill(&mut self, mut filling: Filling, program: &TypedProgram) {
        self.focus = loop {
            let (frame, operand) = match filling {
                Filling::Code(code) if let Some(v) = program.value(code.id()) => {
                    filling = Filling::Value(v.clone());
                    continue;
                }
                // An expression is entered, down to its first operand.
                Filling::Code(code) => match split_at_first_operand(code, program) {
                    Some(split) => split,
                    None => break Focus::Leaf(code),
                },
                // A value moves the focus on to a second operand, or completes a redex.
                Filling::Value(v) => match self.pop() {
                    Some(Frame::Left(op, e2, place)) => (Frame::Right(v, op, place), e2),
                    Some(Frame::Callee(e2, place)) => (Frame::Argument(v, place), e2),
                    Some(frame) => break Focus::Filled(frame, v),
                    None => break Focus::Value(v),
                },
            };
            self.push(frame);
            filling = Filling::Code(operand);
        };
    }
}

/// An expression as the operand that is evaluated first, and the frame around that. None if it has no operands.
#[inline]
fn split_at_first_operand(code: Code, program: &TypedProgram) -> Option<(Frame, Code)> {
    let place = Ignored(program.ast.span(code.id()));
    let (frame, operand) = match *program.ast.expr(code.id()) {
        Expr::Op(op, e1, e2) => (Frame::Left(op, code.part(e2), place), e1),
        Expr::Apply(e1, e2) => (Frame::Callee(code.part(e2), place), e1),
        Expr::Assign(x, e, rest) => (Frame::Assign(code.part(x), code.part(rest)), e),
        Expr::Return(_, e, rest) => (Frame::Return(code.part(rest)), e),
        _ => return None,
    };
    Some((frame, code.part(operand)))
}
