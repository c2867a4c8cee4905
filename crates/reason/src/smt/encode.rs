//! From an assertion to a term of the solver's logic.
//!
//! An assertion may have no value, since it may divide by zero, but a term always has one. So each expression becomes
//! two terms: its value, and the condition under which it has one. For `x / y = 1` they are `x / y = 1` and `y ≠ 0`.
//!
//! The connectives are Kleene's, as in `concrete`: they have a value if either operand decides it. An assertion
//! *holds* where it has a value, and that value is true.

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Connective, Int, Value, deep};

use super::formula::Formulas;
use super::term::{Symbol, Term};
use crate::code::{Code, Expr, ExprId, FunctionId, Literal, Quantifier, Var};
use crate::concrete::Evaluator;

/// A power with a constant exponent up to this is written as a product, which the solver knows more about.
const LARGEST_EXPONENT: i64 = 8;

/// A value, and the condition under which it means anything.
#[derive(Clone, Copy)]
struct Partial {
    value: Term,
    defined: Term,
}

/// A value that is always defined.
fn total(value: Term) -> Partial {
    Partial { value, defined: Term::TRUE }
}

/// Encodes assertions about one symbolic state.
pub(crate) struct Encoder<'a> {
    code: &'a Code,
    formulas: &'a mut Formulas,
    /// The value of each variable, by its [`Var`].
    values: &'a [Term],
    encoded: FxHashMap<ExprId, Partial>,
}

impl<'a> Encoder<'a> {
    /// An encoder for the state in which the variables have these `values`.
    pub(crate) fn new(code: &'a Code, formulas: &'a mut Formulas, values: &'a [Term]) -> Self {
        Encoder { code, formulas, values, encoded: FxHashMap::default() }
    }

    pub(crate) fn holds(&mut self, assertion: ExprId) -> Term {
        let Partial { value, defined } = self.encode(assertion);
        self.formulas.and(defined, value)
    }

    /// This is stronger than the negation of [`Encoder::holds`], which is true also where there is no value.
    pub(crate) fn is_false(&mut self, assertion: ExprId) -> Term {
        let Partial { value, defined } = self.encode(assertion);
        self.formulas.and_not(defined, value)
    }

    /// What the definition of the function `f` gives for these `arguments`, where it gives anything.
    pub(super) fn unfold(&mut self, f: FunctionId, arguments: &[Term]) -> Term {
        self.function_body(f, arguments).value
    }

    fn encode(&mut self, e: ExprId) -> Partial {
        if let Some(&known) = self.encoded.get(&e) {
            return known;
        }
        let encoded = deep(|| self.encode_root(e));
        self.encoded.insert(e, encoded);
        encoded
    }

    fn encode_root(&mut self, e: ExprId) -> Partial {
        match self.code.expr(e) {
            Expr::Number(n) => total(self.formulas.constant(Value::Int(n))),
            Expr::Bool(t) => total(self.formulas.constant(Value::Bool(t))),
            Expr::Variable(x) => total(self.values[x.0]),
            Expr::Negate(a) => {
                let operand = self.encode(a);
                self.operation(BinaryOp::Subtract, total(Term::ZERO), operand)
            }
            Expr::Binary(op, a1, a2) => {
                let left = self.encode(a1);
                let right = self.encode(a2);
                self.operation(op, left, right)
            }
            Expr::Not(b) => self.literal(Literal::negative(b)),
            Expr::Logic(Connective::And, p, q) => self.and(Literal::positive(p), Literal::positive(q)),
            Expr::Logic(Connective::Or, p, q) => self.not_both(Literal::negative(p), Literal::negative(q)),
            Expr::Implies(p, q) => self.not_both(Literal::positive(p), Literal::negative(q)),
            Expr::If(b, yes, no) => self.conditional(b, yes, no),
            Expr::Call(f, arguments) => self.call(f, &arguments),
            Expr::Unknown(number, arguments) => {
                let values: Vec<Term> = arguments.into_iter().map(|a| self.encode(a).value).collect();
                total(self.formulas.apply(Symbol::Invariant(number), values))
            }
            Expr::Quantified(quantifier, x, body) => self.quantified(quantifier, x, body),
            Expr::Placeholder { number, is_condition } => {
                total(self.formulas.placeholder(number, is_condition, self.code, self.values))
            }
            // The parser allows none of these in an assertion.
            Expr::ResultIs(..) | Expr::Text(_) | Expr::List(..) | Expr::NextInput => {
                Partial { value: Term::ZERO, defined: Term::FALSE }
            }
        }
    }

    fn operation(&mut self, op: BinaryOp, left: Partial, right: Partial) -> Partial {
        let has_operands = self.formulas.and(left.defined, right.defined);
        let has_result = self.formulas.is_defined(op, right.value);
        Partial {
            value: self.formulas.operation(op, left.value, right.value),
            defined: self.formulas.and(has_operands, has_result),
        }
    }

    fn literal(&mut self, literal: Literal) -> Partial {
        let mut encoded = self.encode(literal.assertion);
        if literal.is_negated {
            encoded.value = self.formulas.not(encoded.value);
        }
        encoded
    }

    /// `p ∧ q`
    fn and(&mut self, p: Literal, q: Literal) -> Partial {
        let (value, ways_to_be_defined) = self.kleene_and(p, q);
        Partial { value, defined: self.formulas.disjunction(ways_to_be_defined) }
    }

    /// `¬(p ∧ q)`
    fn not_both(&mut self, p: Literal, q: Literal) -> Partial {
        let (both, ways_to_be_defined) = self.kleene_and(p, q);
        Partial { value: self.formulas.not(both), defined: self.formulas.disjunction(ways_to_be_defined) }
    }

    /// The value of `p ∧ q`, and the cases in which it has one.
    fn kleene_and(&mut self, p: Literal, q: Literal) -> (Term, [Term; 3]) {
        let p = self.literal(p);
        let q = self.literal(q);
        let both_are_defined = self.formulas.and(p.defined, q.defined);
        let p_is_false = self.formulas.and_not(p.defined, p.value);
        let q_is_false = self.formulas.and_not(q.defined, q.value);
        (self.formulas.and(p.value, q.value), [both_are_defined, p_is_false, q_is_false])
    }

    /// `if b then yes else no`. The branch that is not taken need have no value.
    fn conditional(&mut self, b: ExprId, yes: ExprId, no: ExprId) -> Partial {
        let b = self.encode(b);
        let yes = self.encode(yes);
        let no = self.encode(no);
        let branch_is_defined = self.formulas.if_then_else(b.value, yes.defined, no.defined);
        Partial {
            value: self.formulas.if_then_else(b.value, yes.value, no.value),
            defined: self.formulas.and(b.defined, branch_is_defined),
        }
    }

    /// A call has a value only if all its arguments do.
    fn call(&mut self, f: FunctionId, arguments: &[ExprId]) -> Partial {
        let arguments: Vec<Partial> = arguments.iter().map(|&a| self.encode(a)).collect();
        let values: Vec<Term> = arguments.iter().map(|argument| argument.value).collect();

        let mut result = self.apply(f, &values);
        for argument in arguments {
            result.defined = self.formulas.and(result.defined, argument.defined);
        }
        result
    }

    fn apply(&mut self, f: FunctionId, arguments: &[Term]) -> Partial {
        if let Some(value) = self.constant_call(f, arguments) {
            return total(self.formulas.constant(value));
        }
        if let Some(product) = self.small_power(f, arguments) {
            return total(product);
        }

        self.formulas.calls += 1;
        let function = &self.code.functions[f];
        let symbol = Symbol::Function { id: f, is_predicate: function.is_predicate };
        let uninterpreted = self.formulas.apply(symbol, arguments);
        if function.is_recursive || self.formulas.is_too_large() {
            total(uninterpreted)
        } else {
            self.function_body(f, arguments)
        }
    }

    /// The result of a call such as `5!`.
    fn constant_call(&self, f: FunctionId, arguments: &[Term]) -> Option<Value> {
        let mut numbers: Vec<Int> = Vec::new();
        for &argument in arguments {
            numbers.push(self.formulas.as_constant(argument)?.as_int()?.clone());
        }
        Evaluator::new(self.code).result_of(f, numbers)
    }

    /// `x * x * x` for a call such as `x^3`.
    fn small_power(&mut self, f: FunctionId, arguments: &[Term]) -> Option<Term> {
        let &[base, exponent] = arguments else { return None };
        let exponent = self.formulas.as_constant(exponent)?.as_int()?.to_i64()?;
        if !(1..=LARGEST_EXPONENT).contains(&exponent) || Some(f) != self.code.built_in("pow") {
            return None;
        }
        let mut product = base;
        for _ in 1..exponent {
            product = self.formulas.operation(BinaryOp::Multiply, product, base);
        }
        Some(product)
    }

    fn function_body(&mut self, f: FunctionId, arguments: &[Term]) -> Partial {
        let function = &self.code.functions[f];
        self.encode_with(&function.parameters, arguments, function.body)
    }

    /// `e` in the state in which some `variables` have other values.
    fn encode_with(&mut self, variables: &[Var], new_values: &[Term], e: ExprId) -> Partial {
        let mut values = self.values.to_vec();
        for (x, &value) in variables.iter().zip(new_values) {
            values[x.0] = value;
        }
        Encoder::new(self.code, self.formulas, &values).encode(e)
    }

    /// A false instance decides `∀`, and a true one decides `∃`. The whole has a value if one instance decides it, or
    /// if all instances have the other value, which is here called the usual one.
    fn quantified(&mut self, quantifier: Quantifier, x: Var, body: ExprId) -> Partial {
        let any = self.formulas.any_number();
        let instance = self.encode_with(&[x], &[any], body);
        let formulas = &mut *self.formulas;

        let is_universal = quantifier == Quantifier::All;
        let usual = if is_universal { instance.value } else { formulas.not(instance.value) };
        let is_usual = formulas.and(instance.defined, usual);
        let decides = formulas.and_not(instance.defined, usual);
        let does_not_decide = formulas.not(decides);

        let all_are_usual = formulas.for_all(any, is_usual);
        let none_decides = formulas.for_all(any, does_not_decide);
        let one_decides = formulas.not(none_decides);
        Partial {
            value: if is_universal { none_decides } else { one_decides },
            defined: if instance.defined == Term::TRUE {
                Term::TRUE
            } else {
                formulas.or(all_are_usual, one_decides)
            },
        }
    }
}
