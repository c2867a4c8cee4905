//! Filling in the `?` of `{?} S {Q}` or `{P} S {?}`.
//!
//! Without loops the answer is the weakest precondition or the strongest postcondition. A loop is known only by its
//! invariant, so the conditions of the outline must hold for an answer to be given.

use whilst_imp::Triple;

use super::aims::Aims;
use super::answer::{Validity, Verification};
use super::strongest::strongest_postcondition;
use super::written_invariants::InvariantCandidates;
use crate::code::{Code, ExprId, Stmt};
use crate::outline::Outline;
use crate::simplify::simplified;
use crate::{Attempt, Obstacle, Text, Tools, infer};

/// The end of a triple that is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Missing {
    Precondition,
    Postcondition,
}

/// Finds the assertion for one end of a triple, which was `written` with `true` there.
pub fn complete(written: &Triple, missing: Missing, aims: Aims, tools: &Tools<'_>) -> Verification {
    let mut verification = Verification::empty(aims.plan(written).mode);
    let code = &mut Code::new(*written.program.settings());
    let found = assertion(code, written, missing, aims, &mut verification, tools);
    match found.and_then(|assertion| Text::whole(code, assertion)) {
        Ok(text) => verification.completion = Some(text),
        Err(obstacle) => verification.validity = Validity::Unknown(vec![Attempt::Outline(obstacle)]),
    }
    verification
}

/// The outline that justifies it is added to the `verification`.
fn assertion(
    code: &mut Code,
    written: &Triple,
    missing: Missing,
    aims: Aims,
    verification: &mut Verification,
    tools: &Tools<'_>,
) -> Result<ExprId, Obstacle> {
    let plan = aims.plan(written);
    let triple = code.add_triple(written).ok_or(Obstacle::TooLarge)?;
    infer::prove_all_functions_total(code, tools)?;
    let mut triple = InvariantCandidates::of(code, triple).usual(code);
    if missing == Missing::Precondition {
        // A written assertion may ask for more than is needed.
        triple.program = code.rewritten(triple.program, &|_, _, stmt| {
            if matches!(stmt, Stmt::Decoration(..)) { Stmt::Skip } else { stmt }
        });
    }

    let outline = Outline::of(code, triple, &plan, tools.monitor)?;
    if !outline.unannotated.is_empty() {
        return Err(Obstacle::NoInvariant);
    }
    let assertion = match missing {
        Missing::Precondition => {
            triple.pre = outline.obligations.first().ok_or(Obstacle::TooLarge)?.goal.assertion;
            triple.pre
        }
        Missing::Postcondition => strongest_postcondition(code, triple, &plan, tools.monitor)?,
    };
    verification.add_outline(code, triple, &plan, tools)?;
    if !verification.all_conditions_hold() {
        return Err(Obstacle::StepNotProved);
    }
    Ok(simplified(code, assertion, tools))
}
