//! Structural operational semantics: `⟨S, s⟩ ⇒ γ`.
//!
//! This file has the axioms. The rules with a premise only say where the next step happens, and are
//! in `context`.

mod context;
mod shape;
pub(crate) mod thread;
mod unfold;

use whilst_core::execute::finish;
use whilst_core::{
    BinaryOp, Config, Connective, Halt, Machine, Meter, Name, Names, Premise, Recorder, Rule, Sink,
    SmallStep, Status, Steps, Store, Value, deep,
};

use crate::ast::{ExprId, Stmt, StmtId};
use crate::expression::Host;
use crate::print::{Part, Printer};
use crate::program::{Context, Subject};
use crate::rules::structural::*;
use crate::scope::Scope;
pub(crate) use shape::Running;
use thread::{Focus, Fork, Frame, Thread};
pub(crate) use unfold::Unfoldings;

type Stepped = Result<&'static Rule, Halt>;

pub(crate) struct Stepper<'p> {
    context: Context<'p>,
    unfoldings: &'p Unfoldings,
    silent: Recorder<Subject<'p>>,
}

impl<'p> Stepper<'p> {
    pub(crate) fn new(context: Context<'p>, unfoldings: &'p Unfoldings) -> Self {
        Stepper { context, unfoldings, silent: Recorder::default() }
    }

    fn steps(&self) -> Steps {
        self.context.settings.steps
    }

    fn reduce(
        &self,
        thread: &mut Thread,
        choice: usize,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Stepped {
        match std::mem::take(&mut thread.focus) {
            Focus::Stmt(id, scope) => self.reduce_statement(thread, (id, scope), choice, store, meter),
            Focus::Read(x, place) => {
                self.give(thread, self.context.read(store, x, &READ, place.0)?);
                Ok(&READ)
            }
            Focus::Filled(frame, value) => self.reduce_filled(thread, frame, value, store, meter),
            Focus::Skipped(Frame::Then(next, scope)) => {
                self.enter(thread, next, scope);
                Ok(&COMP_SKIP)
            }
            Focus::Skipped(block) => {
                context::release(&block, store);
                self.complete(thread, store);
                Ok(&BLOCK_SKIP)
            }
            Focus::Par(fork) => deep(|| self.reduce_par(thread, &fork, choice, store, meter)),
            // A final configuration is never asked to step.
            Focus::Done | Focus::Value(_) => Ok(&SKIP),
        }
    }

    fn reduce_statement(
        &self,
        thread: &mut Thread,
        (id, scope): (StmtId, Scope),
        choice: usize,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Stepped {
        let Context { ast, scopes, .. } = &self.context;
        let mut value = |e: ExprId, rule: &'static Rule| self.value(e, rule, scope, store, meter);
        Ok(match ast.stmt(id) {
            Stmt::Assign(x, a) => {
                let rule = if self.steps() == Steps::Skip { &ASS_TO_SKIP } else { &ASS };
                let n = value(a, rule)?;
                store.set(scopes.slot(scope, x), n);
                self.complete(thread, store);
                rule
            }
            Stmt::Skip => {
                self.complete(thread, store);
                &SKIP
            }
            Stmt::If(b, s1, s2) => {
                let holds = value(b, &IF_TT)? == Value::Bool(true);
                self.branch(thread, if holds { s1 } else { s2 }, scope, meter)?;
                if holds { &IF_TT } else { &IF_FF }
            }
            Stmt::While(b, _) if self.steps() == Steps::Skip => match value(b, &WHILE_TT)? {
                Value::Bool(true) => {
                    self.branch(thread, self.unfoldings.iteration(id), scope, meter)?;
                    &WHILE_TT
                }
                _ => {
                    self.complete(thread, store);
                    &WHILE_FF
                }
            },
            Stmt::While(..) => {
                self.enter(thread, self.unfoldings.of(id), scope);
                &WHILE
            }
            Stmt::Repeat(..) => {
                meter.iterate(ast.stmt_span(id))?;
                self.enter(thread, self.unfoldings.of(id), scope);
                &REPEAT
            }
            Stmt::Choice(s1, s2) => {
                self.enter(thread, [s1, s2][choice], scope);
                [&OR_1, &OR_2][choice]
            }
            Stmt::Var { name, initial, rest, continues } => {
                let n = value(initial, &VAR)?;
                self.declare(thread, (name, n), (rest, scope), continues, store);
                &VAR
            }
            Stmt::Proc { name, body, rest, continues } => {
                thread.context.push(Frame::Proc { name, body, continues });
                self.enter(thread, rest, scopes.with_procedure(scope, name, body));
                &PROC
            }
            Stmt::Call(p) => {
                let (body, inner) = scopes.call(ast, (id, p), scope, &CALL, meter)?;
                self.enter(thread, body, inner);
                &CALL
            }
            // `abort` has no rule, and `enter` never leaves the other two in focus.
            Stmt::Abort | Stmt::Seq(..) | Stmt::Par(..) => return Err(self.context.abort(id)),
        })
    }

    /// The axioms of `steps=expression`, whose operands are values.
    fn reduce_filled(
        &self,
        thread: &mut Thread,
        frame: Frame,
        v: Value,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Stepped {
        let settings = &self.context.settings;
        let holds = v == Value::Bool(true);
        let (result, rule) = match frame {
            Frame::Assign(x) => {
                store.set(x, v);
                self.complete(thread, store);
                return Ok(&ASS_VALUE);
            }
            Frame::Test(s1, s2, scope) => {
                self.branch(thread, if holds { s1 } else { s2 }, scope, meter)?;
                return Ok(if holds { &IF_TRUE } else { &IF_FALSE });
            }
            Frame::Declare { name, rest, continues, scope } => {
                self.declare(thread, (name, v), (rest, scope), continues, store);
                return Ok(&VAR_VALUE);
            }
            Frame::LogicLeft(connective, b2, scope) if holds != connective.decided_by() => {
                self.enter_expression(thread, b2, scope);
                return Ok(if holds { &CONJ_TT } else { &DISJ_FF });
            }
            Frame::LogicLeft(..) => (v, if holds { &DISJ_TT } else { &CONJ_FF }),
            Frame::LogicRight(t1, Connective::And) => (Value::Bool(t1 && holds), &LOGIC),
            Frame::LogicRight(t1, Connective::Or) => (Value::Bool(t1 || holds), &LOGIC),
            Frame::Right(n1, op, place) => {
                (op.apply(&n1, &v, settings, meter).map_err(|why| why.at(&OP, place.0))?, &OP)
            }
            Frame::Negate(place) => {
                let negated = BinaryOp::Subtract.apply(&Value::ZERO, &v, settings, meter);
                (negated.map_err(|why| why.at(&NEG, place.0))?, &NEG)
            }
            // Only `¬□` is left: `give` moves on from `□ op a`, and the other holes take statements.
            _ => (Value::Bool(!holds), &NOT),
        };
        self.give(thread, result);
        Ok(rule)
    }

    fn reduce_par(
        &self,
        thread: &mut Thread,
        fork: &Fork,
        choice: usize,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Stepped {
        let (side, choice) = fork.side_of(choice);
        let mut sides = fork.sides.clone();
        let was_skip = sides[side].focus == Focus::Done;
        let rule = match was_skip {
            true => [&PAR_SKIP_1, &PAR_SKIP_2][side],
            false => self.reduce(&mut sides[side], choice, store, meter)?,
        };
        if was_skip || self.is_bare_state(&sides[side]) {
            self.graft(thread, &sides[1 - side], store);
        } else {
            thread.focus = self.fork(sides);
        }
        Ok(rule)
    }

    /// Goes on with the branch of a test, which may be an iteration of a loop.
    fn branch(
        &self,
        thread: &mut Thread,
        branch: StmtId,
        scope: Scope,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        if self.unfoldings.is_iteration(branch) {
            meter.iterate(self.context.ast.stmt_span(branch))?;
        }
        self.enter(thread, branch, scope);
        Ok(())
    }

    fn declare(
        &self,
        thread: &mut Thread,
        (x, n): (Name, Value),
        (rest, scope): (StmtId, Scope),
        continues: bool,
        store: &mut Store,
    ) {
        let variable = store.allocate(x, n);
        thread.context.push(Frame::Var { variable, continues });
        self.enter(thread, rest, self.context.scopes.with_variable(scope, variable));
    }
}

impl Machine for Stepper<'_> {
    type Control = Thread;
    type Label = &'static Rule;

    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn start(&self) -> Thread {
        self.thread(self.context.root, Scope::default())
    }

    fn status(&self, thread: &Thread) -> Status {
        match &thread.focus {
            Focus::Done | Focus::Value(_) => Status::Final(None),
            _ => Status::Choices(self.choices(thread)),
        }
    }

    fn step(&self, config: &mut Config<Thread>, choice: usize, meter: &mut Meter<'_>) -> Stepped {
        self.reduce(&mut config.control, choice, &mut config.store, meter)
    }
}

impl SmallStep for Stepper<'_> {
    fn is_bare_state(&self, thread: &Thread) -> bool {
        thread.focus == Focus::Done && self.steps() != Steps::Skip
    }

    fn write(&self, thread: &Thread, redex: Option<usize>, sink: &mut dyn Sink) {
        Printer::new(&self.context, sink).whole(Part::Running(Running::new(thread, redex)));
    }

    fn premise(&self, thread: &Thread, choice: usize) -> Option<Premise<Thread>> {
        context::premise(thread, choice)
    }
}

impl<'p> Host<'p> for Stepper<'p> {
    fn context(&self) -> &Context<'p> {
        &self.context
    }

    fn recorder(&self) -> &Recorder<Subject<'p>> {
        &self.silent
    }

    fn expressions_have_rules(&self) -> bool {
        false
    }

    fn run(&self, stmt: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt> {
        finish(self, self.thread(stmt, scope), store, meter).map(drop)
    }
}
