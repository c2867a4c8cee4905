//! Big-step semantics: `e, σ ⇓ v, σ′`.

use whilst_core::execute::RepeatDetector;
use whilst_core::{Evaluator, Halt, Meter, Names, Outcome, Recorder, Rule, Slot, Store, Unset, Value, deep};

use crate::ast::{Expr, ExprId};
use crate::program::{Subject, WhileProgram};
use crate::rules::*;

pub(crate) struct BigStep<'p> {
    pub(crate) program: &'p WhileProgram,
    pub(crate) recorder: Recorder<Subject<'p>>,
}

impl Evaluator for BigStep<'_> {
    fn names(&self) -> &Names {
        &self.program.ast().names
    }

    fn evaluate(&self, store: &mut Store, meter: &mut Meter<'_>) -> Outcome {
        let (BigStep { program, recorder }, root) = (self, self.program.root());
        let (point, detector) = ((root, Vec::new()), RepeatDetector::default());
        Evaluation { program, recorder, store, meter, point, detector }.eval(root).map(Some)
    }
}

struct Evaluation<'a, 'p, 'm> {
    program: &'p WhileProgram,
    recorder: &'a Recorder<Subject<'p>>,
    store: &'a mut Store,
    meter: &'a mut Meter<'m>,
    point: Point,
    detector: RepeatDetector<Point>,
}

/// The current loop, and the left operands that wait for it. With the store, they settle all that follows.
type Point = (ExprId, Vec<Value>);

/// What a rule leaves once it has proved all that it can at once.
enum Rest {
    Value(Value),
    /// Its last premise, whose value and store are the conclusion's.
    Premise(ExprId),
}

impl Evaluation<'_, '_, '_> {
    /// Last premises are followed in a loop, so iterations and sequences take no stack.
    fn eval(&mut self, mut id: ExprId) -> Result<Value, Halt> {
        let mut judgements: usize = 0;
        let value = loop {
            self.recorder.open(|| Subject(self.program, id))?;
            judgements += usize::from(self.recorder.is_on());
            match self.apply_rule(id)? {
                Rest::Value(value) => break value,
                Rest::Premise(last) => id = last,
            }
        };
        (0..judgements).for_each(|_| self.recorder.close(Some(&value), true));
        Ok(value)
    }

    #[inline(always)]
    fn apply_rule(&mut self, id: ExprId) -> Result<Rest, Halt> {
        let (ast, settings, recorder) = (self.program.ast(), self.program.settings(), self.recorder);
        let by = |rule: &'static Rule, rest: Rest| {
            recorder.cite(rule);
            rest
        };
        Ok(match ast.expr(id) {
            Expr::Number(i) => by(&BS_VAL, Rest::Value(ast.numeral(i).clone())),
            Expr::Bool(b) => by(&BS_VAL, Rest::Value(Value::Bool(b))),
            Expr::Variable(x) => match self.store.get(Slot::global(x)) {
                Some(v) => {
                    recorder.holds(Slot::global(x), v);
                    by(&BS_VAR, Rest::Value(v.clone()))
                }
                None if settings.unset == Unset::Zero => by(&BS_VAR_UNSET, Rest::Value(Value::ZERO)),
                None => return Err(Halt::unbound(ast.names.text(x), &BS_VAR, ast.span(id))),
            },
            Expr::Assign(x, e) => {
                recorder.cite(&BS_ASSIGN);
                let v = self.premise(e)?;
                recorder.wrote(Slot::global(x), Some(&v));
                self.store.set(Slot::global(x), v.clone());
                Rest::Value(v)
            }
            Expr::Seq(e1, e2) => {
                recorder.cite(&BS_SEQ);
                self.premise(e1)?;
                Rest::Premise(e2)
            }
            Expr::Op(op, e1, e2) => {
                recorder.cite(&BS_OP);
                let v1 = self.premise(e1)?;
                let v2 = self.premise_after(&v1, e2)?;
                let v =
                    op.apply(&v1, &v2, settings, self.meter).map_err(|why| why.at(&BS_OP, ast.span(id)))?;
                recorder.computes(&v1, op, &v2, &v);
                Rest::Value(v)
            }
            Expr::If(e1, e2, e3) => match self.holds(e1, &BS_IF_TRUE)? {
                true => by(&BS_IF_TRUE, Rest::Premise(e2)),
                false => by(&BS_IF_FALSE, Rest::Premise(e3)),
            },
            Expr::While(e1, e2) => match self.holds(e1, &BS_WHILE_TRUE)? {
                true => {
                    recorder.cite(&BS_WHILE_TRUE);
                    self.iterate(id)?;
                    self.premise(e2)?;
                    Rest::Premise(id)
                }
                false => by(&BS_WHILE_FALSE, Rest::Value(Value::Bool(false))),
            },
            Expr::Logic(connective, e1, e2) => {
                let rules = rules_of(connective);
                let b1 = self.holds(e1, &rules.bs_undecided)?;
                match (b1 == connective.decided_by(), settings.short_circuit) {
                    (false, true) => by(&rules.bs_undecided, Rest::Premise(e2)),
                    (true, true) => by(&rules.bs_decided, Rest::Value(Value::Bool(b1))),
                    (is_decided, false) => {
                        recorder.cite(if is_decided { &rules.bs_strict } else { &rules.bs_undecided });
                        let v2 = self.premise_after(&Value::Bool(b1), e2)?;
                        Rest::Value(if is_decided { Value::Bool(b1) } else { v2 })
                    }
                }
            }
            Expr::Not(e) => match self.holds(e, &BS_NOT_TRUE)? {
                true => by(&BS_NOT_TRUE, Rest::Value(Value::Bool(false))),
                false => by(&BS_NOT_FALSE, Rest::Value(Value::Bool(true))),
            },
        })
    }

    #[inline(always)]
    fn premise(&mut self, e: ExprId) -> Result<Value, Halt> {
        self.at_hand(e).map_or_else(|| deep(|| self.eval(e)), Ok)
    }

    /// Most premises are a numeral or a variable, which is worth a short cut when no tree is being built.
    #[inline(always)]
    fn at_hand(&self, e: ExprId) -> Option<Value> {
        match self.program.ast().expr(e) {
            _ if self.recorder.is_on() => None,
            Expr::Number(i) => Some(self.program.ast().numeral(i).clone()),
            Expr::Variable(x) => self.store.get(Slot::global(x)).cloned(),
            _ => None,
        }
    }

    /// A premise for which a left operand waits.
    #[inline(always)]
    fn premise_after(&mut self, left: &Value, e: ExprId) -> Result<Value, Halt> {
        if let Some(right) = self.at_hand(e) {
            return Ok(right);
        }
        self.point.1.push(left.clone());
        let right = self.premise(e)?;
        self.point.1.pop();
        Ok(right)
    }

    /// A premise whose value `rule` needs to be a boolean.
    fn holds(&mut self, e: ExprId, rule: &'static Rule) -> Result<bool, Halt> {
        self.premise(e)?.truth(rule, self.program.ast().span(e))
    }

    fn iterate(&mut self, id: ExprId) -> Result<(), Halt> {
        self.meter.iterate(self.program.ast().span(id))?;
        self.point.0 = id;
        if self.detector.repeats(&self.point, self.store) { Err(Halt::Diverges) } else { Ok(()) }
    }
}
