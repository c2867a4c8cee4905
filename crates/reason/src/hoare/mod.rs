//! Whether a Hoare triple is valid, over the states that give every variable of the triple a value.
//!
//! Partial correctness: from every state in which `P` holds, no `assert` fails, and if `S` terminates then `Q` holds.
//! Total correctness: besides, every run terminates, unless an `assume` rules it out or it lacks input.
//!
//! The triple is valid if every condition of its proof outline holds. A condition that fails shows less: with the
//! invariant `true`, the last condition of `{0 ≤ x} while 0 < x do x := x - 1 {x = 0}` fails, and yet the triple is
//! valid. So a triple is called invalid only when a run breaks it.

mod aims;
mod answer;
mod bounded;
mod claim;
mod completion;
mod large_states;
mod law;
mod refute;
mod strongest;
mod written_invariants;

use whilst_core::{INPUT, Program};
use whilst_imp::Triple;

use crate::code::{Code, HoareTriple, Loop, Owner, Stmt};
use crate::outline::{Frames, Mode, Outline, Plan};
use crate::{Attempt, Means, Obstacle, ProofTree, Status, Tools, conditions, infer};
pub use aims::Aims;
pub use answer::{Breach, Counterexample, Found, Validity, Verification};
use claim::TripleClaim;
pub use completion::{Missing, complete};
pub use law::verify_law;
use refute::Refuter;
pub(crate) use written_invariants::InvariantCandidates;

/// Decides, if it can, whether a triple is valid.
pub fn verify(triple: &Triple, means: &Means<'_>) -> Verification {
    let aims = Aims { is_total: false, infers: true, has_frames: true };
    means.with_tools(|tools| verify_with(triple, aims, tools))
}

/// [`verify`] with any aims and any solver.
#[doc(hidden)]
pub fn verify_with(written: &Triple, aims: Aims, tools: &Tools<'_>) -> Verification {
    decide(written, aims, Presentation::Outline, tools)
}

/// [`verify_with`], which also gives the proof as a tree.
#[doc(hidden)]
pub fn verify_with_tree(written: &Triple, aims: Aims, tools: &Tools<'_>) -> Verification {
    decide(written, aims, Presentation::Tree, tools)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Presentation {
    Outline,
    Tree,
}

fn decide(written: &Triple, aims: Aims, presentation: Presentation, tools: &Tools<'_>) -> Verification {
    let mut plan = aims.plan(written);
    let mut verification = Verification::empty(plan.mode);
    let code = &mut Code::new(*written.program.settings());
    let Some(triple) = code.add_triple(written) else {
        verification.validity = Validity::Unknown(vec![Attempt::Outline(Obstacle::TooLarge)]);
        return verification;
    };
    let functions_are_total = infer::prove_all_functions_total(code, tools);
    let triple = with_written_invariants(code, triple, aims, &plan, tools);

    let claim = TripleClaim::new(code.clone(), triple, &written.program, plan.mode);
    let mut refuter = Refuter::new(&claim, tools);
    let mut counterexample = None;
    let mut proof_attempts = Vec::new();

    let can_outline =
        functions_are_total.clone().and_then(|()| Outline::of(code, triple, &plan, tools.monitor));
    if aims.infers && can_outline.is_ok() && lacks_annotations(code, triple, plan.mode) {
        // Most false triples are refuted far sooner than the search for invariants would give up.
        counterexample = refuter.small_states();
        if counterexample.is_none()
            && let Err(attempt) = infer::complete(code, triple, &mut plan, tools)
        {
            proof_attempts.push(attempt);
        }
    }
    match can_outline.and_then(|_| verification.add_outline(code, triple, &plan, tools)) {
        Ok(()) if verification.all_conditions_hold() => {
            if presentation == Presentation::Tree {
                verification.tree = Some(ProofTree::of(code, triple, &plan, tools));
            }
            return verification;
        }
        Ok(()) => {}
        Err(obstacle) => proof_attempts.push(Attempt::Outline(obstacle)),
    }

    // Where there is an outline, or where steps are written, it is those that have to be right.
    let is_decorated = code.statements().any(|stmt| matches!(stmt, Stmt::Decoration(..)));
    let unrolling_may_prove = verification.outline.is_empty() && !is_decorated && functions_are_total.is_ok();
    verification.validity = counterexample
        .or_else(|| refuter.small_states())
        .or_else(|| refuter.large_states(&verification.conditions))
        .or_else(|| refuter.divergence())
        .map(Validity::Invalid)
        .or_else(|| refuter.unrolling(code, unrolling_may_prove))
        .unwrap_or_else(|| Validity::Unknown([refuter.attempts, proof_attempts].concat()));
    verification
}

/// Looks for a run that breaks a triple whose `program` is run by a course's own rules. It never finds one valid.
///
/// Only the assertions are taken from the `written` triple.
#[doc(hidden)]
pub fn refute_with(written: &Triple, program: &dyn Program, aims: Aims, tools: &Tools<'_>) -> Verification {
    let mode = aims.plan(written).mode;
    let mut verification = Verification::empty(mode);
    let mut code = Code::new(*written.program.settings());
    let Some(triple) = code.add_triple(written) else {
        verification.validity = Validity::Unknown(vec![Attempt::Outline(Obstacle::TooLarge)]);
        return verification;
    };
    for name in program.free_variables() {
        code.variable(&name, Owner::Store);
    }

    let mut claim = TripleClaim::new(code, triple, program, mode);
    if program.reads() {
        claim.names.insert(INPUT.to_owned());
    }
    let mut refuter = Refuter::new(&claim, tools);
    verification.validity = match refuter.small_states().or_else(|| refuter.large_states(&[])) {
        Some(run) => Validity::Invalid(run),
        None => Validity::Unknown([refuter.attempts, vec![Attempt::OwnRules]].concat()),
    };
    verification
}

/// Whether some loop has no invariant, or needs a variant and has none.
fn lacks_annotations(code: &Code, triple: HoareTriple, mode: Mode) -> bool {
    code.loops(triple.program).into_iter().any(|(_, Loop { annotation, .. })| {
        annotation.invariant.is_none() || (mode == Mode::Total && annotation.variant.is_none())
    })
}

/// The triple in which loops have taken their invariants from the assertions around them.
fn with_written_invariants(
    code: &mut Code,
    triple: HoareTriple,
    aims: Aims,
    plan: &Plan,
    tools: &Tools<'_>,
) -> HoareTriple {
    let candidates = InvariantCandidates::of(code, triple);
    if !candidates.has_alternatives() {
        return candidates.usual(code);
    }
    let (best, failures) =
        candidates.best(code, &|code, triple| count_failures(code, triple, plan, tools), tools);
    // An assertion before a loop may only say how things stand there, and then the invariant is still to be found.
    if failures > 0 && aims.infers { candidates.usual(code) } else { best }
}

/// How many conditions do not hold. Those of termination are left out, since a variant may be yet to be found.
fn count_failures(code: &mut Code, triple: HoareTriple, plan: &Plan, tools: &Tools<'_>) -> usize {
    let Ok(mut outline) = Outline::of(code, triple, plan, tools.monitor) else { return usize::MAX };
    outline.obligations.retain(|obligation| !obligation.step.is_termination());
    let frames = Frames::of(code, triple, plan, tools.monitor).unwrap_or_default();
    let conditions = conditions::check(code, &outline.obligations, &frames, tools);
    conditions.iter().filter(|condition| condition.status != Status::Holds).count()
}
