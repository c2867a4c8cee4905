//! Finding a ranking function: a number that is not negative and gets smaller, with each iteration or recursive call.
//!
//! Mostly it is the distance between the two sides of a test, as `n - i` is for `i < n`. So those are tried first.
//!
//! Otherwise a linear one, `c₁x + c₂y + c₀`, is found by counterexample-guided synthesis. The solver picks
//! coefficients that work in the states seen so far. Then it looks for a state in which they do not, and that state is
//! added. This goes on until there is no such state.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use whilst_core::{BinaryOp, Bindings};

use super::polynomial::{Monomial, Polynomial};
use crate::budget::Budget;
use crate::code::{Code, Expr, ExprId, Owner, Var};
use crate::concrete::Valuation;
use crate::conditions::countermodel;
use crate::smt::{Encoder, Formulas, Implications, prove_quickly};
use crate::{Obstacle, Tools};

/// The number of the unknown that stands for the ranking function.
pub(super) const UNKNOWN_RANK: usize = 0;

/// How many distances, and how many single variables, are tried.
const MOST_GUESSES_OF_A_KIND: usize = 20;

/// Bounds on the sum of the coefficients' magnitudes, in turn. Small coefficients are easier to find and to read.
const WEIGHTS: [i64; 4] = [2, 5, 20, 10_000];

/// How many times the solver is asked for coefficients.
const MOST_ROUNDS: usize = 20;

pub(super) struct RankingProblem<'a> {
    /// What must be true, in every state, of the unknown ranking function.
    pub(super) requirement: ExprId,
    /// The variables that it is a function of.
    pub(super) variables: Vec<Var>,
    pub(super) tools: &'a Tools<'a>,
}

impl RankingProblem<'_> {
    /// The comparisons in the `hints` are where it looks for distances.
    pub(super) fn solve(&self, code: &mut Code, hints: &[ExprId]) -> Result<ExprId, Obstacle> {
        let guesses = self.guesses(code, hints);
        let question = Implications {
            premise: code.truth(),
            conclusions: guesses.iter().map(|&guess| self.requirement_for(code, guess)).collect(),
        };
        let answers = prove_quickly(code, &[question], self.tools)?.concat();
        for (guess, is_proved) in guesses.into_iter().zip(answers) {
            if is_proved {
                return Ok(guess);
            }
        }
        self.synthesise(code)
    }

    fn requirement_for(&self, code: &mut Code, rank: ExprId) -> ExprId {
        code.define_unknowns(self.requirement, &self.variables, &[rank])
    }

    /// For the test `i < n`: `i - n`, `i`, `n`, `n - i`, `i + 1 - n`, `n + 1 - i` and `abs(i - n)`.
    fn guesses(&self, code: &mut Code, hints: &[ExprId]) -> IndexSet<ExprId> {
        let distances = self.distances(code, hints);
        let mut guesses = IndexSet::new();
        for offset in [0, 1] {
            for sign in [1, -1] {
                for distance in &distances {
                    if let Some(guess) = Polynomial::constant(offset).add_multiple(sign, distance) {
                        guesses.insert(guess.written(code));
                    }
                }
                // Only the first time round adds these, which puts them just after the plain distances.
                for &x in self.variables.iter().take(MOST_GUESSES_OF_A_KIND) {
                    guesses.insert(code.value_of(x));
                }
            }
        }
        if let Some(abs) = code.built_in("abs") {
            let written: Vec<ExprId> = distances.iter().map(|distance| distance.written(code)).collect();
            for distance in written {
                guesses.insert(code.add_expr(Expr::Call(abs, vec![distance])));
            }
        }
        guesses
    }

    fn distances(&self, code: &Code, hints: &[ExprId]) -> Vec<Polynomial> {
        let is_over_variables =
            |&e: &ExprId| code.free_variables([e]).iter().all(|x| self.variables.contains(x));
        let subexpressions = hints.iter().flat_map(|&hint| code.subexpressions([hint]));
        subexpressions
            .filter(is_over_variables)
            .filter_map(|e| Polynomial::distance(code, e))
            .take(MOST_GUESSES_OF_A_KIND)
            .collect()
    }

    fn synthesise(&self, code: &mut Code) -> Result<ExprId, Obstacle> {
        let template = LinearTemplate::new(code, &self.variables);
        let general_requirement = self.requirement_for(code, template.expression);
        let truth = code.truth();

        // What the coefficients must satisfy. Each counterexample adds to it.
        let mut constraints = template.none_is_negative;
        let mut weights = &WEIGHTS[..];
        for _ in 0..MOST_ROUNDS {
            let [weight, larger_weights @ ..] = weights else { break };
            let Some(coefficients) = template.solve(code, constraints, *weight, self.tools)? else {
                weights = larger_weights;
                continue;
            };

            let guess = template.instance(code, &coefficients).ok_or(Obstacle::NoGuessFits)?.written(code);
            let requirement = self.requirement_for(code, guess);
            let Some(counterexample) = countermodel(code, truth, requirement, self.tools)? else {
                return Ok(guess);
            };
            let works_there = self.in_state(code, general_requirement, &counterexample.state)?;
            constraints = code.and(constraints, works_there);
        }
        Err(Obstacle::NoGuessFits)
    }

    /// `p` with its value in `state` for each variable of the requirement. Only the coefficients are left in it.
    fn in_state(&self, code: &mut Code, p: ExprId, state: &Valuation) -> Result<ExprId, Obstacle> {
        let mut values = Vec::new();
        for x in code.free_variables([self.requirement]) {
            values.push((x, code.add_expr(Expr::Number(state[x.0].clone()))));
        }
        code.substitute(p, &values, &mut Budget::new(self.tools.monitor))
    }
}

/// `(a₁x + a₂y + a₀) - (b₁x + b₂y + b₀)`, with a variable for each coefficient.
///
/// No coefficient is negative. So the template works on the naturals too, and the sum of the coefficients bounds them all.
struct LinearTemplate {
    added: Vec<TemplateTerm>,
    subtracted: Vec<TemplateTerm>,
    expression: ExprId,
    /// The sum of the coefficients, apart from the two constants.
    weight: ExprId,
    /// The assertion that no coefficient is negative.
    none_is_negative: ExprId,
}

/// A coefficient, times a variable or times 1.
struct TemplateTerm {
    coefficient: Var,
    monomial: Monomial,
}

impl LinearTemplate {
    fn new(code: &mut Code, variables: &[Var]) -> LinearTemplate {
        let mut monomials: Vec<Monomial> = variables.iter().map(|&x| vec![code.value_of(x)]).collect();
        monomials.push(Monomial::new());
        let added = with_coefficients(code, &monomials, 0);
        let subtracted = with_coefficients(code, &monomials, 1);

        let zero = code.number(0);
        let mut weight = zero;
        let mut none_is_negative = code.truth();
        let mut sum_of = |terms: &[TemplateTerm]| {
            let mut sum = zero;
            for TemplateTerm { coefficient, monomial } in terms {
                let coefficient = code.value_of(*coefficient);
                let product = match monomial[..] {
                    [x] => code.binary(coefficient, BinaryOp::Multiply, x),
                    _ => coefficient,
                };
                let is_not_negative = code.binary(zero, BinaryOp::LessOrEqual, coefficient);
                sum = code.binary(sum, BinaryOp::Add, product);
                none_is_negative = code.and(none_is_negative, is_not_negative);
                if !monomial.is_empty() {
                    weight = code.binary(weight, BinaryOp::Add, coefficient);
                }
            }
            sum
        };
        let added_sum = sum_of(&added);
        let subtracted_sum = sum_of(&subtracted);

        let expression = code.binary(added_sum, BinaryOp::Subtract, subtracted_sum);
        LinearTemplate { added, subtracted, expression, weight, none_is_negative }
    }

    /// Values of the coefficients that satisfy the `constraints` and weigh no more than `most_weight`, if there are any.
    fn solve(
        &self,
        code: &mut Code,
        constraints: ExprId,
        most_weight: i64,
        tools: &Tools<'_>,
    ) -> Result<Option<Bindings>, Obstacle> {
        let most_weight = code.number(most_weight);
        let is_light = code.binary(self.weight, BinaryOp::LessOrEqual, most_weight);
        let wanted = code.and(constraints, is_light);

        let mut formulas = Formulas::new(code.settings);
        let values = formulas.initial_values(code);
        let goal = Encoder::new(code, &mut formulas, &values).holds(wanted);
        let terms = self.added.iter().chain(&self.subtracted);
        let names: BTreeSet<String> = terms.map(|term| code.store_key(term.coefficient)).collect();
        Ok(formulas.solve(goal, code, &names, tools)?.map(|model| model.state))
    }

    /// The template with these values of its `coefficients`. None if one is huge.
    fn instance(&self, code: &Code, coefficients: &Bindings) -> Option<Polynomial> {
        let mut sum = Polynomial::default();
        for (sign, terms) in [(1, &self.added), (-1, &self.subtracted)] {
            for term in terms {
                let value = coefficients.get(&code.store_key(term.coefficient))?.as_int()?.to_i64()?;
                sum = sum.add_multiple(sign, &Polynomial::term(term.monomial.clone(), value))?;
            }
        }
        Some(sum)
    }
}

/// Gives each monomial a coefficient. `half` keeps the names in the two halves of a template apart.
fn with_coefficients(code: &mut Code, monomials: &[Monomial], half: usize) -> Vec<TemplateTerm> {
    let mut terms = Vec::new();
    for (index, monomial) in monomials.iter().enumerate() {
        let coefficient = code.variable(&format!("(coefficient {index} {half})"), Owner::Proof);
        terms.push(TemplateTerm { coefficient, monomial: monomial.clone() });
    }
    terms
}
