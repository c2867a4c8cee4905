//! The code for conditions. Where it can, a condition becomes jumps, and no truth value is made.

use whilst_core::{Connective, Value, deep};

use super::assembler::Label;
use super::state::{Condition, Destination, Lowering};
use crate::code::{Instruction, Operation};
use crate::source::{Node, Source};

impl<S: Source> Lowering<'_, S> {
    /// Runs one of two pieces of code. `arm` lowers each, and is told whether the condition holds there.
    pub(super) fn two_way(
        &mut self,
        condition: Condition<S::Phrase>,
        arm: impl Fn(&mut Self, bool) -> Option<()>,
    ) -> Option<()> {
        let otherwise = self.out.label();
        let end = self.out.label();

        self.jump_if(condition, false, otherwise)?;
        self.conditionally(|this| arm(this, true))?;
        self.out.emit(Instruction::Jump(end));

        self.out.place(otherwise);
        self.conditionally(|this| arm(this, false))?;
        self.out.place(end);
        Some(())
    }

    /// Jumps to `target` if the condition comes out as `when`.
    pub(super) fn jump_if(
        &mut self,
        condition: Condition<S::Phrase>,
        when: bool,
        target: Label,
    ) -> Option<()> {
        match self.source.node(condition.phrase)? {
            Node::Operate(op, left, right, site) if op.is_comparison() && self.is_pure(right) => {
                let left = self.operand(left)?;
                let right = self.operand(right)?;
                self.out.free(right);
                self.out.free(left);
                self.out.emit(Instruction::Branch {
                    comparison: Operation { op, left, right, site },
                    when,
                    target,
                });
            }
            Node::Not(phrase, site) => deep(|| self.jump_if(Condition { phrase, site }, !when, target))?,
            Node::Logic(connective, left, right, site) if self.source.settings().short_circuit => {
                let left = Condition { phrase: left, site };
                let right = Condition { phrase: right, ..condition };

                // If `a` is false, so is `a ∧ b`: that either takes the jump, or skips `b` and goes on.
                let decisive = connective.decided_by();
                let end = self.out.label();
                let if_decided = if decisive == when { target } else { end };
                deep(|| self.jump_if(left, decisive, if_decided))?;
                self.conditionally(|this| deep(|| this.jump_if(right, when, target)))?;
                self.out.place(end);
            }
            _ => {
                let register = self.operand(condition.phrase)?;
                self.out.free(register);
                self.out.emit(Instruction::Test { register, when, target, site: condition.site });
            }
        }
        Some(())
    }

    /// The value of `left ∧ right` or `left ∨ right`. It is that of `left` if that decides, and else that of `right`.
    pub(super) fn connective(
        &mut self,
        connective: Connective,
        left: Condition<S::Phrase>,
        right: S::Phrase,
        to: Destination,
    ) -> Option<()> {
        let decisive = connective.decided_by();
        if self.source.settings().short_circuit {
            return self.two_way(left, |this, holds| {
                if holds == decisive {
                    this.copy_constant(to, Value::Bool(decisive))
                } else {
                    this.phrase(right, to)
                }
            });
        }

        // Both operands run. The first test goes to the same place either way: it is stuck if `left` is no truth value.
        let site = left.site;
        let register = self.waiting_operand(left.phrase)?;
        let checked = self.out.label();
        self.out.emit(Instruction::Test { register, when: true, target: checked, site });
        self.out.place(checked);
        let right = self.operand(right)?;

        let end = self.out.label();
        self.out.emit(Instruction::Test { register, when: decisive, target: end, site });
        self.copy(Some(register), right);
        self.out.place(end);

        self.out.free(right);
        self.copy(to, register);
        self.out.emit(Instruction::Clear(register));
        Some(())
    }
}
