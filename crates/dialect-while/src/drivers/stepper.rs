//! Taking small steps. The `CTX` rules lead to the redex, which is handed to its axiom in `small_step`.
//!
//! The rule for `x := e` says that its next step is one of `e`. So on the way in, the stepper pushes the frame
//! `x := □` and goes on into `e`. When that has become a value, the frame with the value in it is the next redex.

use whilst_core::{
    Config, Halt, Ignored, Machine, Meter, Names, Premise, Rule, Sink, SmallStep, Stack, Status, Value, deep,
};
use whilst_syntax::print::{Place, Printer};

use crate::ast::{Expr, ExprId};
use crate::context::Context;
use crate::print::{ExprPrinter, Printable};
use crate::rules::*;
use crate::running::{Focus, Frame, Running};
use crate::small_step::{self, Next, Unfoldings};

/// The small-step evaluator of one program.
pub(crate) struct Stepper<'p> {
    pub(crate) context: Context<'p>,
    pub(crate) unfoldings: &'p Unfoldings,
}

impl Stepper<'_> {
    /// Puts an expression in the innermost hole, and goes inward to its first redex.
    fn enter(&self, running: &mut Running, mut id: ExprId) {
        let ast = self.context.ast;
        let origin = |id: ExprId| Ignored(ast.span(id));
        loop {
            let (frame, inner) = match ast.expr(id) {
                Expr::Number(i) => return self.fill(running, ast.numeral(i).clone()),
                Expr::Bool(b) => return self.fill(running, Value::Bool(b)),
                Expr::Variable(x) => {
                    running.focus = Focus::Read(x, origin(id));
                    return;
                }
                Expr::While(..) => {
                    running.focus = Focus::Loop(id);
                    return;
                }
                Expr::Assign(x, e) => (Frame::Assign(x), e),
                Expr::Seq(e1, e2) => (Frame::Then(e2), e1),
                Expr::Op(op, e1, e2) => (Frame::Left(op, e2, origin(id)), e1),
                Expr::If(e1, e2, e3) => (Frame::Test(e2, e3, origin(e1)), e1),
                Expr::Logic(connective, e1, e2) => (Frame::LogicLeft(connective, e2, origin(e1)), e1),
                Expr::Not(e) => (Frame::Not(origin(e)), e),
            };
            running.context.push(frame);
            id = inner;
        }
    }

    /// Puts a value in the innermost hole. If that was a left operand, the next redex may be in the right one.
    fn fill(&self, running: &mut Running, value: Value) {
        let short_circuits = self.context.options.settings.short_circuit;
        match running.context.pop() {
            Some(Frame::Left(op, e2, origin)) => {
                self.enter_right_operand(running, Frame::Right(value, op, origin), e2);
            }
            Some(Frame::LogicLeft(connective, e2, _))
                if !short_circuits && value == Value::Bool(connective.decided_by()) =>
            {
                self.enter_right_operand(running, Frame::LogicRight(connective), e2);
            }
            Some(frame) => running.focus = Focus::Filled(frame, value),
            None => running.focus = Focus::Value(value),
        }
    }

    #[inline]
    fn enter_right_operand(&self, running: &mut Running, frame: Frame, operand: ExprId) {
        running.context.push(frame);
        deep(|| self.enter(running, operand));
    }

    /// Whether a branch is the `e₂; while (e₁) e₂` of an unfolded loop. Only there do both `e₂` have the same handle.
    fn is_iteration(&self, branch: ExprId) -> bool {
        let ast = self.context.ast;
        let Expr::Seq(first, rest) = ast.expr(branch) else { return false };
        matches!(ast.expr(rest), Expr::While(_, body) if body == first)
    }
}

/// The premise of the next step: the expression without its outermost frame, and the `CTX` rule for that frame.
/// None if the step is an instance of an axiom.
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
    for &frame in inner {
        control.context.push(frame.clone());
    }
    Some(Premise { control, choice: 0, if_unfinished: rule, if_finished: rule })
}

impl Machine for Stepper<'_> {
    type Control = Running;
    type Label = &'static Rule;

    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn start(&self) -> Running {
        let mut running = Running { context: Stack::default(), focus: Focus::VACANT };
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
        let Config { control: running, store } = config;
        let redex = std::mem::replace(&mut running.focus, Focus::VACANT);
        let (rule, next) = small_step::step(redex, self.context, self.unfoldings, store, meter)?;

        match next {
            Next::Value(value) => self.fill(running, value),
            Next::Expr(e) => {
                // An iteration costs fuel once its test has held, as in a big step.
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
        let whole = Printable::Running { frames: &frames, focus: &running.focus, marked: redex.is_some() };
        ExprPrinter::for_judgement(self.context).print(whole, Place::ANYWHERE, sink);
    }

    fn premise(&self, running: &Running, _: usize) -> Option<Premise<Running>> {
        premise(running)
    }
}
