//! Equivalence by symbolic execution, with loops unrolled further and further.
//!
//! For each bound, the solver is first asked for a state from which the programs differ within it. If there is none,
//! and none from which a loop passes the bound, they are equivalent. So `if 0 < x ∧ x < 4 then while 0 < x do x := x - 1`
//! is settled at the bound 4, and the same loop without the `if` never is.

use std::collections::BTreeSet;

use super::answer::{Equivalence, Proof};
use super::claim::EquivalenceClaim;
use super::mismatch::{Comparison, Mismatch};
use crate::code::{Code, StmtId};
use crate::replay::RunLength;
use crate::search::Search;
use crate::smt::{Model, Term};
use crate::symbolic;
use crate::{Attempt, Obstacle, Tools};

/// Without a `search` to try the solver's states, it can only prove.
pub(super) fn decide(
    code: &mut Code,
    programs: [StmtId; 2],
    comparison: &Comparison,
    mut search: Option<&mut Search<'_, EquivalenceClaim<'_>>>,
    tools: &Tools<'_>,
) -> Result<Equivalence, Attempt> {
    let names = match &search {
        Some(search) => search.names.clone(),
        None => BTreeSet::new(),
    };
    // What to report if the solver finds a difference that no run shows.
    let unconfirmed = if search.is_none() {
        Obstacle::SolverGaveUp
    } else if code.opaque.is_empty() {
        Obstacle::Unconfirmed
    } else {
        Obstacle::OPAQUE
    };
    let mut confirm = |model: Model, length: RunLength| {
        let difference = search.as_mut()?.try_model(model, length)?;
        Some(Equivalence::Different(difference))
    };

    symbolic::with_growing_bounds(code, tools.monitor, |executor| {
        let Mismatch { differ, cut_off, one_cut_off } = Mismatch::of(executor, programs, comparison)?;
        let mut solve = |goal: Term| executor.formulas.solve(goal, executor.code, &names, tools);

        if let Some(model) = solve(differ)? {
            let answer = confirm(model, RunLength::Long).ok_or_else(|| unconfirmed.clone())?;
            return Ok(Some(answer));
        }
        if solve(cut_off)?.is_none() {
            let needed_no_solver = differ == Term::FALSE && cut_off == Term::FALSE;
            let proof = if needed_no_solver { Proof::SameFormulas } else { Proof::Smt };
            return Ok(Some(Equivalence::Equivalent(proof)));
        }
        // Where just one of them is still running, it may never end.
        match solve(one_cut_off)? {
            Some(model) => Ok(confirm(model, RunLength::Short)),
            None => Ok(None),
        }
    })
}
