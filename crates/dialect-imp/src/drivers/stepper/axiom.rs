//! Answering what the axiom for a statement asks for.

use whilst_core::{Halt, Name, Reason, Value};

use super::context::Stepper;
use crate::drivers::activation::{Activation, Call};
use crate::interface::{Actual, Argument, SmallStep, State, Stepped, Unfolding};
use crate::running::{Frame, Thread};
use crate::table::SmallRule;
use crate::tree::{ExprId, ParameterList, StmtId};

/// A step, as one axiom sees it.
pub(super) struct Step<'a, 'm, 'p> {
    pub(super) activation: Activation<'a, 'm, Stepper<'p>>,
    pub(super) thread: &'a mut Thread,
    /// The value of the statement's expression, if that has taken steps of its own.
    pub(super) operand: Option<Value>,
    /// The number of the way to take, if the statement can go on in several.
    pub(super) choice: usize,
}

impl Step<'_, '_, '_> {
    /// Whether the statement is a declaration that is followed by another in the same block.
    fn block_continues(&self) -> bool {
        self.activation.driver.context.ast[self.activation.this].continues()
    }
}

impl State for Step<'_, '_, '_> {
    type Stop = Halt;

    fn value(&mut self, a: ExprId) -> Result<Value, Halt> {
        match self.operand.take() {
            Some(value) => Ok(value),
            None => self.activation.value(a),
        }
    }

    fn test(&mut self, b: ExprId) -> Result<bool, Halt> {
        Ok(matches!(self.value(b)?, Value::Bool(true)))
    }

    fn assign(&mut self, x: Name, n: Value) {
        self.activation.assign(x, n);
    }

    fn print(&mut self, text: &str) -> Result<(), Halt> {
        self.activation.print(text)
    }

    fn read(&mut self) -> Result<Value, Halt> {
        self.activation.read_input()
    }

    fn declare_variable(&mut self, x: Name, n: Value) {
        let variable = self.activation.declare_variable(x, n);
        self.thread.context.push(Frame::Var { variable, continues: self.block_continues() });
    }

    fn declare_procedure(&mut self, name: Name, parameters: ParameterList, body: StmtId) {
        self.activation.declare_procedure(name, parameters, body);
        self.thread.context.push(Frame::Proc { name, body, continues: self.block_continues() });
    }

    fn arguments(&mut self, p: Name, arguments: ExprId) -> Result<Vec<Argument>, Halt> {
        self.activation.arguments(p, arguments)
    }

    fn stuck(&self, reason: Reason) -> Halt {
        self.activation.stuck(reason)
    }
}

impl SmallStep for Step<'_, '_, '_> {
    fn by(&mut self, rule: &'static SmallRule, next: StmtId) -> Stepped {
        let stepper = self.activation.driver;
        if stepper.unfoldings.iterations.contains(&next) {
            self.activation.meter.iterate(stepper.context.ast.stmt_span(next))?;
        }
        stepper.enter(self.thread, next, self.activation.scope);
        Ok(rule.form(stepper.rule_set()))
    }

    /// `call p(a, z)` becomes `begin var x@1; var r@2; S; z := r@2 end`, whose frames are pushed from the outside in.
    fn by_body_of(&mut self, rule: &'static SmallRule, p: Name, actuals: &[Actual]) -> Stepped {
        let Call { body, copies, parameters } = self.activation.call(p, actuals)?;
        for (index, &variable) in parameters.iter().enumerate() {
            let is_last = index + 1 == parameters.len();
            self.thread.context.push(Frame::Var { variable, continues: !is_last });
        }
        for (copy, scope) in copies.into_iter().rev() {
            self.thread.context.push(Frame::Then(copy, scope));
        }
        self.by(rule, body)
    }

    fn finish_by(&mut self, rule: &'static SmallRule) -> Stepped {
        let stepper = self.activation.driver;
        stepper.complete(self.thread, self.activation.store);
        Ok(rule.form(stepper.rule_set()))
    }

    fn tests_at_once(&self) -> bool {
        self.activation.driver.rule_set().tests_at_once
    }

    fn unfolding(&self) -> Unfolding {
        self.activation.driver.unfoldings.by_loop[&self.activation.this]
    }

    fn any_integer(&mut self, x: Name) -> Value {
        self.activation.guess(x, self.choice)
    }

    fn takes_first(&self) -> bool {
        self.choice == 0
    }
}
