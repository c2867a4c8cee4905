//! The formulas that say from which initial states two statements differ.
//!
//! Both are executed symbolically from the same state. For `y := x + x` and `y := x * x`, they differ where
//! `x₀ + x₀ ≠ x₀ * x₀`. With choice each has several executions, and they differ where one has an execution that ends
//! as none of the other's does.

use whilst_core::BinaryOp;

use super::hypothesis::Assumptions;
use crate::Obstacle;
use crate::bisimulation::Observed;
use crate::code::{ExprId, StmtId, Var};
use crate::smt::{Encoder, Formulas, Term};
use crate::symbolic::{Executor, State};

/// In which sense statements are compared.
#[derive(Clone)]
pub(super) struct Comparison {
    pub(super) outputs: Vec<Var>,
    pub(super) observed: Observed,
    /// What is true of every initial state that counts.
    pub(super) known: ExprId,
    /// What the hypothesis adds to that.
    pub(super) given: Assumptions,
}

impl Comparison {
    /// What is known of the `initial` state, and of each state in which the executor has evaluated a placeholder.
    fn facts(&self, initial: &State, executor: &mut Executor<'_>) -> Term {
        let mut claims = vec![(self.known, &initial.values), (self.given.initially, &initial.values)];
        for values in &executor.placeholder_states {
            claims.push((self.given.always, values));
        }
        let mut facts = Term::TRUE;
        for (claim, values) in claims {
            let holds = Encoder::new(executor.code, &mut executor.formulas, values).holds(claim);
            facts = executor.formulas.and(facts, holds);
        }
        facts
    }
}

/// Conditions on the initial state. The statements are equivalent if the first two never hold.
pub(super) struct Mismatch {
    /// No loop passes the executor's bound, and the results differ.
    pub(super) differ: Term,
    /// A loop passes the bound.
    pub(super) cut_off: Term,
    /// That happens in just one of the statements.
    pub(super) one_cut_off: Term,
}

/// What one of the statements does.
struct Side {
    executions: Vec<State>,
    /// The numbers that its `havoc`s give.
    chosen: Vec<Term>,
}

impl Mismatch {
    pub(super) fn of(
        executor: &mut Executor<'_>,
        [first, second]: [StmtId; 2],
        comparison: &Comparison,
    ) -> Result<Mismatch, Obstacle> {
        executor.observes_stuck = comparison.observed == Observed::AllRuns;
        let initial = executor.initial_state();

        let first = Side::of(executor, first, &initial)?;
        let second = Side::of(executor, second, &initial)?;
        let only_first = first.has_ending_not_in(&second, &comparison.outputs, executor)?;
        let only_second = second.has_ending_not_in(&first, &comparison.outputs, executor)?;

        let known = comparison.facts(&initial, executor);
        let formulas = &mut executor.formulas;
        let first_cut_off = first.is_cut_off(formulas);
        let second_cut_off = second.is_cut_off(formulas);
        let cut_off = formulas.or(first_cut_off, second_cut_off);
        let one_cut_off = formulas.xor(first_cut_off, second_cut_off);
        let unmatched = formulas.disjunction([only_first, only_second]);
        let differ = formulas.and_not(unmatched, cut_off);
        Ok(Mismatch {
            differ: formulas.and(known, differ),
            cut_off: formulas.and(known, cut_off),
            one_cut_off: formulas.and(known, one_cut_off),
        })
    }
}

impl Side {
    fn of(executor: &mut Executor<'_>, program: StmtId, initial: &State) -> Result<Side, Obstacle> {
        let executions = executor.run(program, initial)?;
        Ok(Side { executions, chosen: executor.chosen.clone() })
    }

    fn is_cut_off(&self, formulas: &mut Formulas) -> Term {
        formulas.disjunction(self.executions.iter().map(|state| state.cut_off))
    }

    /// Whether one of these executions ends as none of the `other` side's does, whatever numbers that side chooses.
    fn has_ending_not_in(
        &self,
        other: &Side,
        outputs: &[Var],
        executor: &mut Executor<'_>,
    ) -> Result<Term, Obstacle> {
        executor.budget.spend(self.executions.len() * other.executions.len() * outputs.len())?;
        let formulas = &mut executor.formulas;

        let mut one_is_unmatched = Term::FALSE;
        for this in &self.executions {
            let counts = if executor.observes_stuck { Term::TRUE } else { formulas.not(this.stuck) };
            let mut is_unmatched = counts;
            for that in &other.executions {
                let differs = states_differ(this, that, outputs, formulas);
                is_unmatched = formulas.and(is_unmatched, differs);
            }
            for &choice in &other.chosen {
                is_unmatched = formulas.for_all(choice, is_unmatched);
            }
            one_is_unmatched = formulas.or(one_is_unmatched, is_unmatched);
        }
        Ok(one_is_unmatched)
    }
}

/// Whether just one is stuck, or an output is set in just one, or an output is set and has different values.
fn states_differ(this: &State, that: &State, outputs: &[Var], formulas: &mut Formulas) -> Term {
    let mut differences = vec![formulas.xor(this.stuck, that.stuck)];
    for &Var(x) in outputs {
        let equal = formulas.operation(BinaryOp::Equal, this.values[x], that.values[x]);
        differences.push(formulas.xor(this.is_set[x], that.is_set[x]));
        differences.push(formulas.and_not(this.is_set[x], equal));
    }
    formulas.disjunction(differences)
}
