//! An expression in the middle of running, split into its redex and the context around that.

use whilst_core::{BinaryOp, Connective, Ignored, Name, Span, Stack, Value};

use crate::ast::ExprId;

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
    pub(crate) context: Stack<Frame>,
    pub(crate) focus: Focus,
}
