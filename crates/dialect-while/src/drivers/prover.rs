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

/// The big-step evaluator of one program.
pub(crate) struct Prover<'p> {
    pub(crate) context: Context<'p>,
    /// It builds the derivation tree, if one is wanted, and otherwise ignores all that it is told.
    pub(crate) recorder: Recorder<Subject<'p>>,
}

impl Evaluator for Prover<'_> {
    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        let Context { ast, root, .. } = self.context;
        let continuation = Continuation { current_loop: root, left_operands: Vec::new() };
        let mut search =
            Search { ast, prover: self, store, meter, continuation, detector: RepeatDetector::default() };
        let value = search.evaluate(root)?;
        Ok(Some(value))
    }
}

/// A proof under way.
struct Search<'a, 'p, 'm> {
    ast: &'p Ast,
    prover: &'a Prover<'p>,
    store: &'a mut Store,
    meter: &'a mut Meter<'m>,
    continuation: Continuation,
    detector: RepeatDetector<Continuation>,
}

/// What is still to be done when an iteration starts. If that and the store come round again, the program diverges.
#[derive(Clone, PartialEq)]
struct Continuation {
    /// The language has no calls, so this says which expressions are around it too.
    current_loop: ExprId,
    /// The values that wait for the loop, such as the 1 in `1 + (while (e₁) e₂)`.
    left_operands: Vec<Value>,
}

impl Search<'_, '_, '_> {
    /// Proves the judgement about an expression. Last premises are followed in a loop, so iterations and sequences
    /// take no machine stack.
    fn evaluate(&mut self, mut id: ExprId) -> Result<Value, Halt> {
        let Prover { context, recorder } = self.prover;
        let mut open_judgements: usize = 0;
        let value = loop {
            if recorder.is_on() {
                recorder.open(|| Subject(*context, id))?;
                open_judgements += 1;
            }
            match big_step::prove(id, self.ast.expr(id), self)? {
                Rest::Value(value) => break value,
                Rest::Premise(last) => id = last,
            }
        };

        // Each of those judgements has the value and the store of its last premise.
        for _ in 0..open_judgements {
            recorder.close(Some(&value), true);
        }
        Ok(value)
    }

    /// Most premises are about a numeral or a variable, which is worth a shortcut.
    /// None for any other expression, for a variable without a value, and when a tree is being built.
    #[inline(always)]
    fn value_by_shortcut(&self, e: ExprId) -> Option<Value> {
        if self.prover.recorder.is_on() {
            return None;
        }
        match self.ast.expr(e) {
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
        match self.value_by_shortcut(e) {
            Some(value) => Ok(value),
            None => deep(|| self.evaluate(e)),
        }
    }

    #[inline(always)]
    fn prove_beside(&mut self, left: &Value, e: ExprId) -> Result<Value, Halt> {
        if let Some(right) = self.value_by_shortcut(e) {
            return Ok(right);
        }
        self.continuation.left_operands.push(left.clone());
        let right = self.prove(e)?;
        self.continuation.left_operands.pop();
        Ok(right)
    }

    #[inline]
    fn test(&mut self, e: ExprId, rule: &'static Rule) -> Result<bool, Halt> {
        self.prove(e)?.truth(rule, self.ast.span(e))
    }

    #[inline]
    fn iterate(&mut self, this: ExprId) -> Result<&mut Self, Halt> {
        self.meter.iterate(self.ast.span(this))?;
        self.continuation.current_loop = this;
        if self.detector.repeats(&self.continuation, self.store) { Err(Halt::Diverges) } else { Ok(self) }
    }

    #[inline(always)]
    fn numeral(&self, i: Numeral) -> Value {
        self.ast.numeral(i).clone()
    }

    #[inline(always)]
    fn read(&self, x: Name) -> Option<Value> {
        let v = self.store.get(Slot::global(x))?;
        self.prover.recorder.holds(Slot::global(x), v);
        Some(v.clone())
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
        v1: &Value,
        op: BinaryOp,
        v2: &Value,
        rule: &'static Rule,
    ) -> Result<Value, Halt> {
        let v = op.apply(v1, v2, &self.prover.context.options.settings, self.meter);
        let v = v.map_err(|undefined| undefined.at(rule, self.ast.span(this)))?;
        self.prover.recorder.computes(v1, op, v2, &v);
        Ok(v)
    }
}
