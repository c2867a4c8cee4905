//! Taking small steps. The `CTX` rules lead to the redex, which is handed to its axiom.

use whilst_core::{
    Config, Halt, Ignored, Machine, Meter, Names, Premise, Rule, Sink, SmallStep, Stack, Status, Value, deep,
};
use whilst_syntax::print::{Place, Printer};

use crate::ast::{Expr, ExprId};
use crate::context::Context;
use crate::print::{Part, Phrases};
use crate::rules::*;
use crate::running::{Focus, Frame, Running};
use crate::small_step::{self, Next, Unfoldings};

pub(crate) struct Stepper<'p> {
    pub(crate) context: Context<'p>,
    pub(crate) unfoldings: &'p Unfoldings,
}

impl Stepper<'_> {
    /// Puts an expression in the innermost hole.
    fn enter(&self, running: &mut Running, mut id: ExprId) {
        let ast = self.context.ast;
        let place = |id: ExprId| Ignored(ast.span(id));
        loop {
            let (frame, inner) = match ast.expr(id) {
                Expr::Number(i) => return self.give(running, ast.numeral(i).clone()),
                Expr::Bool(b) => return self.give(running, Value::Bool(b)),
                Expr::Variable(x) => return running.focus = Focus::Read(x, place(id)),
                Expr::While(..) => return running.focus = Focus::Loop(id),
                Expr::Assign(x, e) => (Frame::Assign(x), e),
                Expr::Seq(e1, e2) => (Frame::Then(e2), e1),
                Expr::Op(op, e1, e2) => (Frame::Left(op, e2, place(id)), e1),
                Expr::If(e1, e2, e3) => (Frame::Test(e2, e3, place(e1)), e1),
                Expr::Logic(connective, e1, e2) => (Frame::LogicLeft(connective, e2, place(e1)), e1),
                Expr::Not(e) => (Frame::Not(place(e)), e),
            };
            running.context.push(frame);
            id = inner;
        }
    }

    /// Puts a value in the innermost hole. After a left operand, the right one is next.
    fn give(&self, running: &mut Running, value: Value) {
        let (frame, right) = match running.context.pop() {
            Some(Frame::Left(op, e2, place)) => (Frame::Right(value, op, place), e2),
            Some(Frame::LogicLeft(connective, e2, _))
                if !self.context.options.settings.short_circuit
                    && value == Value::Bool(connective.decided_by()) =>
            {
                (Frame::LogicRight(connective), e2)
            }
            Some(frame) => return running.focus = Focus::Filled(frame, value),
            None => return running.focus = Focus::Value(value),
        };
        running.context.push(frame);
        deep(|| self.enter(running, right));
    }

    /// Whether this branch is the `e₂; while (e₁) e₂` of an unfolded loop. No source shares `e₂` like that.
    fn is_iteration(&self, branch: ExprId) -> bool {
        let ast = self.context.ast;
        matches!(ast.expr(branch), Expr::Seq(body, rest) if matches!(ast.expr(rest), Expr::While(_, own) if own == body))
    }
}

/// The expression without its outermost frame, and the rule that puts that back.
fn premise(running: &Running) -> Option<Premise<Running>> {
    let frames = running.context.bottom_up();
    let (outermost, inner) = frames.split_first()?;
    let rule = match **outermost {
        Frame::Assign(_) => &SS_ASSIGN_CTX,
        Frame::Then(_) => &SS_SEQ_CTX,
        Frame::Left(..) => &SS_OP_CTX_1,
        Frame::Right(..) => &SS_OP_CTX_2,
        Frame::Test(..) => &SS_IF_CTX,
        Frame::LogicLeft(connective, ..) => &rules_of(connective).ss_ctx,
        Frame::LogicRight(connective) => &rules_of(connective).ss_strict_ctx,
        Frame::Not(_) => &SS_NOT_CTX,
    };
    let mut control = Running { context: Stack::default(), focus: running.focus.clone() };
    control.context.extend(inner.iter().copied().cloned());
    Some(Premise { control, choice: 0, if_unfinished: rule, if_finished: rule })
}

impl Machine for Stepper<'_> {
    type Control = Running;
    type Label = &'static Rule;

    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn start(&self) -> Running {
        let mut running = Running { context: Default::default(), focus: Focus::Value(Value::ZERO) };
        self.enter(&mut running, self.context.root);
        running
    }

    fn status(&self, running: &Running) -> Status {
        match &running.focus {
            Focus::Value(value) => Status::Final(Some(value.clone())),
            _ => Status::Choices(1),
        }
    }

    fn step(
        &self,
        config: &mut Config<Running>,
        _: usize,
        meter: &mut Meter<'_>,
    ) -> Result<&'static Rule, Halt> {
        let (Config { control: running, store }, program) = (config, (self.context, self.unfoldings));
        let redex = std::mem::replace(&mut running.focus, Focus::Value(Value::ZERO));
        let (rule, next) = small_step::step(redex, program, store, meter)?;
        match next {
            Next::Value(value) => self.give(running, value),
            Next::Expr(e) => {
                if std::ptr::eq(rule, &SS_IF_TRUE) && self.is_iteration(e) {
                    meter.iterate(self.context.ast.span(e))?;
                }
                self.enter(running, e);
            }
        }
        Ok(rule)
    }
}

impl SmallStep for Stepper<'_> {
    fn is_bare_state(&self, _: &Running) -> bool {
        false
    }

    fn write(&self, running: &Running, redex: Option<usize>, sink: &mut dyn Sink) {
        let frames = running.context.bottom_up();
        let whole = Part::Running { frames: &frames, focus: &running.focus, marked: redex.is_some() };
        Phrases::of(self.context).print(whole, Place::ANYWHERE, sink);
    }

    fn premise(&self, running: &Running, _: usize) -> Option<Premise<Running>> {
        premise(running)
    }
}
