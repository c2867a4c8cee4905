//! Big-step semantics: `⟨e, σ⟩ ⇝ ⟨v, σ′⟩`.

use whilst_core::{Evaluator, Halt, Meter, Names, Outcome, Recorder, Span, Store, Value, deep};

use super::ast::{Code, Expr};
use super::calls::{Call, Calls, Descent};
use super::print::Subject;
use super::rules::*;
use super::well_typed::TypedProgram;
use crate::common::BYTES_PER_PREMISE;

pub(super) struct BigStep<'p> {
    pub(super) program: &'p TypedProgram,
    pub(super) recorder: Recorder<Subject<'p>>,
}

impl Evaluator for BigStep<'_> {
    fn names(&self) -> &Names {
        &self.program.ast.names
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        let BigStep { program, recorder } = self;
        let mut evaluation =
            Evaluation { program, recorder, store, meter, calls: Calls::default(), waiting: 0 };
        evaluation.eval(Code::of_source(program.root)).map(Some)
    }
}

struct Evaluation<'a, 'p, 'm> {
    program: &'p TypedProgram,
    recorder: &'a Recorder<Subject<'p>>,
    store: &'a mut Store,
    meter: &'a mut Meter<'m>,
    calls: Calls,
    /// How many judgements wait for a premise.
    waiting: u64,
}

/// What a rule leaves once it has proved all that it can at once.
enum Rest {
    Value(Value),
    /// Its last premise, whose value and store are the conclusion's.
    Premise(Code),
}

impl Evaluation<'_, '_, '_> {
    /// Last premises are followed in a loop, so a long block takes no stack.
    fn eval(&mut self, mut code: Code) -> Result<Value, Halt> {
        let mut judgements: usize = 0;
        let value = loop {
            self.recorder.open(|| Subject(&self.program.ast, code))?;
            judgements += 1;
            match self.apply_rule(code)? {
                Rest::Value(value) => break value,
                Rest::Premise(last) => code = last,
            }
        };

        // All these judgements have the value of the last one.
        for _ in 0..judgements {
            self.recorder.close(Some(&value), true);
        }
        Ok(value)
    }

    /// Each arm is one rule.
    fn apply_rule(&mut self, code: Code) -> Result<Rest, Halt> {
        let program = self.program;
        let recorder = self.recorder;
        let place = program.ast.span(code.id());
        Ok(match *program.ast.expr(code.id()) {
            Expr::Empty | Expr::Location(_) | Expr::With(..) => return Err(program.no_rule(code.id())),
            Expr::Constant(_) | Expr::Function(_) => {
                recorder.cite(&E_VAL);
                let v = program.value(code.id()).ok_or_else(|| program.no_rule(code.id()))?;
                Rest::Value(v.clone())
            }
            Expr::Parameter(x, _) => {
                recorder.cite(&E_VAR);
                let v = self.store.get(code.slot(x)).ok_or_else(|| program.no_rule(code.id()))?;
                recorder.holds(code.slot(x), v);
                Rest::Value(v.clone())
            }
            Expr::Op(op, e1, e2) => {
                recorder.cite(&E_OP);
                let v1 = self.premise(code.part(e1))?;
                let v2 = self.premise(code.part(e2))?;
                let v = program.operate(&v1, op, &v2, self.meter).map_err(|why| why.at(&E_OP, place))?;
                recorder.computes(&v1, op, &v2, &v);
                Rest::Value(v)
            }
            Expr::Apply(e1, e2) => {
                recorder.cite(&E_APP);
                let v1 = self.premise(code.part(e1))?;
                let v2 = self.premise(code.part(e2))?;
                Rest::Value(self.call(&v1, v2, place)?)
            }
            Expr::Assign(x, e, rest) => {
                recorder.cite(&E_ASSIGN);
                let v1 = self.premise(code.part(e))?;
                let location = program.target(code.part(x))?;
                recorder.wrote(location, Some(&v1));
                self.store.set(location, v1);
                Rest::Premise(code.part(rest))
            }
            Expr::Return(_, e, _) => {
                recorder.cite(&E_RETURN);
                Rest::Premise(code.part(e))
            }
        })
    }

    /// The third premise of `E-App`, in a location that is gone afterwards.
    fn call(&mut self, f: &Value, argument: Value, place: Span) -> Result<Value, Halt> {
        let function = self.program.callee(f, &E_APP, place)?;
        let call = Call { function: function.signature.name, argument: argument.clone() };
        let descent = self.calls.enter(call, place, self.waiting * BYTES_PER_PREMISE, self.meter)?;
        if descent == Descent::Endless {
            return Err(Halt::Diverges);
        }

        let location = self.store.allocate(function.signature.parameter, argument);
        self.recorder.wrote(location, self.store.get(location));
        let v = self.premise(Code::of_call(function, location))?;
        self.store.release(location);
        self.recorder.wrote(location, None);
        self.calls.leave();
        Ok(v)
    }

    /// The value of a premise that its rule must wait for.
    fn premise(&mut self, code: Code) -> Result<Value, Halt> {
        self.waiting += 1;
        self.meter.admit_memory(self.waiting * BYTES_PER_PREMISE)?;
        let value = deep(|| self.eval(code));
        self.waiting -= 1;
        value
    }
}
