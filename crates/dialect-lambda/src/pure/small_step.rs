//! Small-step semantics: `t ⟶ t′`.
//!
//! `R-App1` and `R-App2` only say where the next step happens. A running term is kept split at that
//! place, so a step costs the same however deep it lies.

use whilst_core::{
    Config, Halt, Ignored, Machine, Meter, Names, Premise, Rule, Sink, SmallStep, Span, Status,
};

use super::ast::{Shape, Term};
use super::context::{Context, Frame};
use super::parsed::{LambdaProgram, not_a_function};
use super::print::Printer;
use super::rules::{R_APP_1, R_APP_2, R_APP_3};
use super::substitute::Substitution;

/// A term, split at the place of its next step.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Running {
    context: Context,
    focus: Focus,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Focus {
    /// The whole term is this value.
    Value(Term),
    /// `x`, for which there is no rule.
    Variable(Term),
    /// `v₁ v₂`
    Redex(Term, Term, Ignored<Span>),
}

impl Running {
    /// Finds the next step of the term that has `term` in the hole of `context`.
    fn split(mut context: Context, mut term: Term) -> Running {
        let focus = loop {
            term = match term.shape() {
                // R-App1
                Shape::Apply(t1, t2) => {
                    context.push(Frame::Function(t2.clone(), Ignored(term.place())));
                    t1.clone()
                }
                Shape::Number(_) | Shape::Lambda(..) => match context.pop() {
                    // R-App2
                    Some(Frame::Function(t2, place)) => {
                        context.push(Frame::Argument(term, place));
                        t2
                    }
                    Some(Frame::Argument(v1, place)) => break Focus::Redex(v1, term, place),
                    None => break Focus::Value(term),
                },
                Shape::Free(_) | Shape::Bound(_) => break Focus::Variable(term),
            };
        };
        Running { context, focus }
    }
}

pub(super) struct Stepper<'p> {
    pub(super) program: &'p LambdaProgram,
}

impl Machine for Stepper<'_> {
    type Control = Running;
    type Label = &'static Rule;

    fn names(&self) -> &Names {
        &self.program.names
    }

    fn start(&self) -> Running {
        Running::split(Context::default(), self.program.root.clone())
    }

    fn status(&self, running: &Running) -> Status {
        match &running.focus {
            Focus::Value(v) => Status::Final(Some(self.program.result(v))),
            _ => Status::Choices(1),
        }
    }

    fn step(
        &self,
        config: &mut Config<Running>,
        _: usize,
        meter: &mut Meter<'_>,
    ) -> Result<&'static Rule, Halt> {
        let Running { context, focus } = &mut config.control;
        let (v1, v2, place) = match focus {
            Focus::Redex(v1, v2, place) => (v1, v2, place.0),
            // A value is never asked to step.
            Focus::Variable(x) | Focus::Value(x) => return Err(self.program.unbound(x)),
        };
        let Shape::Lambda(_, body) = v1.shape() else { return Err(not_a_function(v1, &R_APP_3, place)) };

        // R-App3
        let result = Substitution::new(self.program, v2).apply(body);
        context.pay_for_reduction(&result, place, meter)?;
        config.control = Running::split(std::mem::take(context), result);
        Ok(&R_APP_3)
    }
}

impl SmallStep for Stepper<'_> {
    fn is_bare_state(&self, _: &Running) -> bool {
        false
    }

    fn write(&self, running: &Running, redex: Option<usize>, sink: &mut dyn Sink) {
        let focus = match &running.focus {
            Focus::Value(term) | Focus::Variable(term) => term.clone(),
            Focus::Redex(v1, v2, place) => Term::apply_at(v1.clone(), v2.clone(), place.0),
        };
        let mut whole = focus.clone();
        for frame in running.context.frames() {
            whole = frame.fill(whole);
        }
        let marked = if redex.is_some() { Some(&focus) } else { None };
        Printer::for_rebuilt_term(&self.program.names, marked, sink).whole(&whole);
    }

    /// The outermost frame gives the rule, and all that is inside it takes the step of the premise.
    fn premise(&self, running: &Running, _: usize) -> Option<Premise<Running>> {
        let mut frames: Vec<&Frame> = running.context.frames().collect();
        let rule = match frames.pop()? {
            Frame::Function(..) => &R_APP_1,
            Frame::Argument(..) => &R_APP_2,
        };
        let mut context = Context::default();
        for frame in frames.into_iter().rev() {
            context.push(frame.clone());
        }
        let control = Running { context, focus: running.focus.clone() };
        Some(Premise { control, choice: 0, if_unfinished: rule, if_finished: rule })
    }
}
