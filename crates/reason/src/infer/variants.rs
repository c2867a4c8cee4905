//! Finding a variant for a loop.
//!
//! The outline is built with an unknown `V` as the variant. For `while i < n do i := i + 1`, its conditions for
//! termination are `i < n → 0 ≤ V(i, n)` and `i < n → V(i + 1, n) < V(i, n)`. Then `ranking` looks for such a `V`.

use super::ranking::{RankingProblem, UNKNOWN_RANK};
use crate::code::{Code, ExprId, HoareTriple, Polarity, StmtId};
use crate::outline::{Frames, Outline, Plan};
use crate::{Obstacle, Tools};

/// A variant for the loop `id`, given the invariants of the `plan`.
pub(super) fn of_loop(
    code: &mut Code,
    triple: HoareTriple,
    plan: &Plan,
    id: StmtId,
    tools: &Tools<'_>,
) -> Result<ExprId, Obstacle> {
    let variables = code.state_variables();
    let mut plan = plan.clone();
    plan.variants.insert(id, code.unknown(UNKNOWN_RANK, &variables));
    let outline = Outline::of(code, triple, &plan, tools.monitor)?;
    let frames = Frames::of(code, triple, &plan, tools.monitor)?;

    let mut requirement = code.truth();
    for obligation in &outline.obligations {
        if obligation.enclosing_loop == Some(id) && obligation.step.is_termination() {
            let given = code.with_facts(frames.at(obligation), obligation.given);
            let condition = code.implies(given, obligation.goal.assertion);
            requirement = code.and(requirement, condition);
        }
    }
    let requirement = code.skolemized(requirement, Polarity::Goal);

    let mut hints = code.evaluated_expressions(id);
    hints.extend(plan.invariants.get(&id));
    RankingProblem { requirement, variables, tools }.solve(code, &hints)
}
