//! Handing the redex to the axiom that rewrites it.

use whilst_core::execute::finish;
use whilst_core::{
    Config, Halt, Machine, Meter, Name, Names, Premise, Reason, Rule, Sink, Slot, Status, Store, Value, deep,
};
use whilst_syntax::print::{Place, Printer};

use super::context::{Stepper, release};
use crate::context::Context;
use crate::drivers::activation::{Activation, Call, Driver};
use crate::expressions::small_step::Next;
use crate::expressions::structural::{NEXT, READ, RESULTIS_SKIP};
use crate::extensions::blocks::BLOCK_SKIP;
use crate::extensions::jumps::TRY_SKIP;
use crate::interface::{Actual, Argument, SmallStep, State, Stepped, Unfolding};
use crate::print::{Part, Phrases};
use crate::rules::structural::{COMP_SKIP, SKIP};
use crate::running::{Focus, Frame, Thread};
use crate::scope::Scope;
use crate::table::SmallRule;
use crate::tree::{ExprId, Signature, Stmt, StmtId};
use crate::{expressions, rules, small_step};

impl Stepper<'_> {
    pub(super) fn rewrite(
        &self,
        thread: &mut Thread,
        choice: usize,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Stepped {
        let (this, scope, operand) = match std::mem::take(&mut thread.focus) {
            Focus::Stmt(this, scope) => (this, scope, None),
            Focus::Filled(Frame::Operand(_, scope, this), value) => (this.0, scope, Some(value)),
            Focus::Filled(Frame::Around(around), value) => {
                let (rule, next) =
                    expressions::small_step::step(around, value, &self.context.settings, meter)?;
                match next {
                    Next::Value(value) => self.give(thread, value),
                    Next::Expr(expr, scope) => self.enter_expression(thread, expr, scope),
                }
                return Ok(rule);
            }
            Focus::Read(x, place) => {
                self.give(thread, self.context.read(store, x, || (&READ, place.0))?);
                return Ok(&READ);
            }
            Focus::NextInput(place) => {
                self.give(thread, self.context.next_input(store, (&NEXT, place.0), meter)?);
                return Ok(&NEXT);
            }
            Focus::Skipped(Frame::Catch(..)) => {
                self.complete(thread, store);
                return Ok(TRY_SKIP.form(self.steps()));
            }
            Focus::Skipped(Frame::Then(next, scope)) => {
                self.enter(thread, next, scope);
                return Ok(COMP_SKIP.form(self.steps()));
            }
            Focus::Skipped(Frame::ResultIs(a, scope)) => {
                self.enter_expression(thread, a, scope);
                return Ok(&RESULTIS_SKIP);
            }
            Focus::Skipped(block) => {
                release(&block, store);
                self.complete(thread, store);
                return Ok(BLOCK_SKIP.form(self.steps()));
            }
            Focus::Par(fork) => return deep(|| self.reduce_par((thread, &fork), choice, store, meter)),
            // A final configuration is never asked to step, and the other holes take statements.
            Focus::Done | Focus::Value(_) | Focus::Filled(..) => return Ok(SKIP.form(self.steps())),
        };
        let activation = Activation { driver: self, this, scope, store, meter };
        small_step::step(self.context.ast[this], &mut Step { activation, thread, operand, choice })
    }
}

impl Machine for Stepper<'_> {
    type Control = Thread;
    type Label = &'static Rule;

    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn start(&self) -> Thread {
        let mut thread = Thread::default();
        match self.context.expression {
            Some(expression) => self.enter_expression(&mut thread, expression, Scope::default()),
            None => self.enter(&mut thread, self.context.root, Scope::default()),
        }
        thread
    }

    fn status(&self, thread: &Thread) -> Status {
        match &thread.focus {
            Focus::Done => Status::Final(None),
            Focus::Value(value) => Status::Final(Some(value.clone())),
            _ => Status::Choices(self.choices(thread)),
        }
    }

    fn step(&self, config: &mut Config<Thread>, choice: usize, meter: &mut Meter<'_>) -> Stepped {
        self.reduce(&mut config.control, choice, &mut config.store, meter)
    }
}

impl whilst_core::SmallStep for Stepper<'_> {
    fn is_bare_state(&self, thread: &Thread) -> bool {
        self.has_ended(thread)
    }

    fn write(&self, thread: &Thread, redex: Option<usize>, sink: &mut dyn Sink) {
        Phrases(&self.context).print(Part::running(thread, redex), Place::ANYWHERE, sink);
    }

    fn has_private_steps(&self) -> bool {
        self.may_have_private_steps()
    }

    fn private_step(&self, thread: &Thread) -> Option<usize> {
        self.private_beside(thread, Default::default(), 0)
    }

    fn premise(&self, thread: &Thread, choice: usize) -> Option<Premise<Thread>> {
        self.premise_of(thread, choice)
    }
}

impl<'p> Driver<'p> for Stepper<'p> {
    fn context(&self) -> &Context<'p> {
        &self.context
    }

    fn first_rule(&self, stmt: Stmt) -> Option<&'static Rule> {
        rules::of(stmt).small_step_in_force(self.steps()).next()
    }

    fn run(&self, stmt: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt> {
        finish(self, self.thread(stmt, scope), store, meter).map(drop)
    }
}

/// A step, as one axiom sees it.
struct Step<'a, 'm, 'p> {
    activation: Activation<'a, 'm, Stepper<'p>>,
    thread: &'a mut Thread,
    /// The value of the statement's expression, if that has taken steps of its own.
    operand: Option<Value>,
    choice: usize,
}

impl Step<'_, '_, '_> {
    fn continues(&self) -> bool {
        self.activation.driver.context.ast[self.activation.this].continues()
    }
}

impl State for Step<'_, '_, '_> {
    type Stop = Halt;

    fn value(&mut self, a: ExprId) -> Result<Value, Halt> {
        self.operand.take().map_or_else(|| self.activation.value(a), Ok)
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
        self.thread.context.push(Frame::Var { variable, continues: self.continues() });
    }

    fn declare_procedure(&mut self, name: Name, parameters: Signature, body: StmtId) {
        self.activation.declare_procedure(name, parameters, body);
        self.thread.context.push(Frame::Proc { name, body, continues: self.continues() });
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
        Ok(rule.form(stepper.steps()))
    }

    fn by_body_of(&mut self, rule: &'static SmallRule, p: Name, actuals: &[Actual]) -> Stepped {
        let Call { body, parameters, copies } = self.activation.call(p, actuals)?;
        let block = |(index, &variable): (usize, &Slot)| Frame::Var {
            variable,
            continues: index + 1 < parameters.len(),
        };
        self.thread.context.extend(parameters.iter().enumerate().map(block));
        self.thread.context.extend(copies.into_iter().rev().map(|(copy, scope)| Frame::Then(copy, scope)));
        self.by(rule, body)
    }

    fn finish_by(&mut self, rule: &'static SmallRule) -> Stepped {
        self.activation.driver.complete(self.thread, self.activation.store);
        Ok(rule.form(self.activation.driver.steps()))
    }

    fn tests_at_once(&self) -> bool {
        self.activation.driver.steps().tests_at_once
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
