//! Finding a big-step proof, from its conclusion upward.

use whilst_core::execute::RepeatDetector;
use whilst_core::{
    BinaryOp, Evaluator, Halt, Meter, Name, Names, Outcome, Recorder, Rule, Settings, Slot, Store, Value,
    deep,
};

use crate::ast::{Ast, Expr, ExprId, Numeral};
use crate::big_step::{self, Proof, Rest};
use crate::context::Context;
use crate::print::Subject;

pub(crate) struct Prover<'p> {
    pub(crate) context: Context<'p>,
    pub(crate) recorder: Recorder<Subject<'p>>,
}

impl Evaluator for Prover<'_> {
    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        let (Context { ast, root, .. }, detector) = (self.context, RepeatDetector::default());
        Search { ast, prover: self, store, meter, point: (root, Vec::new()), detector }.eval(root).map(Some)
    }
}

struct Search<'a, 'p, 'm> {
    ast: &'p Ast,
    prover: &'a Prover<'p>,
    store: &'a mut Store,
    meter: &'a mut Meter<'m>,
    point: Point,
    detector: RepeatDetector<Point>,
}

/// The current loop, and the left operands that wait for it. With the store, they settle all that follows.
type Point = (ExprId, Vec<Value>);

impl Search<'_, '_, '_> {
    /// Last premises are followed in a loop, so iterations and sequences take no stack.
    fn eval(&mut self, mut id: ExprId) -> Result<Value, Halt> {
        let (Prover { context, recorder }, mut judgements) = (self.prover, 0usize);
        let value = loop {
            recorder.open(|| Subject(*context, id))?;
            judgements += usize::from(recorder.is_on());
            match big_step::prove(id, self.ast.expr(id), self)? {
                Rest::Value(value) => break value,
                Rest::Premise(last) => id = last,
            }
        };
        (0..judgements).for_each(|_| recorder.close(Some(&value), true));
        Ok(value)
    }

    /// Most premises are a numeral or a variable, which is worth a short cut when no tree is being built.
    #[inline(always)]
    fn at_hand(&self, e: ExprId) -> Option<Value> {
        match self.ast.expr(e) {
            _ if self.prover.recorder.is_on() => None,
            Expr::Number(i) => Some(self.numeral(i)),
            Expr::Variable(x) => self.store.get(Slot::global(x)).cloned(),
            _ => None,
        }
    }
}

impl Proof for Search<'_, '_, '_> {
    #[inline(always)]
    fn settings(&self) -> &Settings {
        &self.prover.context.options.settings
    }

    #[inline(always)]
    fn by(&mut self, rule: &'static Rule) -> &mut Self {
        self.prover.recorder.cite(rule);
        self
    }

    #[inline(always)]
    fn prove(&mut self, e: ExprId) -> Result<Value, Halt> {
        self.at_hand(e).map_or_else(|| deep(|| self.eval(e)), Ok)
    }

    #[inline(always)]
    fn prove_beside(&mut self, left: &Value, e: ExprId) -> Result<Value, Halt> {
        if let Some(right) = self.at_hand(e) {
            return Ok(right);
        }
        self.point.1.push(left.clone());
        let right = self.prove(e)?;
        self.point.1.pop();
        Ok(right)
    }

    #[inline]
    fn test(&mut self, e: ExprId, rule: &'static Rule) -> Result<bool, Halt> {
        self.prove(e)?.truth(rule, self.ast.span(e))
    }

    #[inline]
    fn iterate(&mut self, this: ExprId) -> Result<&mut Self, Halt> {
        self.meter.iterate(self.ast.span(this))?;
        self.point.0 = this;
        if self.detector.repeats(&self.point, self.store) { Err(Halt::Diverges) } else { Ok(self) }
    }

    #[inline(always)]
    fn numeral(&self, i: Numeral) -> Value {
        self.ast.numeral(i).clone()
    }

    #[inline(always)]
    fn read(&self, x: Name) -> Option<Value> {
        self.store.get(Slot::global(x)).inspect(|v| self.prover.recorder.holds(Slot::global(x), v)).cloned()
    }

    fn unbound(&self, this: ExprId, x: Name, rule: &'static Rule) -> Halt {
        Halt::unbound(self.ast.names.text(x), rule, self.ast.span(this))
    }

    #[inline(always)]
    fn assign(&mut self, x: Name, v: &Value) {
        self.prover.recorder.wrote(Slot::global(x), Some(v));
        self.store.set(Slot::global(x), v.clone());
    }

    #[inline(always)]
    fn compute(
        &mut self,
        this: ExprId,
        (v1, op, v2): (&Value, BinaryOp, &Value),
        rule: &'static Rule,
    ) -> Result<Value, Halt> {
        let v = op.apply(v1, v2, &self.prover.context.options.settings, self.meter);
        let v = v.map_err(|why| why.at(rule, self.ast.span(this)))?;
        self.prover.recorder.computes(v1, op, v2, &v);
        Ok(v)
    }
}
