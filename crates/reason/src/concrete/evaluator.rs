//! The value of an assertion in one state.
//!
//! A comparison that divides by zero has no value. The connectives are Kleene's: they have a value if either
//! operand decides it. So where `y` is 0, `x / y = 1` has no value, and `x / y = 1 ∨ y = 0` is true.
//!
//! What is too much work to find out counts as no value. So a value, when there is one, is always right.

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Bindings, Connective, Int, Limits, Meter, Monitor, Undefined, Value, deep};

use crate::code::{Code, Expr, ExprId, FunctionId, Literal, TaggedVar, Var};

/// The size of the largest number. Powers and factorials soon get too long to be worth working out.
const MOST_BITS: u64 = 1 << 14;

/// The work that one assertion may take. Each subexpression that is visited counts for 1.
const MOST_WORK: usize = 200_000;

/// The work for a call with constant arguments. Less is at stake there, since the solver can unfold it too.
const MOST_WORK_FOR_CONSTANT: usize = MOST_WORK / 10;

/// What a call counts for besides its body, since its result is kept.
const WORK_PER_CALL: usize = 20;

/// A state: the value of each variable of the arena, by its [`Var`].
pub(crate) type Valuation = Vec<Int>;

impl Code {
    /// The state that a store describes. The variables that it lacks are 0.
    pub(crate) fn valuation(&self, store: &Bindings) -> Valuation {
        // A proof's variable has the name of one in the store only if it is bound, and then its value is not read.
        let stored = |x: Var| store.get(&self.store_key(x));
        let number = |x: Var| stored(x).and_then(Value::as_int).cloned().unwrap_or(Int::ZERO);

        let mut state: Valuation = self.all_variables().map(number).collect();
        for tagged in &self.tagged {
            if let Some(&Value::Bool(t)) = stored(tagged.value) {
                state[tagged.value.0] = Int::from(i64::from(t));
                state[tagged.tag.0] = Int::from(TaggedVar::TRUTH_TAG);
            }
        }
        state
    }

    /// The store that has some `variables` of a state.
    pub(crate) fn store(&self, state: &Valuation, variables: impl IntoIterator<Item = Var>) -> Bindings {
        variables.into_iter().map(|x| (self.store_key(x), Value::Int(state[x.0].clone()))).collect()
    }

    /// The value of an assertion in a store.
    pub(crate) fn truth_in(&self, store: &Bindings, assertion: ExprId) -> Option<bool> {
        Evaluator::new(self).truth(assertion, &mut self.valuation(store))
    }
}

/// Evaluates assertions. It borrows a state mutably to bind parameters and quantified variables, and puts all back.
pub(crate) struct Evaluator<'a> {
    pub(super) code: &'a Code,
    /// The work that all evaluations so far have taken.
    pub(crate) work: usize,
    /// The value of `work` at which the present evaluation gives up.
    work_limit: usize,
    /// Whether the last evaluation met a limit. If it has no value and met none, it divided by zero.
    pub(crate) gave_up: bool,
    /// The results of earlier calls, without which `fib(n)` would take exponential time.
    calls: FxHashMap<(FunctionId, Vec<Int>), Value>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(code: &'a Code) -> Self {
        Evaluator { code, work: 0, work_limit: 0, gave_up: false, calls: FxHashMap::default() }
    }

    pub(crate) fn truth(&mut self, b: ExprId, state: &mut Valuation) -> Option<bool> {
        self.start(b, state)?.as_bool()
    }

    pub(crate) fn number(&mut self, a: ExprId, state: &mut Valuation) -> Option<Int> {
        self.start(a, state)?.as_int().cloned()
    }

    /// What the function `f` gives for constant `arguments`.
    pub(crate) fn result_of(&mut self, f: FunctionId, arguments: Vec<Int>) -> Option<Value> {
        self.work_limit = self.work + MOST_WORK_FOR_CONSTANT;
        let mut state = vec![Int::ZERO; self.code.variables.len()];
        self.call(f, arguments, &mut state)
    }

    fn start(&mut self, e: ExprId, state: &mut Valuation) -> Option<Value> {
        self.work_limit = self.work + MOST_WORK;
        self.gave_up = false;
        self.value(e, state)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.work > self.work_limit
    }

    pub(super) fn give_up<T>(&mut self) -> Option<T> {
        self.gave_up = true;
        None
    }

    pub(super) fn value(&mut self, e: ExprId, state: &mut Valuation) -> Option<Value> {
        self.work += 1;
        if self.is_exhausted() {
            return self.give_up();
        }
        deep(|| match self.code.expr(e) {
            Expr::Number(n) => Some(Value::Int(n)),
            Expr::Bool(t) => Some(Value::Bool(t)),
            Expr::Variable(x) => Some(Value::Int(state[x.0].clone())),
            Expr::Negate(a) => {
                let n = self.value(a, state)?;
                self.apply(&Value::ZERO, BinaryOp::Subtract, &n)
            }
            Expr::Binary(op, a1, a2) => {
                let n1 = self.value(a1, state)?;
                let n2 = self.value(a2, state)?;
                self.apply(&n1, op, &n2)
            }
            Expr::Not(b) => Some(Value::Bool(!self.condition(b, state)?)),
            Expr::Logic(connective, p, q) => {
                let operands = [Literal::positive(p), Literal::positive(q)];
                kleene(connective, operands, |b| self.condition(b, state)).map(Value::Bool)
            }
            Expr::Implies(p, q) => {
                let operands = [Literal::negative(p), Literal::positive(q)];
                kleene(Connective::Or, operands, |b| self.condition(b, state)).map(Value::Bool)
            }
            Expr::If(b, yes, no) => {
                let taken = if self.condition(b, state)? { yes } else { no };
                self.value(taken, state)
            }
            Expr::Call(f, arguments) => {
                let mut numbers = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    numbers.push(self.value(argument, state)?.as_int()?.clone());
                }
                self.call(f, numbers, state)
            }
            Expr::Quantified(quantifier, x, body) => {
                self.quantified(quantifier, x, body, state).map(Value::Bool)
            }
            _ => self.give_up(),
        })
    }

    pub(super) fn condition(&mut self, b: ExprId, state: &mut Valuation) -> Option<bool> {
        self.value(b, state)?.as_bool()
    }

    fn apply(&mut self, n1: &Value, op: BinaryOp, n2: &Value) -> Option<Value> {
        let mut limits = Limits::default();
        limits.integer_bits = MOST_BITS;
        let unwatched = Monitor::new();
        match op.apply(n1, n2, &self.code.settings, &mut Meter::new(limits, &unwatched)) {
            Err(Undefined::Limit(_)) => self.give_up(),
            result => result.ok(),
        }
    }

    fn call(&mut self, f: FunctionId, arguments: Vec<Int>, state: &mut Valuation) -> Option<Value> {
        let key = (f, arguments);
        if let Some(known) = self.calls.get(&key) {
            return Some(known.clone());
        }
        self.work += WORK_PER_CALL;

        // The first swap binds the parameters, and the second gives them back the values that they had.
        let function = &self.code.functions[f];
        let mut held = key.1.clone();
        swap_values(&function.parameters, &mut held, state);
        let result = self.value(function.body, state);
        swap_values(&function.parameters, &mut held, state);

        let result = result?;
        self.calls.insert(key, result.clone());
        Some(result)
    }
}

fn swap_values(variables: &[Var], values: &mut [Int], state: &mut Valuation) {
    for (x, value) in variables.iter().zip(values) {
        std::mem::swap(&mut state[x.0], value);
    }
}

/// `∧` or `∨` in Kleene's three-valued logic. One operand can decide it, even if the other has no value.
pub(super) fn kleene(
    connective: Connective,
    operands: [Literal; 2],
    mut truth_of: impl FnMut(ExprId) -> Option<bool>,
) -> Option<bool> {
    let decisive = connective.decided_by();
    let mut both_have_values = true;
    for operand in operands {
        let Some(t) = truth_of(operand.assertion) else {
            both_have_values = false;
            continue;
        };
        let value = if operand.is_negated { !t } else { t };
        if value == decisive {
            return Some(decisive);
        }
    }
    if both_have_values { Some(!decisive) } else { None }
}
