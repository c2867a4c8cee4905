//! What might be an invariant. Each [`Template`] is a family of guesses, and the cheap families come first.
//!
//! Within a family the most natural guess comes first too, since early ones are preferred when all but a few are dropped.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use whilst_core::{BinaryOp, Monitor};

use super::clauses::{Clauses, Fact, assertions_for};
use super::polynomial::{Comparison, Polynomial};
use super::runs;
use super::sampled_loop::SampledLoop;
use super::vocabulary::Vocabulary;
use crate::code::{Code, ExprId, HoareTriple, StmtId, Var};
use crate::outline::Plan;

/// What is added to a counter or a bound. A loop's counter is often one ahead of its result, or one behind.
const OFFSETS: [i64; 3] = [0, -1, 1];

/// The degree of polynomial equations. The sum of cubes needs 4.
const HIGHEST_DEGREE: usize = 4;

/// The degree of equations with calls. `n! = y * x!` needs 2.
const DEGREE_WITH_CALLS: usize = 2;

/// How many calls of the triple are used, and with how many variations each is paired.
const MOST_CALLS: usize = 4;
const MOST_PARTNERS: usize = 80;

/// How many comparisons are used to split a loop into phases, and how many guesses each phase gets.
const MOST_SPLITS: usize = 6;
const MOST_GUESSES_PER_PHASE: usize = 6;

/// Where a batch of guesses comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Template(Template),
    Horn,
}

impl Stage {
    pub(super) const FIRST: Stage = Stage::Template(Template::Simple);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Template {
    /// Variations on the triple's own assertions, linear equations, bounds and parities: `i ≤ n`.
    Simple,
    /// Equations with products or calls: `2 * s = i * i + i`.
    Nonlinear,
    /// Disjunctions of two comparisons: `i ≤ n ∨ i = 0`.
    Disjunctions,
    /// Equations that hold in one phase of a loop: `40 ≤ t → v = t`.
    Phases,
}

pub(super) struct Guesser {
    vocabulary: Vocabulary,
    /// The loops that need invariants, by their numbers.
    loops: Vec<SampledLoop>,
}

impl Guesser {
    pub(super) fn new(
        code: &mut Code,
        triple: HoareTriple,
        loops: &[StmtId],
        clauses: &Clauses,
        plan: &Plan,
        monitor: &Monitor,
    ) -> Guesser {
        let vocabulary = Vocabulary::of(code, triple, clauses);
        let mut samples = runs::sample(code, triple, &vocabulary.expressions, monitor);
        let mut sampled = Vec::new();
        for &id in loops {
            let states = samples.remove(&id).unwrap_or_default().into_iter().collect();
            sampled.extend(SampledLoop::new(code, id, &clauses.variables, states, plan));
        }
        Guesser { vocabulary, loops: sampled }
    }

    /// Products come early only if the triple has some. Otherwise they would hide what is simple to say by cases.
    pub(super) fn stages(&self) -> Vec<Stage> {
        let templates = if self.vocabulary.is_nonlinear {
            [Template::Simple, Template::Nonlinear, Template::Disjunctions, Template::Phases]
        } else {
            [Template::Simple, Template::Disjunctions, Template::Phases, Template::Nonlinear]
        };
        let mut stages = templates.map(Stage::Template).to_vec();
        stages.push(Stage::Horn);
        stages
    }

    /// The guesses of a template that no run contradicts. Some facts are `proved` by now.
    pub(super) fn guesses(&self, code: &mut Code, template: Template, proved: &[Fact]) -> Vec<Fact> {
        let mut facts = Vec::new();
        for (loop_number, sampled) in self.loops.iter().enumerate() {
            let mut guesses = Vec::new();
            match template {
                Template::Simple => {
                    guesses.extend(self.variations_on_the_triple(code, sampled));
                    guesses.extend(sampled.linear_equations(code));
                    guesses.extend(sampled.bounds(code, &self.vocabulary.constants));
                    guesses.extend(sampled.parities(code));
                }
                Template::Nonlinear => {
                    guesses.extend(self.equations_with_calls(code, sampled));
                    guesses.extend(sampled.equations(code, &[], HIGHEST_DEGREE));
                }
                Template::Disjunctions => {
                    let proved: Vec<ExprId> = assertions_for(loop_number, proved).collect();
                    guesses = self.disjunctions(code, &proved);
                }
                Template::Phases => guesses = self.phases(code, sampled),
            }
            for assertion in sampled.uncontradicted(code, &guesses) {
                facts.push(Fact { loop_number, assertion });
            }
        }
        facts
    }

    /// The goals, the comparisons made a little weaker, and the goals with a counter in place of something else.
    fn variations_on_the_triple(&self, code: &mut Code, sampled: &SampledLoop) -> Vec<ExprId> {
        // `false` is the invariant of a loop that is never reached.
        let mut guesses = vec![code.truth(), code.falsity()];
        guesses.extend(&self.vocabulary.goals);

        // The comparisons in the loop's own test come first.
        let in_test = code.subexpressions([sampled.test]);
        let mut comparisons = self.vocabulary.comparisons.clone();
        comparisons.sort_by_key(|b| !in_test.contains(b));
        let distances: Vec<Polynomial> =
            comparisons.into_iter().filter_map(|b| Polynomial::distance(code, b)).collect();

        guesses.extend(inequalities(code, &distances, 0));
        for offset in OFFSETS {
            for &goal in &self.vocabulary.goals {
                guesses.extend(sampled.variations(code, goal, offset));
            }
            guesses.extend(inequalities(code, &distances, offset));
        }
        guesses
    }

    /// Equations between the variables, a call in the triple, and that call with other arguments.
    fn equations_with_calls(&self, code: &mut Code, sampled: &SampledLoop) -> Vec<ExprId> {
        let mut equations = Vec::new();
        for &call in self.vocabulary.calls.iter().take(MOST_CALLS) {
            for partner in partners(code, sampled, call) {
                for equation in sampled.equations(code, &[call, partner], DEGREE_WITH_CALLS) {
                    if code.subexpressions([equation]).contains(&partner) {
                        equations.push(equation);
                    }
                }
            }
        }

        // A longer equation between the same variables says the same again, and only distracts the solver.
        equations.sort_by_key(|&equation| code.size(equation));
        let mut related: BTreeSet<BTreeSet<Var>> = BTreeSet::new();
        equations.retain(|&equation| related.insert(&code.free_variables([equation]) & &sampled.changing));
        equations
    }

    /// `b → p`, where `p` is true only of the states on one side of a comparison.
    fn phases(&self, code: &mut Code, sampled: &SampledLoop) -> Vec<ExprId> {
        let mut conditions: IndexSet<ExprId> = IndexSet::new();
        for &b in self.vocabulary.comparisons.iter().take(MOST_SPLITS) {
            let Some(comparison) = Comparison::of(code, b) else { continue };
            // For `p ≤ 0` these are `p ≤ 0` and `0 ≤ p`, and then `p < 0` and `0 < p`.
            let polynomial = [comparison.polynomial];
            conditions.extend(inequalities(code, &polynomial, 0));
            conditions.extend(inequalities(code, &polynomial, 1));
        }

        let mut guesses = Vec::new();
        for condition in conditions {
            let phase = sampled.restricted_to(code, condition);
            if phase.states.is_empty() || phase.states.len() == sampled.states.len() {
                continue;
            }
            let mut equations = phase.linear_equations(code);
            equations.extend(self.equations_with_calls(code, &phase));

            let mut only_in_phase = phase.uncontradicted(code, &equations);
            let everywhere = sampled.uncontradicted(code, &equations);
            only_in_phase.retain(|equation| !everywhere.contains(equation));
            for equation in only_in_phase.into_iter().take(MOST_GUESSES_PER_PHASE) {
                guesses.push(code.implies(condition, equation));
            }
        }
        guesses
    }

    /// `p ∨ q`, for goals, comparisons, their negations, and assignments. One that is `proved` alone needs no partner.
    fn disjunctions(&self, code: &mut Code, proved: &[ExprId]) -> Vec<ExprId> {
        let mut comparisons = Vec::new();
        for &b in &self.vocabulary.comparisons {
            comparisons.extend(Comparison::of(code, b));
            comparisons.extend(Comparison::of_negation(code, b));
        }
        for &equation in &self.vocabulary.assignments {
            comparisons.extend(Comparison::of(code, equation));
        }

        let mut disjuncts: IndexSet<ExprId> = self.vocabulary.goals.iter().copied().collect();
        for comparison in comparisons {
            disjuncts.insert(comparison.written(code));
        }
        disjuncts.retain(|disjunct| !proved.contains(disjunct));

        let mut guesses = Vec::new();
        for (index, &later) in disjuncts.iter().enumerate() {
            for &earlier in disjuncts.iter().take(index) {
                guesses.push(code.or(later, earlier));
            }
        }
        guesses
    }
}

/// `offset + p ≤ 0` and `offset - p ≤ 0`, for each of the `polynomials`.
fn inequalities(code: &mut Code, polynomials: &[Polynomial], offset: i64) -> Vec<ExprId> {
    let mut inequalities = Vec::new();
    for p in polynomials {
        for sign in [1, -1] {
            if let Some(polynomial) = Polynomial::constant(offset).add_multiple(sign, p) {
                inequalities.push(Comparison { polynomial, op: BinaryOp::LessOrEqual }.written(code));
            }
        }
    }
    inequalities
}

/// The `call` itself, and then the same with a counter in one place or in two: `gcd(a, b)`, `gcd(x, b)`, `gcd(x, y)`.
fn partners(code: &mut Code, sampled: &SampledLoop, call: ExprId) -> Vec<ExprId> {
    let mut variations: IndexSet<ExprId> = IndexSet::new();
    for offset in OFFSETS {
        variations.extend(sampled.variations(code, call, offset));
    }
    for changed_once in sampled.variations(code, call, 0) {
        variations.extend(sampled.variations(code, changed_once, 0));
    }

    let mut partners = vec![call];
    partners.extend(variations);
    partners.truncate(MOST_PARTNERS);
    partners
}
