//! The stepper as a machine, which is all that running, tracing and exploring know of it.

use whilst_core::execute::finish;
use whilst_core::{Config, Halt, Machine, Meter, Names, Premise, Rule, Sink, SmallStep, Status, Store};
use whilst_syntax::print::{Place, Printer};

use super::context::Stepper;
use super::footprint::Footprint;
use crate::context::Context;
use crate::drivers::activation::Driver;
use crate::interface::Stepped;
use crate::print::{PhrasePrinter, Printable};
use crate::rules;
use crate::running::{Focus, Thread};
use crate::scope::Scope;
use crate::tree::{Stmt, StmtId};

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

impl SmallStep for Stepper<'_> {
    fn is_bare_state(&self, thread: &Thread) -> bool {
        self.has_ended(thread)
    }

    fn write(&self, thread: &Thread, redex: Option<usize>, sink: &mut dyn Sink) {
        PhrasePrinter::new(&self.context).print(Printable::running(thread, redex), Place::ANYWHERE, sink);
    }

    fn has_private_steps(&self) -> bool {
        self.may_have_private_steps()
    }

    fn private_step(&self, thread: &Thread) -> Option<usize> {
        self.private_step_beside(thread, Footprint::NOTHING, 0)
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
        rules::of(stmt).small_step_in_force(self.rule_set()).next()
    }

    fn run(&self, stmt: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt> {
        finish(self, self.thread(stmt, scope), store, meter)?;
        Ok(())
    }
}
