//! The steps of a wrong proof that are right, but show nothing. The manual and the reports call them *idle*.
//!
//! With the invariant `true`, two of a loop's three conditions hold: the precondition gives it, and the body keeps it.
//! With the postcondition as the invariant, the exit holds. Neither takes a thought about the loop, so those steps
//! should earn nothing. `trivial_invariants` tells which invariants are like this.

use std::collections::BTreeSet;

use whilst_core::Span;

use super::trivial_invariants::{InvariantQuestions, Outcome};
use crate::code::{Code, ExprId, HoareTriple, Stmt};
use crate::conditions::check;
use crate::outline::{Frames, Obligation, Outline, Plan};
use crate::{Obstacle, Purpose, Status, Step, Tools};

/// What makes a step of one proof vacuous.
#[derive(Default)]
pub(super) struct VacuousSteps {
    /// The places of the loops whose invariants are trivial.
    trivial_loops: BTreeSet<Span>,
    /// The conjuncts of those invariants.
    trivial_conjuncts: BTreeSet<ExprId>,
    /// The other invariants.
    real_invariants: BTreeSet<ExprId>,
    /// The loops that beg the question: the body does not keep the invariant, which simply states what is needed later.
    question_begging_loops: BTreeSet<Span>,
}

impl VacuousSteps {
    pub(super) fn of(
        code: &mut Code,
        triple: HoareTriple,
        plan: &Plan,
        tools: &Tools<'_>,
    ) -> Result<VacuousSteps, Obstacle> {
        let mut vacuous = VacuousSteps::default();
        if !code.has_loop(triple.program) {
            return Ok(vacuous);
        }

        // The proof is checked again with its invariants alone, since a slip in another assertion says nothing of them.
        let triple = without_decorations(code, triple);
        let mut obligations = Outline::of(code, triple, plan, tools.monitor)?.obligations;
        obligations.retain(|obligation| !obligation.step.is_termination());
        let frames = Frames::of(code, triple, plan, tools.monitor)?;
        let mut failed = Vec::new();
        for (&obligation, condition) in obligations.iter().zip(check(code, &obligations, &frames, tools)) {
            if condition.status != Status::Holds {
                failed.push(obligation);
            }
        }

        for (id, the_loop) in code.loops(triple.program) {
            let place = the_loop.annotation.place;
            let exit = obligations.iter().find(|obligation| obligation.purpose == Purpose::Exit(place));
            let needed_after = exit.map(|exit| exit.goal.assertion);

            let mut questions = InvariantQuestions::new(code, id, the_loop, frames.of_loop(id), tools);
            let invariant = questions.invariant;
            let outcome = questions.outcome(&failed);
            let is_trivial = questions.is_trivial(outcome, triple, needed_after.unwrap_or(triple.post))?;
            if outcome == Outcome::NotInductive
                && needed_after.is_some_and(|needed| questions.implies(invariant, needed))
            {
                vacuous.question_begging_loops.insert(place);
            }

            if is_trivial {
                vacuous.trivial_loops.insert(place);
                vacuous.trivial_conjuncts.extend(code.conjuncts(invariant));
            } else {
                vacuous.real_invariants.insert(invariant);
            }
        }
        Ok(vacuous)
    }

    pub(super) fn contains(&self, code: &Code, step: &Obligation) -> bool {
        if step.step.is_termination() {
            return false;
        }
        if self.starts_from_trivial_invariant(step) {
            return true;
        }
        if self.real_invariants.contains(&step.goal.written) {
            return false;
        }
        self.leads_to_trivial_invariant(code, step) || only_carries_assertion(code, step)
    }

    fn starts_from_trivial_invariant(&self, step: &Obligation) -> bool {
        match step.purpose {
            Purpose::Start => false,
            Purpose::Preservation(place) => self.trivial_loops.contains(&place),
            // A later step after the loop starts from an assertion of its own.
            Purpose::Exit(_) if step.step != Step::First => false,
            Purpose::Exit(place) => {
                self.trivial_loops.contains(&place) || self.question_begging_loops.contains(&place)
            }
        }
    }

    fn leads_to_trivial_invariant(&self, code: &Code, step: &Obligation) -> bool {
        let conjuncts = code.conjuncts(step.goal.written);
        !conjuncts.is_empty() && conjuncts.iter().all(|conjunct| self.trivial_conjuncts.contains(conjunct))
    }
}

/// Whether a step only carries an assertion past statements that leave it alone, as `{0 < y} x := 1 {0 < y}` does.
fn only_carries_assertion(code: &Code, step: &Obligation) -> bool {
    let known = code.conjuncts(step.given);
    step.goal.statements > 0
        && step.goal.assertion == step.goal.written
        && code.conjuncts(step.goal.written).iter().all(|conjunct| known.contains(conjunct))
}

fn without_decorations(code: &mut Code, triple: HoareTriple) -> HoareTriple {
    let program = code.rewritten(triple.program, &|_, _, stmt| match stmt {
        Stmt::Decoration(..) => Stmt::Skip,
        _ => stmt,
    });
    HoareTriple { program, ..triple }
}
