//! Equivalence by symbolic execution, with loops unrolled further and further.

use whilst_core::BinaryOp;

use super::{Agreement, Equivalence, Proof};
use crate::code::{Code, StmtId, Var};
use crate::replay::Patience;
use crate::search::Search;
use crate::smt::Term;
use crate::symbolic::{self, Executor, State};
use crate::{Attempt, Obstacle};

pub(super) fn decide(
    code: &mut Code,
    programs: [StmtId; 2],
    outputs: &[Var],
    small_step: bool,
    search: &mut Search<'_, Agreement<'_>>,
) -> Result<Equivalence, Attempt> {
    symbolic::deepen(code, search.means.monitor, |executor| {
        executor.observes_stuck = small_step;
        decide_within_bound(executor, programs, outputs, search)
    })
}

/// None if the programs agree wherever their loops stay within the bound, and somewhere one does not.
fn decide_within_bound(
    executor: &mut Executor<'_>,
    [a, b]: [StmtId; 2],
    outputs: &[Var],
    search: &mut Search<'_, Agreement<'_>>,
) -> Result<Option<Equivalence>, Obstacle> {
    let initial = executor.initial();
    let (a, b) = (executor.run(a, &initial)?, executor.run(b, &initial)?);
    let unmatched = [has_unmatched(executor, &a, &b, outputs)?, has_unmatched(executor, &b, &a, outputs)?];

    let formulas = &mut executor.formulas;
    let [a_cut_off, b_cut_off] = [a, b].map(|side| formulas.any(side.iter().map(|state| state.cut_off)));
    let (cut_off, one_cut_off) = (formulas.or(a_cut_off, b_cut_off), formulas.differ(a_cut_off, b_cut_off));
    let unmatched = formulas.any(unmatched);
    let differ = formulas.but_not(unmatched, cut_off);

    let (names, means) = (search.names, search.means);
    let solve = |goal: Term| executor.formulas.solve(goal, executor.code, names, means);
    if let Some(state) = solve(differ)? {
        let difference = search.try_state(state, Patience::Long).ok_or(Obstacle::Unconfirmed)?;
        return Ok(Some(Equivalence::Different(difference)));
    }
    if solve(cut_off)?.is_none() {
        let is_plain = differ == Term::FALSE && cut_off == Term::FALSE;
        return Ok(Some(Equivalence::Equivalent(if is_plain { Proof::SameFormulas } else { Proof::Smt })));
    }
    // Where just one of them is still running, it may never end.
    Ok(solve(one_cut_off)?
        .and_then(|state| search.try_state(state, Patience::Short))
        .map(Equivalence::Different))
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
