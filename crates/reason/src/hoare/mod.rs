//! Hoare triples, over the states that give every variable of the triple a value.
//!
//! Partial correctness: from every state in which `P` holds, no `assert` fails, and if `S` terminates then `Q` holds.
//! Total correctness: besides, every run terminates, unless an `assume` rules it out or it lacks input.

mod aims;
mod answer;
mod homework;
mod idle;
mod invariants;
mod refute;
mod suspects;
mod task;

use whilst_imp::Triple;

use crate::code::{Code, ExprId, Loop, Stmt};
use crate::lower::Claimed;
use crate::outline::{Frames, Mode, Outline, Plan};
use crate::{Attempt, Means, Obstacle, Status, Text, Tools, conditions, infer};
pub use aims::Aims;
pub use answer::{Breach, Counterexample, Found, Validity, Verification};
pub use homework::{Checked, Part, check_proof};
use invariants::Undecided;
use refute::{Correctness, Refuter};
pub use task::Change;

/// Decides, if it can, whether a triple is valid.
pub fn verify(triple: &Triple, means: &Means<'_>) -> Verification {
    means.lend(|tools| verify_with(triple, Aims { is_total: false, infers: true, has_frames: true }, tools))
}

#[doc(hidden)]
pub fn verify_with(triple: &Triple, aims: Aims, tools: &Tools<'_>) -> Verification {
    let (code, mut plan) = (&mut Code::new(*triple.program.settings()), aims.plan(triple));
    let (outline, conditions, unannotated, found) = Default::default();
    let is_total = plan.mode == Mode::Total;
    let mut result =
        Verification { validity: Validity::Valid, outline, conditions, unannotated, found, is_total };
    let Some(claimed) = code.add_triple(triple) else {
        return Verification {
            validity: Validity::Unknown(vec![Attempt::Outline(Obstacle::TooLarge)]),
            ..result
        };
    };
    let functions = infer::show_total(code, tools);
    let claimed = with_written_invariants(code, claimed, aims, &plan, tools);
    let claim = Correctness { code: code.clone(), claimed, is_total };
    let (programs, names) = ([&triple.program as _], claim.names());
    let mut refuter = Refuter::new(&claim, &names, &programs, tools);

    let lacks =
        |own: Loop| own.annotation.invariant.is_none() || (is_total && own.annotation.variant.is_none());
    let can_outline = functions.clone().and_then(|()| Outline::of(code, claimed, &plan, tools.monitor));
    let (mut attempts, mut refutation) = (Vec::new(), None);
    if aims.infers
        && can_outline.is_ok()
        && code.loops(claimed.program).into_iter().any(|(_, own)| lacks(own))
    {
        // Most false triples are refuted far sooner than the search for invariants would give up.
        refutation = refuter.small_states();
        if refutation.is_none() {
            attempts.extend(infer::complete(code, claimed, &mut plan, tools).err());
        }
    }
    match can_outline.and_then(|_| result.prove(code, claimed, &plan, tools)) {
        Ok(true) => return result,
        Ok(false) => {}
        Err(obstacle) => attempts.push(Attempt::Outline(obstacle)),
    }

    // A condition that fails may be the fault of an invariant alone, so only a run refutes the triple.
    // With an outline or with written steps, it is those that have to be right.
    let is_decorated = code.statements().any(|stmt| matches!(stmt, Stmt::Decoration(..)));
    let may_prove = result.outline.is_empty() && !is_decorated && functions.is_ok();
    result.validity = refutation
        .or_else(|| refuter.small_states())
        .or_else(|| refuter.suspect_states(&result.conditions))
        .map(Validity::Invalid)
        .or_else(|| refuter.with_solver(code, may_prove))
        .unwrap_or_else(|| Validity::Unknown([refuter.attempts, attempts].concat()));
    result
}

/// The triple in which loops have taken their invariants from the assertions around them.
fn with_written_invariants(
    code: &mut Code,
    claimed: Claimed,
    aims: Aims,
    plan: &Plan,
    tools: &Tools<'_>,
) -> Claimed {
    let undecided = Undecided::new(code, claimed);
    if !undecided.has_alternatives() {
        return undecided.usual(code);
    }
    let failures = |code: &mut Code, claimed: Claimed| {
        let Ok(mut outline) = Outline::of(code, claimed, plan, tools.monitor) else { return usize::MAX };
        // A variant may be yet to be found.
        outline.obligations.retain(|obligation| !obligation.step.is_termination());
        let frames = Frames::of(code, claimed, plan, tools.monitor).unwrap_or_default();
        let conditions = conditions::check(code, &outline.obligations, &frames, tools);
        conditions.iter().filter(|condition| condition.status != Status::Holds).count()
    };
    let (best, count) = undecided.best(code, &failures, tools);
    // An assertion before a loop may only say how things stand there, and then the invariant is still to be found.
    if count > 0 && aims.infers { undecided.usual(code) } else { best }
}

impl Verification {
    /// Builds the outline, and tells whether it is a proof.
    fn prove(
        &mut self,
        code: &mut Code,
        claimed: Claimed,
        plan: &Plan,
        tools: &Tools<'_>,
    ) -> Result<bool, Obstacle> {
        let outline = Outline::of(code, claimed, plan, tools.monitor)?;
        let frames = Frames::of(code, claimed, plan, tools.monitor).unwrap_or_default();
        self.conditions = conditions::check(code, &outline.obligations, &frames, tools);
        (self.outline, self.unannotated) = (outline.lines, outline.unannotated);
        let text = |e: &ExprId| Text::default().expr(code, *e);
        for (id, own) in code.loops(claimed.program) {
            let (invariant, variant) = (plan.invariants.get(&id).map(text), plan.variants.get(&id).map(text));
            if invariant.is_some() || variant.is_some() {
                self.found.push(Found { place: own.annotation.place, invariant, variant });
            }
        }
        Ok(self.conditions.iter().all(|condition| condition.status == Status::Holds))
    }
}
