//! Equivalence by symbolic execution, with loops unrolled further and further.

use super::agreement::Agreement;
use super::answer::{Equivalence, Proof};
use super::mismatch::Mismatch;
use crate::code::{Code, StmtId, Var};
use crate::replay::Patience;
use crate::search::Search;
use crate::smt::Term;
use crate::symbolic::{self, Executor};
use crate::{Attempt, Obstacle};

pub(super) fn decide(
    code: &mut Code,
    programs: [StmtId; 2],
    outputs: &[Var],
    small_step: bool,
    search: &mut Search<'_, Agreement<'_>>,
) -> Result<Equivalence, Attempt> {
    symbolic::deepen(code, search.tools.monitor, |executor| {
        executor.observes_stuck = small_step;
        decide_within_bound(executor, programs, outputs, search)
    })
}

/// None if the programs agree wherever their loops stay within the bound, and somewhere one does not.
fn decide_within_bound(
    executor: &mut Executor<'_>,
    programs: [StmtId; 2],
    outputs: &[Var],
    search: &mut Search<'_, Agreement<'_>>,
) -> Result<Option<Equivalence>, Obstacle> {
    let Mismatch { differ, cut_off, one_cut_off } = Mismatch::of(executor, programs, outputs)?;
    let (names, tools) = (search.names, search.tools);
    let solve = |goal: Term| executor.formulas.solve(goal, executor.code, names, tools);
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
