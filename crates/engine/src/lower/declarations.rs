//! The code for blocks, procedures and calls.
//!
//! A call puts its arguments in registers that belong to the procedure. The body then declares each parameter as a
//! block would, so recursion needs nothing more.

use whilst_core::{Name, Scoping, Span, Value};

use super::state::{Argument, Destination, Lowering, Procedure, Variable};
use crate::code::{Instruction, Register, Role};
use crate::source::{Node, Parameter, Source};

impl<S: Source> Lowering<'_, S> {
    pub(super) fn block(
        &mut self,
        name: Name,
        initial: S::Phrase,
        body: S::Phrase,
        to: Destination,
    ) -> Option<()> {
        let from = self.operand(initial)?;
        self.out.free(from);
        let outer = self.declare(name, from)?;
        self.phrase(body, to)?;
        self.end_declaration(name, outer);
        Some(())
    }

    /// Declares a variable with the value in `from`. Gives what its name meant before.
    fn declare(&mut self, name: Name, from: Register) -> Option<Variable> {
        let register = match self.source.settings().scope {
            Scoping::Static => self.out.register(Role::Local(name))?,
            // All variables of one name share a register, so a procedure sees the latest.
            Scoping::Mixed | Scoping::Dynamic => self.variable(name)?,
        };
        self.out.declare(register, from);
        let inner = Variable { register: Some(register), is_set: true };
        Some(std::mem::replace(&mut self.variables[name.index()], inner))
    }

    fn end_declaration(&mut self, name: Name, outer: Variable) {
        self.variables[name.index()] = outer;
        self.out.end_declaration();
    }

    /// Lowers the `body` where it is declared, with a jump over it, and then the `rest` of the block that may call it.
    pub(super) fn procedure(
        &mut self,
        name: Name,
        parameters: &[Parameter],
        body: S::Phrase,
        rest: S::Phrase,
        to: Destination,
    ) -> Option<()> {
        let mut arguments = Vec::new();
        for &Parameter { name, is_result } in parameters {
            let register = self.out.register(Role::Argument)?;
            arguments.push(Argument { parameter: name, register, is_result });
        }

        let after_body = self.out.label();
        self.out.emit(Instruction::Jump(after_body));
        let procedure = Procedure { entry: self.out.label_here(), arguments: arguments.clone() };
        let namesake = self.procedures.insert(name, Some(procedure));
        // Which of two procedures of one name a call means would be known only as it runs.
        if namesake.is_some() && self.source.settings().scope == Scoping::Dynamic {
            return None;
        }

        // The body runs where it is called, so the blocks and handlers around the declaration are not around it.
        let surroundings = std::mem::take(&mut self.out.surroundings);
        self.conditionally(|this| this.procedure_body(&arguments, body))?;
        self.out.surroundings = surroundings;
        self.out.place(after_body);

        self.phrase(rest, to)?;
        self.procedures.insert(name, namesake.flatten());
        Some(())
    }

    fn procedure_body(&mut self, arguments: &[Argument], body: S::Phrase) -> Option<()> {
        let mut outer_meanings: Vec<Variable> = Vec::new();
        for argument in arguments {
            let from = if argument.is_result { self.out.constant(Value::ZERO)? } else { argument.register };
            outer_meanings.push(self.declare(argument.parameter, from)?);
        }

        self.phrase(body, None)?;

        for (argument, outer) in arguments.iter().zip(outer_meanings).rev() {
            if argument.is_result {
                let result = self.variable(argument.parameter)?;
                self.copy(Some(argument.register), result);
            }
            self.end_declaration(argument.parameter, outer);
        }
        self.out.emit(Instruction::Return);
        Some(())
    }

    /// None for a call that may be stuck for want of a procedure that fits. The reference evaluator says why.
    pub(super) fn call(&mut self, name: Name, actuals: &[S::Phrase], place: Span) -> Option<()> {
        let Procedure { entry, arguments } = self.procedures.get(&name)?.clone()?;
        if arguments.len() != actuals.len() {
            return None;
        }

        let mut results: Vec<(Name, Register)> = Vec::new();
        for (&actual, argument) in actuals.iter().zip(arguments) {
            if argument.is_result {
                let Node::Variable(variable, _) = self.source.node(actual)? else { return None };
                results.push((variable, argument.register));
            } else {
                self.phrase(actual, Some(argument.register))?;
            }
        }

        // Tail calls are marked once all the code is there.
        self.out.emit(Instruction::Iterate(place));
        self.out.emit(Instruction::Call { entry, is_tail: false });

        for (variable, from) in results {
            let to = self.variable(variable)?;
            self.copy(Some(to), from);
            self.note_set(variable);
        }
        Some(())
    }
}
