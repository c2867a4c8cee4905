//! Small-step semantics: `⟨e, σ⟩ ⟶ ⟨e′, σ′⟩`.
//!
//! This file has the axioms. The other rules only say where the next step happens, and are in `context`.

use whilst_core::{Config, Halt, Machine, Meter, Names, Premise, Rule, Sink, SmallStep, Stack, Status};

use super::ast::Code;
use super::calls::{Call, Descent};
use super::context::{Filling, Focus, Frame, Running};
use super::print::{self, Expression, Phrase};
use super::rules::*;
use super::well_typed::TypedProgram;

/// About what one frame of a context takes, with its share of the store.
const BYTES_PER_FRAME: u64 = 160;

pub(super) struct Stepper<'p> {
    program: &'p TypedProgram,
    /// Whether to stop at a call that proves the run endless, although the rules go on.
    stops_at_repeat: bool,
}

impl<'p> Stepper<'p> {
    pub(super) fn new(program: &'p TypedProgram) -> Self {
        Stepper { program, stops_at_repeat: true }
    }

    /// For following steps that someone has written, however far they go.
    pub(super) fn never_stopping(program: &'p TypedProgram) -> Self {
        Stepper { program, stops_at_repeat: false }
    }
}

impl Machine for Stepper<'_> {
    type Control = Running;
    type Label = &'static Rule;

    fn names(&self) -> &Names {
        &self.program.ast.names
    }

    fn start(&self) -> Running {
        Running::new(self.program)
    }

    fn status(&self, running: &Running) -> Status {
        match &running.focus {
            Focus::Value(v) => Status::Final(Some(v.clone())),
            _ => Status::Choices(1),
        }
    }

    fn step(
        &self,
        config: &mut Config<Running>,
        _: usize,
        meter: &mut Meter<'_>,
    ) -> Result<&'static Rule, Halt> {
        let program = self.program;
        let Config { control: running, store } = config;
        let (rule, result) = match running.focus.clone() {
            Focus::Leaf(x) => {
                let v = store.get(program.target(x)?).ok_or_else(|| program.no_rule(x.id()))?;
                (&R_VAR, Filling::Value(v.clone()))
            }
            Focus::Filled(Frame::Right(v1, op, place), v2) => {
                let v = program.operate(&v1, op, &v2, meter).map_err(|why| why.at(&R_OP_3, place.0))?;
                (&R_OP_3, Filling::Value(v))
            }
            Focus::Filled(Frame::Argument(f, place), v) => {
                let function = program.callee(&f, &R_APP_3, place.0)?;
                let call = Call { function: function.signature.name, argument: v.clone() };
                let descent = running.calls.enter(call, place.0, running.depth * BYTES_PER_FRAME, meter)?;
                if descent == Descent::Endless && self.stops_at_repeat {
                    return Err(Halt::Diverges);
                }
                let location = store.allocate(function.signature.parameter, v);
                running.push(Frame::With(location));
                (&R_APP_3, Filling::Code(Code::of_call(function, location)))
            }
            Focus::Filled(Frame::With(location), v) => {
                store.release(location);
                running.calls.leave();
                (&R_WITH_2, Filling::Value(v))
            }
            Focus::Filled(Frame::Assign(x, rest), v) => {
                store.set(program.target(x)?, v);
                (&R_ASSIGN_2, Filling::Code(rest))
            }
            Focus::Filled(Frame::Return(_), v) => (&R_RETURN_2, Filling::Value(v)),
            // A value is never asked to step, and `fill` moves on from the first of two operands.
            Focus::Value(_) | Focus::Filled(Frame::Left(..) | Frame::Callee(..), _) => {
                return Err(program.no_rule(program.root));
            }
        };
        running.fill(result, program);
        Ok(rule)
    }
}

impl SmallStep for Stepper<'_> {
    fn is_bare_state(&self, _: &Running) -> bool {
        false
    }

    fn write(&self, running: &Running, redex: Option<usize>, sink: &mut dyn Sink) {
        let frames = running.context.bottom_up();
        let whole =
            Expression::Running { frames: &frames, focus: &running.focus, marks_redex: redex.is_some() };
        print::write(&self.program.ast, Phrase::Expression(whole), sink);
    }

    fn never_ends(&self, running: &Running) -> bool {
        if let Focus::Filled(Frame::Argument(f, _), v) = &running.focus
            && let Some(function) = self.program.ast.function_of(f)
        {
            let next = Call { function: function.signature.name, argument: v.clone() };
            return running.calls.has_repeat(Some(&next));
        }
        running.calls.has_repeat(None)
    }

    /// The outermost frame gives the rule, and all that is inside it takes the step of the premise.
    fn premise(&self, running: &Running, _: usize) -> Option<Premise<Running>> {
        let frames = running.context.bottom_up();
        let (outermost, inner) = frames.split_first()?;
        let mut control = Running { context: Stack::default(), depth: 0, ..running.clone() };
        for &frame in inner {
            control.push(frame.clone());
        }
        Some(Premise { control, choice: 0, if_unfinished: outermost.rule(), if_finished: outermost.rule() })
    }
}
