//! What an assertion says about a state.
//!
//! A comparison that divides by zero has no value. The connectives are Kleene's: they have a value if
//! either operand decides it. An assertion holds where it has the value true.

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Bindings, Connective, Value, deep};

use crate::code::{Code, Expr, ExprId};
use crate::smt::{Formulas, Term};

/// A value, and the condition under which it means anything.
#[derive(Clone, Copy)]
struct Partial {
    value: Term,
    defined: Term,
}

/// The state in which assertions are read.
pub(super) struct Reading<'a> {
    code: &'a Code,
    formulas: &'a mut Formulas,
    values: &'a [Term],
    known: FxHashMap<ExprId, Partial>,
}

impl<'a> Reading<'a> {
    /// The state in which the variables have these `values`.
    pub(super) fn new(code: &'a Code, formulas: &'a mut Formulas, values: &'a [Term]) -> Self {
        Reading { code, formulas, values, known: FxHashMap::default() }
    }

    pub(super) fn holds(&mut self, assertion: ExprId) -> Term {
        let Partial { value, defined } = self.meaning(assertion);
        self.formulas.and(defined, value)
    }

    pub(super) fn is_false(&mut self, assertion: ExprId) -> Term {
        let Partial { value, defined } = self.meaning(assertion);
        self.formulas.but_not(defined, value)
    }

    fn meaning(&mut self, e: ExprId) -> Partial {
        if let Some(&known) = self.known.get(&e) {
            return known;
        }
        let total = |value: Term| Partial { value, defined: Term::TRUE };
        let meaning = deep(|| match self.code.expr(e) {
            Expr::Number(n) => total(self.formulas.constant(Value::Int(n))),
            Expr::Bool(t) => total(self.formulas.constant(Value::Bool(t))),
            Expr::Variable(x) => total(self.values[x.0]),
            Expr::Negate(a) => self.operation(BinaryOp::Subtract, total(Term::ZERO), a),
            Expr::Binary(op, a1, a2) => {
                let left = self.meaning(a1);
                self.operation(op, left, a2)
            }
            Expr::Not(b) => self.literal(b, false),
            Expr::Logic(Connective::And, b1, b2) => self.both([(b1, true), (b2, true)], true),
            Expr::Logic(Connective::Or, b1, b2) => self.both([(b1, false), (b2, false)], false),
            Expr::Implies(b1, b2) => self.both([(b1, true), (b2, false)], false),
            // The parser allows none in an assertion.
            Expr::ResultIs(..) => Partial { value: Term::ZERO, defined: Term::FALSE },
        });
        self.known.insert(e, meaning);
        meaning
    }

    fn operation(&mut self, op: BinaryOp, left: Partial, right: ExprId) -> Partial {
        let right = self.meaning(right);
        let operands = self.formulas.and(left.defined, right.defined);
        let own = self.formulas.is_defined(op, right.value);
        Partial {
            value: self.formulas.operation(op, left.value, right.value),
            defined: self.formulas.and(operands, own),
        }
    }

    /// `b` if `positive`, and otherwise `¬b`.
    fn literal(&mut self, b: ExprId, positive: bool) -> Partial {
        let meaning = self.meaning(b);
        if positive { meaning } else { Partial { value: self.formulas.not(meaning.value), ..meaning } }
    }

    /// The conjunction of two literals if `positive`, and otherwise its negation.
    fn both(&mut self, literals: [(ExprId, bool); 2], positive: bool) -> Partial {
        let [p, q] = literals.map(|(b, positive)| self.literal(b, positive));
        let formulas = &mut *self.formulas;
        let reasons = [
            formulas.and(p.defined, q.defined),
            formulas.but_not(p.defined, p.value),
            formulas.but_not(q.defined, q.value),
        ];
        let value = formulas.and(p.value, q.value);
        Partial { value: if positive { value } else { formulas.not(value) }, defined: formulas.any(reasons) }
    }
}

/// The value of an assertion in a concrete state. None if it has none, or its numbers are too large.
pub(super) fn value_in(state: &Bindings, assertion: ExprId, code: &Code) -> Option<bool> {
    let mut formulas = Formulas::new(code.settings);
    let held =
        code.variables.iter().map(|variable| state.get(&variable.key()).cloned().unwrap_or(Value::ZERO));
    let values: Vec<Term> = held.map(|value| formulas.constant(value)).collect();
    let mut reading = Reading::new(code, &mut formulas, &values);
    match (reading.holds(assertion), reading.is_false(assertion)) {
        (Term::TRUE, _) => Some(true),
        (_, Term::TRUE) => Some(false),
        _ => None,
    }
}
