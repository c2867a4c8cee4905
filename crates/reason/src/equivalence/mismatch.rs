//! The formulas that say where two statements differ.

use whilst_core::BinaryOp;

use crate::Obstacle;
use crate::code::{StmtId, Var};
use crate::smt::Term;
use crate::symbolic::{Executor, State};

/// Conditions on the initial state. The statements are equivalent if the first two never hold.
pub(super) struct Mismatch {
    /// No loop passes the executor's bound, and the results differ.
    pub(super) differ: Term,
    /// A loop passes the bound.
    pub(super) cut_off: Term,
    /// That happens in just one of the statements.
    pub(super) one_cut_off: Term,
}

impl Mismatch {
    pub(super) fn of(
        executor: &mut Executor<'_>,
        [a, b]: [StmtId; 2],
        outputs: &[Var],
    ) -> Result<Mismatch, Obstacle> {
        let initial = executor.initial();
        let (a, b) = (executor.run(a, &initial)?, executor.run(b, &initial)?);
        let unmatched =
            [has_unmatched(executor, &a, &b, outputs)?, has_unmatched(executor, &b, &a, outputs)?];

        let formulas = &mut executor.formulas;
        let [a_cut_off, b_cut_off] = [a, b].map(|side| formulas.any(side.iter().map(|state| state.cut_off)));
        let (cut_off, one_cut_off) =
            (formulas.or(a_cut_off, b_cut_off), formulas.differ(a_cut_off, b_cut_off));
        let unmatched = formulas.any(unmatched);
        Ok(Mismatch { differ: formulas.but_not(unmatched, cut_off), cut_off, one_cut_off })
    }
}

/// Whether one of `these` executions ends as none of `those` does.
fn has_unmatched(
    executor: &mut Executor<'_>,
    these: &[State],
    those: &[State],
    outputs: &[Var],
) -> Result<Term, Obstacle> {
    executor.budget.spend(these.len() * those.len() * outputs.len())?;
    let formulas = &mut executor.formulas;
    let mut found = Term::FALSE;
    for this in these {
        let mut unmatched = if executor.observes_stuck { Term::TRUE } else { formulas.not(this.stuck) };
        for that in those {
            let mut differences = vec![formulas.differ(this.stuck, that.stuck)];
            for &Var(x) in outputs {
                let equal = formulas.operation(BinaryOp::Equal, this.values[x], that.values[x]);
                differences.push(formulas.differ(this.is_set[x], that.is_set[x]));
                differences.push(formulas.but_not(this.is_set[x], equal));
            }
            let differs = formulas.any(differences);
            unmatched = formulas.and(unmatched, differs);
        }
        found = formulas.or(found, unmatched);
    }
    Ok(found)
}
