//! Big-step semantics: `t ⇝ v`.

use whilst_core::execute::RepeatDetector;
use whilst_core::{Evaluator, Halt, Ignored, Meter, Names, Outcome, Recorder, Span, Store, deep};

use super::ast::{Shape, Term};
use super::context::{Context, Frame};
use super::parsed::{LambdaProgram, not_a_function};
use super::print::Subject;
use super::rules::{R_APP, R_REFLEX};
use super::substitute::Substitution;
use crate::common::BYTES_PER_PREMISE;

pub(super) struct BigStep<'p> {
    pub(super) program: &'p LambdaProgram,
    pub(super) recorder: Recorder<Subject<'p>>,
}

impl Evaluator for BigStep<'_> {
    fn names(&self) -> &Names {
        &self.program.names
    }

    fn evaluate(&self, _: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        let mut evaluation = Evaluation {
            program: self.program,
            recorder: &self.recorder,
            meter,
            waiting: Context::default(),
            detector: RepeatDetector::default(),
            recorded_bytes: 0,
        };
        let v = evaluation.eval(self.program.root.clone())?;
        Ok(Some(self.program.result(&v)))
    }
}

struct Evaluation<'a, 'p, 'm> {
    program: &'p LambdaProgram,
    recorder: &'a Recorder<Subject<'p>>,
    meter: &'a mut Meter<'m>,
    /// The applications that wait for a premise. With the current one, they settle all that follows.
    waiting: Context,
    /// It compares the context and the two values of each redex.
    detector: RepeatDetector<(Context, Term, Term)>,
    /// The memory of the terms that the tree keeps alive.
    recorded_bytes: u64,
}

impl Evaluation<'_, '_, '_> {
    /// The last premise of `R-App` is followed in a loop, so a long run takes no stack.
    fn eval(&mut self, mut term: Term) -> Result<Term, Halt> {
        let names = &self.program.names;
        let mut open_judgements: usize = 0;
        loop {
            self.recorder.open(|| Subject(names, term.clone()))?;
            if self.recorder.is_on() {
                open_judgements += 1;
            }
            match term.shape() {
                Shape::Number(_) | Shape::Lambda(..) => {
                    self.recorder.cite(&R_REFLEX);
                    break;
                }
                Shape::Apply(t1, t2) => {
                    self.recorder.cite(&R_APP);
                    let place = Ignored(term.place());
                    let v1 = self.premise(t1, Frame::Function(t2.clone(), place))?;
                    let v2 = self.premise(t2, Frame::Argument(v1.clone(), place))?;
                    term = self.substituted_body(v1, v2, place.0)?;
                }
                Shape::Free(_) | Shape::Bound(_) => return Err(self.program.unbound(&term)),
            }
        }

        // All these judgements have the value of the last one.
        for _ in 0..open_judgements {
            self.recorder.leaves(Subject(names, term.clone()));
            self.recorder.close(None, false);
        }
        Ok(term)
    }

    /// The value of `term`, while the `rest` of its application waits.
    fn premise(&mut self, term: &Term, rest: Frame) -> Result<Term, Halt> {
        self.waiting.push(rest);
        let waiting_bytes = u64::from(self.waiting.depth()) * BYTES_PER_PREMISE;
        self.meter.admit_memory(self.recorded_bytes + waiting_bytes)?;
        let value = deep(|| self.eval(term.clone()))?;
        self.waiting.pop();
        Ok(value)
    }

    /// `t₃[x ↦ v₂]`, where `v₁` is `λx.t₃`.
    #[inline(never)]
    fn substituted_body(&mut self, v1: Term, v2: Term, place: Span) -> Result<Term, Halt> {
        let Shape::Lambda(_, t3) = v1.shape() else { return Err(not_a_function(&v1, &R_APP, place)) };

        // The small-step evaluator compares the terms that reductions lead to, so the first redex is left out here too.
        let whole_term = (self.waiting.clone(), v1.clone(), v2.clone());
        if self.meter.fuel_used() > 0 && self.detector.repeats(&whole_term, &Store::default()) {
            return Err(Halt::Diverges);
        }

        let mut substitution = Substitution::new(self.program, &v2);
        let body = substitution.apply(t3);
        if self.recorder.is_on() {
            self.recorded_bytes += substitution.copied * Term::BYTES;
        }
        self.waiting.pay_for_reduction(&body, place, self.meter)?;
        Ok(body)
    }
}
