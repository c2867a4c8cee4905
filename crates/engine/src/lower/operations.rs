//! The code for operands and arithmetic.
//!
//! An instruction can use a variable's own register as an operand, which saves a copy. But in WHILE's `x + (x := 2)`
//! the right operand changes the left one. So that is done only if the right operand is pure.

use whilst_core::{BinaryOp, Unset, Value};

use super::state::{Destination, Lowering};
use crate::code::{Instruction, Operation, Register, Role};
use crate::source::{Node, Site, Source};

/// An operand of more nodes is taken to be impure, which costs a copy and keeps lowering linear.
const MOST_INSPECTED: usize = 32;

/// The `+ c` of `a + b + c`.
struct Link<P> {
    op: BinaryOp,
    right: P,
    site: Site,
}

impl<S: Source> Lowering<'_, S> {
    /// A register that holds the phrase's value. The caller frees it.
    pub(super) fn operand(&mut self, phrase: S::Phrase) -> Option<Register> {
        match self.source.node(phrase)? {
            Node::Constant(value) => self.out.constant(value),
            Node::Variable(name, site) => {
                let variable = self.variable(name)?;
                if self.source.settings().unset == Unset::Stuck && !self.variables[name.index()].is_set {
                    self.out.emit(Instruction::Require(variable, name, site));
                    self.note_set(name);
                }
                Some(variable)
            }
            _ => {
                // It is reserved only afterwards, so that the phrase may use it too.
                let scratch = self.out.scratch()?;
                self.phrase(phrase, Some(scratch))?;
                self.out.reserve(scratch);
                Some(scratch)
            }
        }
    }

    /// An operand in a register of its own, which no assignment changes and which counts in a repeat.
    /// The caller clears it.
    pub(super) fn waiting_operand(&mut self, phrase: S::Phrase) -> Option<Register> {
        let register = self.out.register(Role::Waiting)?;
        self.phrase(phrase, Some(register))?;
        Some(register)
    }

    /// Whether the phrase surely neither assigns nor loops.
    pub(super) fn is_pure(&self, phrase: S::Phrase) -> bool {
        // Most operands are a single node, for which this list stays empty and costs nothing.
        let mut right_operands: Vec<S::Phrase> = Vec::new();
        let mut next = Some(phrase);
        for _ in 0..MOST_INSPECTED {
            let Some(phrase) = next else { return true };
            next = match self.source.node(phrase) {
                Some(Node::Constant(_) | Node::Variable(..)) => right_operands.pop(),
                Some(Node::Negate(operand, _) | Node::Not(operand, _)) => Some(operand),
                Some(Node::Operate(_, left, right, _) | Node::Logic(_, left, right, _)) => {
                    right_operands.push(right);
                    Some(left)
                }
                _ => return false,
            };
        }
        false
    }

    /// `-a`, as `0 - a`.
    pub(super) fn negation(&mut self, operand: S::Phrase, site: Site, to: Destination) -> Option<()> {
        let left = self.out.constant(Value::ZERO)?;
        let right = self.operand(operand)?;
        self.compute(to, Operation { op: BinaryOp::Subtract, left, right, site })
    }

    /// Operations whose right operands are pure, as in `a + b + c`. It is a loop, since there may be millions.
    pub(super) fn chain(&mut self, mut phrase: S::Phrase, to: Destination) -> Option<()> {
        let mut links: Vec<Link<S::Phrase>> = Vec::new();
        while let Node::Operate(op, left, right, site) = self.source.node(phrase)?
            && self.is_pure(right)
        {
            links.push(Link { op, right, site });
            phrase = left;
        }

        let mut left = self.operand(phrase)?;
        while let Some(Link { op, right, site }) = links.pop() {
            let operation = Operation { op, left, right: self.operand(right)?, site };
            if links.is_empty() {
                return self.compute(to, operation);
            }
            // The result goes to the free scratch register, which is then the next left operand.
            self.compute(None, operation)?;
            left = self.out.scratch()?;
            self.out.reserve(left);
        }
        Some(())
    }

    /// An operation whose right operand may assign or loop, so that the left one must wait in a safe place.
    pub(super) fn impure_operation(
        &mut self,
        left: S::Phrase,
        op: BinaryOp,
        right: S::Phrase,
        site: Site,
        to: Destination,
    ) -> Option<()> {
        let left = self.waiting_operand(left)?;
        let right = self.operand(right)?;
        self.compute(to, Operation { op, left, right, site })?;
        self.out.emit(Instruction::Clear(left));
        Some(())
    }

    fn compute(&mut self, to: Destination, operation: Operation) -> Option<()> {
        self.out.free(operation.right);
        self.out.free(operation.left);
        // Even a value that nobody wants is computed, since it may be undefined.
        let to = to.or_else(|| self.out.scratch())?;
        self.out.emit(Instruction::Compute { to, operation });
        Some(())
    }
}
