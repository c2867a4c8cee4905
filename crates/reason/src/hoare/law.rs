//! Laws about triples, such as `{P[a/x]} x := a {P}`.
//!
//! A law is proved by an outline in which nothing is known of the placeholders, and refuted by one of its instances.

use whilst_imp::schema::{Sort, TripleSchema};

use super::aims::Aims;
use super::answer::{Counterexample, Validity, Verification};
use super::claim::TripleClaim;
use super::written_invariants::InvariantCandidates;
use crate::code::Code;
use crate::instances::{Instance, Instances, MOST_EFFORT, STATES_PER_INSTANCE};
use crate::outline::{Frames, Mode, Outline};
use crate::{Attempt, Obstacle, Status, Tools, conditions, infer};

/// Decides, if it can, whether every instance of a triple is valid.
pub fn verify_law(law: &TripleSchema, aims: Aims, tools: &Tools<'_>) -> Verification {
    let mode = aims.plan(&law.triple).mode;
    let mut verification = Verification::empty(mode);
    let Err(obstacle) = prove(law, aims, tools) else { return verification };
    match refute(law, mode, tools) {
        Ok((instance, run)) => {
            verification.instance = instance;
            verification.validity = Validity::Invalid(run);
        }
        Err(attempt) => verification.validity = Validity::Unknown(vec![attempt, Attempt::Outline(obstacle)]),
    }
    verification
}

fn prove(law: &TripleSchema, aims: Aims, tools: &Tools<'_>) -> Result<(), Obstacle> {
    let plan = aims.plan(&law.triple);
    let has_any_statement = law.placeholders.values().any(|(_, sort)| *sort == Sort::Statement);
    if plan.mode == Mode::Total && has_any_statement {
        return Err(Obstacle::Unsupported("the termination of a statement that may be any"));
    }

    let code = &mut Code::new(*law.triple.program.settings());
    code.add_functions_of(&law.triple).ok_or(Obstacle::TooLarge)?;
    infer::prove_all_functions_total(code, tools)?;
    let triple = code.add_triple_schema(law).ok_or(Obstacle::TooLarge)?;
    let triple = InvariantCandidates::of(code, triple).usual(code);

    let outline = Outline::of(code, triple, &plan, tools.monitor)?;
    let frames = Frames::of(code, triple, &plan, tools.monitor).unwrap_or_default();
    for condition in conditions::check(code, &outline.obligations, &frames, tools) {
        match condition.status {
            Status::Holds => {}
            // The solver's state comes with a meaning for each placeholder, which cannot be run.
            Status::Undecided(obstacle) if obstacle != Obstacle::Unconfirmed => return Err(obstacle),
            _ => return Err(Obstacle::StepNotProved),
        }
    }
    Ok(())
}

/// Runs many instances from a few states each.
fn refute(law: &TripleSchema, mode: Mode, tools: &Tools<'_>) -> Result<(Instance, Counterexample), Attempt> {
    let mut tried = 0;
    let mut effort = 0;
    for instance in Instances::new(law.placeholders.values(), law.other_names.iter()).simplest_first() {
        if effort >= MOST_EFFORT || tools.monitor.check().is_err() {
            break;
        }
        let Some(written) = law.instance(&instance) else { continue };
        let mut code = Code::new(*written.program.settings());
        let Some(triple) = code.add_triple(&written) else { continue };

        let claim = TripleClaim::new(code, triple, &written.program, mode);
        let mut search = claim.search(tools);
        if let Some(run) = search.few_states(STATES_PER_INSTANCE) {
            return Ok((instance, run));
        }
        tried += 1;
        effort += search.effort;
    }
    Err(Attempt::Instances(tried))
}
