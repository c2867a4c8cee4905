//! Register code, which is what a program is lowered to. Every variable, constant and operand has a register.
//!
//! `while 0 < n do n := n - 1` becomes this, where `r0` holds 0, `r1` is `n` and `r2` holds 1:
//!
//! ```text
//! 0  Branch   to 4 if r0 < r1 is false
//! 1  Iterate
//! 2  Compute  r1 := r1 - r2
//! 3  Jump     to 0
//! 4  Stop
//! ```

use std::ops::Range;

use whilst_core::{BinaryOp, Halt, Name, Span, Value};

use crate::source::Site;

/// An index into [`Code::roles`].
pub(crate) type Register = u16;

/// An index into [`Code::instructions`].
pub(crate) type Address = u32;

/// `left op right`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operation {
    pub(crate) op: BinaryOp,
    pub(crate) left: Register,
    pub(crate) right: Register,
    pub(crate) site: Site,
}

/// A register without a value reads as 0. An instruction that fails writes nothing.
#[derive(Clone, Debug)]
pub(crate) enum Instruction {
    Copy {
        to: Register,
        from: Register,
    },
    Compute {
        to: Register,
        operation: Operation,
    },
    /// Leaves the register without a value.
    Clear(Register),
    /// Declares a variable: hides what its register holds, and gives it a first value.
    Declare {
        variable: Register,
        from: Register,
    },
    /// Ends the latest declaration.
    Release,
    /// Calls the procedure at `entry`. After a tail call, that returns straight to the caller's caller.
    Call {
        entry: Address,
        is_tail: bool,
    },
    Return,
    /// What follows is the first of several ways on.
    Choose,
    /// Stuck if the variable has no value.
    Require(Register, Name, Site),
    Jump(Address),
    /// Jumps if the comparison comes out as `when`.
    Branch {
        comparison: Operation,
        when: bool,
        target: Address,
    },
    /// Jumps if the register holds `when`, and is stuck if it holds no truth value.
    Test {
        register: Register,
        when: bool,
        target: Address,
        site: Site,
    },
    /// Pays for an iteration of the loop, or for the call, at this place, and looks for a repeated configuration.
    Iterate(Span),
    Print {
        output: Name,
        items: Box<[Register]>,
        ends_line: bool,
    },
    /// Reads a number, and adds 1 to the register `count`.
    Read {
        to: Register,
        input: Name,
        count: Register,
        site: Site,
    },
    /// Ends the run without a result.
    Fail(Halt),
    /// Ends the run, with the program's value if it has one.
    Stop(Option<Register>),
}

/// What a register is for.
#[derive(Clone, Debug)]
pub(crate) enum Role {
    Global(Name),
    /// It has a value only while its block is open.
    Local(Name),
    /// An operand that waits while the other one runs, and has a value only then.
    Waiting,
    /// How many numbers have been read. It keeps a loop that reads from seeming to repeat.
    InputCount,
    /// It carries an argument to a procedure, and a result back.
    Argument,
    Constant(Value),
    /// An intermediate result. It is never needed across an [`Instruction::Iterate`], so it is no part of a configuration.
    Scratch,
}

#[derive(Debug, Default)]
pub(crate) struct Code {
    pub(crate) instructions: Vec<Instruction>,
    /// What each register is for.
    pub(crate) roles: Vec<Role>,
    /// The addresses of each loop that is in no other, in order. No jump leads from one to an earlier address.
    pub(crate) outermost_loops: Vec<Range<usize>>,
    /// For each instruction in the body of a `try`, the index of the innermost one of the same procedure.
    pub(crate) handlers: Vec<Option<u32>>,
    pub(crate) tries: Vec<Try>,
}

/// What it takes to go on at the handler of a `try`.
#[derive(Debug)]
pub(crate) struct Try {
    pub(crate) handler: Address,
    /// The registers that were made for its body. Those of waiting operands lose their values.
    pub(crate) registers: Range<usize>,
    /// How many declarations of its own procedure are in force around it.
    pub(crate) declarations: u32,
}

impl Code {
    #[inline]
    pub(crate) fn instruction(&self, at: Address) -> &Instruction {
        &self.instructions[at as usize]
    }

    pub(crate) fn role(&self, register: Register) -> &Role {
        &self.roles[register as usize]
    }

    pub(crate) fn registers(&self) -> impl Iterator<Item = (Register, &Role)> {
        (0..=Register::MAX).zip(&self.roles)
    }
}
