//! Checking a student's proof of a given triple. Nothing is inferred.
//!
//! First `task` makes sure that the proof is of the triple that was set. Then each of its steps is checked, so that the
//! grader can give credit for those that are right. In a wrong proof a step can be right for no good reason, as every
//! loop keeps the invariant `true`. So such `vacuous` steps are pointed out.

mod part;
mod task;
mod trivial_invariants;
mod vacuous;

use whilst_imp::Triple;

use crate::code::{Code, ExprId, HoareTriple};
use crate::conditions::{check, follows};
use crate::hoare::{Aims, InvariantCandidates};
use crate::outline::{Frames, Mode, Obligation, Outline, Plan};
use crate::{Condition, Obstacle, Status, Step, Tools};
pub use part::ProofPart;
pub use task::Change;
use vacuous::VacuousSteps;

/// A step of a proof.
#[derive(Clone, Debug)]
pub struct Checked {
    /// What it belongs to.
    pub part: ProofPart,
    /// Whether it is right.
    pub condition: Condition,
    /// How many statements without parts it passes.
    pub statements: usize,
    /// Whether it is right, but shows nothing: it starts from what is never true, leads to what always is,
    /// or is about an invariant that takes no work. That is looked at only in a proof with a wrong step.
    pub is_vacuous: bool,
}

/// Checks the invariants, variants and assertions in what was `handed` in, as a proof of the triple that was `set`.
pub fn check_proof(
    set: &Triple,
    handed: &Triple,
    aims: Aims,
    tools: &Tools<'_>,
) -> Result<Vec<Checked>, Change> {
    let plan = aims.plan(set);
    let code = &mut Code::new(*set.program.settings());
    let set = code.add_triple(set).ok_or(Obstacle::TooLarge)?;
    let handed = code.add_triple(handed).ok_or(Obstacle::TooLarge)?;
    task::check_same_triple(code, set, handed, tools)?;

    let question = InvariantCandidates::of(code, set).usual(code);
    let given_steps = Outline::of(code, question, &plan, tools.monitor)?.obligations;
    let checker = Checker { plan, given_steps, tools };

    // The student's program, with its assertions, goes between the precondition and the postcondition that were set.
    let candidates = InvariantCandidates::of(code, HoareTriple { program: handed.program, ..set });
    let proof = if candidates.has_alternatives() {
        let (best, _) = candidates.best(code, &|code, triple| checker.count_flaws(code, triple), tools);
        best
    } else {
        candidates.usual(code)
    };

    let outline = Outline::of(code, proof, &checker.plan, tools.monitor)?;
    task::check_progress(code, proof, &outline.obligations, tools)?;
    Ok(checker.steps(code, proof)?)
}

struct Checker<'a> {
    plan: Plan,
    /// The steps that the question has as it stands, before the student adds anything.
    given_steps: Vec<Obligation>,
    tools: &'a Tools<'a>,
}

impl Checker<'_> {
    /// How many steps earn nothing.
    fn count_flaws(&self, code: &mut Code, triple: HoareTriple) -> usize {
        let Ok(steps) = self.steps(code, triple) else { return usize::MAX };
        steps.iter().filter(|step| step.is_vacuous || step.condition.status != Status::Holds).count()
    }

    fn steps(&self, code: &mut Code, triple: HoareTriple) -> Result<Vec<Checked>, Obstacle> {
        let outline = Outline::of(code, triple, &self.plan, self.tools.monitor)?;
        let frames = Frames::of(code, triple, &self.plan, self.tools.monitor)?;
        let conditions = check(code, &outline.obligations, &frames, self.tools);

        // A proof that is right all through earns everything, however it goes about it.
        let is_wrong = conditions
            .iter()
            .any(|condition| matches!(condition.status, Status::Fails(_) | Status::Undefined(_)));
        let vacuous =
            if is_wrong { Some(VacuousSteps::of(code, triple, &self.plan, self.tools)?) } else { None };

        let mut steps = Vec::new();
        for (obligation, condition) in outline.obligations.iter().zip(conditions) {
            let mut is_vacuous = false;
            if let Some(vacuous) = &vacuous
                && condition.status == Status::Holds
            {
                let frame = if condition.frame.is_some() { frames.at(obligation) } else { &[] };
                is_vacuous = self.is_given(obligation)
                    || vacuous.contains(code, obligation)
                    || self.is_trivial(code, obligation, frame, triple);
            }
            let part = ProofPart::of(obligation, code, triple);
            steps.push(Checked { part, condition, statements: obligation.goal.statements, is_vacuous });
        }
        Ok(steps)
    }

    fn is_given(&self, step: &Obligation) -> bool {
        self.given_steps.iter().any(|other| {
            other.given == step.given
                && other.goal.assertion == step.goal.assertion
                && other.goal.statements == step.goal.statements
        })
    }

    /// Whether a step starts from what is never true, or leads to what always is.
    fn is_trivial(&self, code: &mut Code, step: &Obligation, frame: &[ExprId], triple: HoareTriple) -> bool {
        let given = code.with_facts(frame, step.given);
        let truth = code.truth();
        let falsity = code.falsity();
        if follows(code, given, falsity, self.tools) {
            return true;
        }
        !self.may_lead_to_truth(step, triple) && follows(code, truth, step.goal.written, self.tools)
    }

    /// Whether a step can be worth something even if what it leads to is always true.
    fn may_lead_to_truth(&self, step: &Obligation, triple: HoareTriple) -> bool {
        // For total correctness, `true` is a postcondition worth reaching.
        let reaches_total_postcondition = self.plan.mode == Mode::Total && step.goal.written == triple.post;
        // A decorated program often starts with something like `0 = 0`, on the way to something real.
        let is_on_the_way = step.goal.target.is_some() && step.goal.statements == 0;
        let is_about_test_or_variant = !matches!(step.step, Step::First | Step::From(_));
        reaches_total_postcondition || is_on_the_way || is_about_test_or_variant
    }
}
