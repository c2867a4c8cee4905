//! What the solver is told about recursive functions.
//!
//! To the solver such a function is uninterpreted. It is given the defining equation for just the calls that a
//! question has. If the question has `fact(x)`, that is `fact(x) = if x ≤ 0 then 1 else x * fact(x - 1)`. Unfolding
//! to depth 2 adds the equation for `fact(x - 1)`, and so on.
//!
//! These axioms are true but not complete. So a proof from them is sound, and a model of them may be wrong.

use std::collections::BTreeSet;

use whilst_core::BinaryOp;

use super::encode::Encoder;
use super::formula::{Formulas, Quantifiers};
use super::term::{Node, Symbol, Term};
use crate::code::{Code, FunctionId};

/// How many calls are unfolded for one question. A function that calls itself twice doubles them at each depth.
const MOST_UNFOLDED_CALLS: usize = 200;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Call {
    function: FunctionId,
    arguments: Box<[Term]>,
}

impl Formulas {
    /// Whether unfolding functions further could rule out a model of `goal`.
    pub(crate) fn has_calls(&self, goal: Term, code: &Code) -> bool {
        !self.calls_in(goal, code, Quantifiers::Skip).is_empty()
    }

    /// True statements about the calls in `goal`, and about those that they make, to some `depth`.
    pub(super) fn function_axioms(&mut self, goal: Term, code: &Code, depth: usize) -> Term {
        let values = self.initial_values(code);
        let direct_calls = self.calls_in(goal, code, Quantifiers::Skip);
        let mut axioms = Term::TRUE;

        // Under a quantifier the arguments are not known, so there the equation is stated for all of them.
        let mut under_quantifiers = BTreeSet::new();
        for call in self.calls_in(goal, code, Quantifiers::Enter) {
            if !direct_calls.contains(&call) {
                under_quantifiers.insert(call.function);
            }
        }
        for function in under_quantifiers {
            let equation = self.general_equation(function, code, &values);
            axioms = self.and(axioms, equation);
        }

        let mut unfolded = BTreeSet::new();
        let mut calls = direct_calls.clone();
        for _ in 0..depth {
            for call in calls {
                if unfolded.len() < MOST_UNFOLDED_CALLS && unfolded.insert(call.clone()) {
                    let equation = self.equation(call.function, &call.arguments, code, &values);
                    axioms = self.and(axioms, equation);
                }
            }
            calls = self.calls_in(axioms, code, Quantifiers::Skip);
        }

        for call in direct_calls {
            if let Some(lemma) = code.lemma_about(call.function) {
                let instance = Encoder::new(code, self, &values).unfold(lemma, &call.arguments);
                axioms = self.and(axioms, instance);
            }
        }
        axioms
    }

    /// The calls of total functions in a term.
    fn calls_in(&self, term: Term, code: &Code, quantifiers: Quantifiers) -> Vec<Call> {
        let mut calls = Vec::new();
        for subterm in self.subterms([term], quantifiers) {
            if let Node::Apply(Symbol::Function { id, .. }, arguments) = self.node(subterm)
                && code.functions[*id].is_total
            {
                calls.push(Call { function: *id, arguments: arguments.clone() });
            }
        }
        calls
    }

    /// `∀x. f(x) = body`
    fn general_equation(&mut self, f: FunctionId, code: &Code, values: &[Term]) -> Term {
        let arguments: Vec<Term> = code.functions[f].parameters.iter().map(|_| self.any_number()).collect();
        let mut equation = self.equation(f, &arguments, code, values);
        for argument in arguments {
            equation = self.for_all(argument, equation);
        }
        equation
    }

    /// `f(arguments) = body`
    fn equation(&mut self, f: FunctionId, arguments: &[Term], code: &Code, values: &[Term]) -> Term {
        let symbol = Symbol::Function { id: f, is_predicate: code.functions[f].is_predicate };
        let call = self.apply(symbol, arguments);
        let body = Encoder::new(code, self, values).unfold(f, arguments);
        self.operation(BinaryOp::Equal, call, body)
    }
}
