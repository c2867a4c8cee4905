//! An expression in the middle of running, split into its redex and the context around that.
//!
//! The redex is the part that the next step rewrites. In `x := y + 1` it is `y`, and the context is a stack of the two
//! frames `□ + 1` and `x := □`. A step changes only the top of that stack, so it costs the same at any depth.

use whilst_core::{BinaryOp, Connective, Ignored, Name, Span, Stack, Value};

use crate::ast::ExprId;

/// Where a phrase is in the source, for a message. Configurations that differ only in this are equal.
type Origin = Ignored<Span>;

/// An expression with a hole, `□`: one for each `CTX` rule.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Frame {
    /// `x := □`
    Assign(Name),
    /// `□; e`
    Then(ExprId),
    /// `□ op e`
    Left(BinaryOp, ExprId, Origin),
    /// `v op □`
    Right(Value, BinaryOp, Origin),
    /// `if □ then e₁ else e₂`
    Test(ExprId, ExprId, Origin),
    /// `and □ e`, `or □ e`
    LogicLeft(Connective, ExprId, Origin),
    /// `and false □`, `or true □`, without short-circuiting
    LogicRight(Connective),
    /// `not □`
    Not(Origin),
}

/// The part of an expression at which the next step happens.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Focus {
    /// The whole expression is a value.
    Value(Value),
    /// A variable to read.
    Read(Name, Origin),
    /// A loop to unfold.
    Loop(ExprId),
    /// A frame with a value in its hole.
    Filled(Frame, Value),
}

/// A running expression.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Running {
    /// The innermost frame is on top.
    pub(crate) context: Stack<Frame>,
    pub(crate) focus: Focus,
}

impl Focus {
    /// What stands in for the focus while a step works out the next one.
    pub(crate) const VACANT: Focus = Focus::Value(Value::ZERO);
}
