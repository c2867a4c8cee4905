//! The code for each kind of phrase. This file has statements, and hands the other kinds on to its neighbours.

use whilst_core::{Name, Span, Value, deep};

use super::state::{Condition, Destination, Lowering};
use crate::code::{Instruction, Register};
use crate::source::{Node, Site, Source};

impl<S: Source> Lowering<'_, S> {
    /// Evaluates a phrase. Its value goes to `to` last of all, so `to` may be a variable that it reads.
    pub(super) fn phrase(&mut self, mut phrase: S::Phrase, to: Destination) -> Option<()> {
        // A sequence is followed in a loop, since it may be a million statements long.
        loop {
            match self.source.node(phrase)? {
                Node::Seq(first, rest) => {
                    deep(|| self.phrase(first, None))?;
                    phrase = rest;
                }
                node => return deep(|| self.node(phrase, node, to)),
            }
        }
    }

    /// Evaluates `phrase`, which is this `node`.
    fn node(&mut self, phrase: S::Phrase, node: Node<S::Phrase>, to: Destination) -> Option<()> {
        let condition = |phrase, site| Condition { phrase, site };
        match node {
            Node::Seq(..) => self.phrase(phrase, to)?,
            Node::Constant(value) => self.copy_constant(to, value)?,
            Node::Variable(..) => {
                let from = self.operand(phrase)?;
                self.copy(to, from);
            }
            Node::Assign(name, value) => {
                let variable = self.variable(name)?;
                self.phrase(value, Some(variable))?;
                self.note_set(name);
                self.copy(to, variable);
            }

            Node::Negate(operand, site) => self.negation(operand, site, to)?,
            Node::Operate(_, _, right, _) if self.is_pure(right) => self.chain(phrase, to)?,
            Node::Operate(op, left, right, site) => self.impure_operation(left, op, right, site, to)?,
            Node::Not(operand, site) => {
                self.two_way(condition(operand, site), |this, holds| {
                    this.copy_constant(to, Value::Bool(!holds))
                })?;
            }
            Node::Logic(connective, left, right, site) => {
                self.connective(connective, condition(left, site), right, to)?;
            }

            Node::If(test, yes, no, site) => {
                self.two_way(condition(test, site), |this, holds| {
                    this.phrase(if holds { yes } else { no }, to)
                })?;
            }
            Node::While(test, body, site, place) => {
                self.while_loop(condition(test, site), body, place)?;
                self.copy_constant(to, Value::Bool(false))?;
            }
            Node::Repeat(test, body, site, place) => self.repeat_loop(body, condition(test, site), place)?,

            Node::Block(name, initial, body) => self.block(name, initial, body, to)?,
            Node::Procedure { name, parameters, body, rest } => {
                self.procedure(name, &parameters, body, rest, to)?
            }
            Node::Call(name, arguments, place) => self.call(name, &arguments, place)?,

            Node::Choice(first) => {
                self.out.emit(Instruction::Choose);
                self.phrase(first, to)?;
            }
            Node::Print { output, items, ends_line } => {
                let items = self.printed_items(items)?;
                self.out.emit(Instruction::Print { output, items, ends_line });
            }
            Node::Read(input, site) => self.read(input, site, to)?,
            Node::Try(body, handler) => self.try_catch(body, handler, to)?,
            Node::Stuck(halt) => self.out.emit(Instruction::Fail(halt)),
            Node::Halt => self.out.emit(Instruction::Stop(None)),
        }
        Some(())
    }

    fn while_loop(&mut self, test: Condition<S::Phrase>, body: S::Phrase, place: Span) -> Option<()> {
        let top = self.out.label_here();
        let exit = self.out.label();
        self.jump_if(test, false, exit)?;
        self.out.emit(Instruction::Iterate(place));
        self.conditionally(|this| this.phrase(body, None))?;
        self.out.emit(Instruction::Jump(top));
        self.out.end_loop(top);
        self.out.place(exit);
        Some(())
    }

    fn repeat_loop(&mut self, body: S::Phrase, test: Condition<S::Phrase>, place: Span) -> Option<()> {
        let top = self.out.label_here();
        self.out.emit(Instruction::Iterate(place));
        self.phrase(body, None)?;
        self.jump_if(test, false, top)?;
        self.out.end_loop(top);
        Some(())
    }

    /// Registers with the values of all `items`. They stay good only until the next instruction has run.
    fn printed_items(&mut self, items: Vec<S::Phrase>) -> Option<Box<[Register]>> {
        let mut registers = Vec::new();
        for item in items {
            registers.push(self.operand(item)?);
        }
        for &register in &registers {
            self.out.free(register);
        }
        Some(registers.into())
    }

    fn read(&mut self, input: Name, site: Site, to: Destination) -> Option<()> {
        let count = self.input_count()?;
        // The number is taken from the input even if nobody wants it.
        let to = to.or_else(|| self.out.scratch())?;
        self.out.emit(Instruction::Read { to, input, count, site });
        Some(())
    }

    fn try_catch(&mut self, body: S::Phrase, handler: S::Phrase, to: Destination) -> Option<()> {
        let catch = self.out.label();
        let end = self.out.label();

        self.out.start_try(catch);
        self.conditionally(|this| this.phrase(body, to))?;
        self.out.end_try();
        self.out.emit(Instruction::Jump(end));

        self.out.place(catch);
        self.conditionally(|this| this.phrase(handler, to))?;
        self.out.place(end);
        Some(())
    }
}
