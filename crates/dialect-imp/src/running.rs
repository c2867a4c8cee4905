//! A statement in the middle of running, split into its redex and the context around that.
//!
//! The redex is the part that the next step rewrites. In `(x := 1; y := 2); z := 3` it is `x := 1`, and the context
//! is a stack of the two frames `□; y := 2` and `□; z := 3`. A step changes only the top of that stack, so it
//! costs the same at any depth.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use whilst_core::{BinaryOp, Connective, Ignored, Name, Slot, Span, Stack, Value, deep};

use crate::scope::Scope;
use crate::tree::{ExprId, Stmt, StmtId};

/// Where a phrase is in the source, for a message. Configurations that differ only in this are equal.
pub(crate) type Origin = Ignored<Span>;

/// A running statement: the whole program, or one side of a `par`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Thread {
    /// The innermost frame is on top.
    pub(crate) context: Stack<Frame>,
    pub(crate) focus: Focus,
}

/// The part of a statement at which the next step happens.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) enum Focus {
    /// Nothing is left: a bare state, or `skip` where that is final.
    #[default]
    Done,
    /// Nothing is left of an expression but its value.
    Value(Value),
    /// A statement that an axiom rewrites.
    Stmt(StmtId, Scope),
    /// A variable to read.
    Read(Slot, Origin),
    /// `read()`
    NextInput(Origin),
    /// A frame with a value in its hole.
    Filled(Frame, Value),
    /// A frame with `skip` in its hole, where a finished statement is `skip`.
    Skipped(Frame),
    /// `S₁ par S₂`
    Par(Rc<Fork>),
}

/// A phrase with a hole, `□`. Each kind of frame stands for the rules that step inside that hole.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Frame {
    /// `□; S`
    Then(StmtId, Scope),
    /// `begin var x@l; □ end`. If it `continues`, the same block's next declaration is in the hole.
    Var { variable: Slot, continues: bool },
    /// `begin proc p; □ end`
    Proc { name: Name, body: StmtId, continues: bool },
    /// `try □ catch S`
    Catch(StmtId, Scope),
    /// `x := □`, `if □ then S₁ else S₂`, or any other statement whose expression takes steps.
    Operand {
        /// The statement with [`HOLE`] for its expression, so that frames that print alike are equal.
        shape: Stmt,
        scope: Scope,
        /// The statement as the source has it.
        original: Ignored<StmtId>,
    },
    /// `(□ resultis a)`
    ResultIs(ExprId, Scope),
    /// An operator or a connective.
    Operator(OperatorFrame),
}

/// Stands for `□` in a [`Frame::Operand`]. It is no handle of any arena.
pub(crate) const HOLE: ExprId = ExprId(u32::MAX);

/// An expression with a hole for one of its operands.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum OperatorFrame {
    /// `-□`
    Negate(Origin),
    /// `□ op a`
    Left(BinaryOp, ExprId, Scope, Origin),
    /// `n op □`
    Right(Value, BinaryOp, Origin),
    /// `¬□`
    Not,
    /// `□ ∧ b`, `□ ∨ b`
    LogicLeft(Connective, ExprId, Scope),
    /// `t ∧ □`, `t ∨ □`
    LogicRight(bool, Connective),
    /// `□, w`
    ListLeft(ExprId, Scope),
    /// `v, □`
    ListRight(Value),
}

/// One of the two statements of a `par`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub(crate) fn other(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
        }
    }
}

/// The two threads of a `par`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sides {
    pub(crate) left: Thread,
    pub(crate) right: Thread,
}

impl Sides {
    pub(crate) fn get(&self, side: Side) -> &Thread {
        match side {
            Side::Left => &self.left,
            Side::Right => &self.right,
        }
    }

    pub(crate) fn get_mut(&mut self, side: Side) -> &mut Thread {
        match side {
            Side::Left => &mut self.left,
            Side::Right => &mut self.right,
        }
    }
}

/// A running `par`. Its possible steps are numbered from 0, and those of the left side come first.
///
/// Forks can nest very deeply, so comparing, hashing and dropping one are written out to spare the machine stack.
pub(crate) struct Fork {
    pub(crate) sides: Sides,
    /// How many steps might be possible on the left.
    pub(crate) left_choices: usize,
    /// How many might be possible on the right.
    pub(crate) right_choices: usize,
    /// A hash of the sides.
    fingerprint: u64,
}

impl Fork {
    pub(crate) fn new(sides: Sides, left_choices: usize, right_choices: usize) -> Rc<Fork> {
        let fingerprint = FxBuildHasher.hash_one(&sides);
        Rc::new(Fork { sides, left_choices, right_choices, fingerprint })
    }

    /// The side that has the step numbered `choice`, and the step's number within that side.
    pub(crate) fn side_of(&self, choice: usize) -> (Side, usize) {
        if choice < self.left_choices {
            (Side::Left, choice)
        } else {
            (Side::Right, choice - self.left_choices)
        }
    }
}

impl PartialEq for Fork {
    fn eq(&self, other: &Fork) -> bool {
        self.fingerprint == other.fingerprint && deep(|| self.sides == other.sides)
    }
}

impl Eq for Fork {}

impl Hash for Fork {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint);
    }
}

impl Drop for Fork {
    fn drop(&mut self) {
        let sides = std::mem::take(&mut self.sides);
        deep(|| drop(sides));
    }
}
