//! From the checked steps of a proof to its marks.
//!
//! A proof has parts, such as the start, a loop's body and its exit, and each part is one case. One more case is
//! for the proof as a whole.

use whilst_core::Bindings;
use whilst_reason::{Checked, Condition, Status};
use whilst_render::{Source, View, outcome};

use crate::assignment::proof::{ProofHomework, WHOLE, case_name};
use crate::homework::marked::Marked;
use crate::homework::view::language_view;
use crate::running::log::clipped;
use crate::{Assignment, CaseResult, Cause, Verdict, scoring};

pub(super) fn marks(
    homework: &ProofHomework,
    assignment: &Assignment,
    steps: &[Checked],
    source: Source<'_>,
) -> Marked {
    let proof = Proof { homework, assignment, source, view: language_view(source, &assignment.language) };
    for step in steps {
        if let Status::Undecided(obstacle) = &step.condition.status {
            let name = source.name;
            let claim = proof.claim(step);
            let why = format!("`{name}` must be marked by hand: {obstacle} when asked whether {claim}");
            return Err(why.into());
        }
    }

    if let Some(step) = steps.iter().find(|step| step.condition.fails_only_outside_domain) {
        let name = source.name;
        let claim = proof.claim(step);
        let place = Condition::OUTSIDE_DOMAIN;
        return Err(format!("`{name}` must be marked by hand: that {claim} fails {place}").into());
    }

    let mut cases = scoring::all_cases(assignment, Verdict::Pass);
    let mut causes: Vec<Cause> = Vec::new();
    for &part in &homework.parts {
        let Some(case) = cases.iter_mut().find(|case| case.name == case_name(part)) else { continue };
        let its_steps: Vec<&Checked> = steps.iter().filter(|step| step.part == part).collect();
        causes.extend(proof.mark_part(case, &its_steps));
    }

    // Any flaw also fails the case for the whole proof, which is listed under the first cause.
    if let Some(first) = causes.first_mut()
        && let Some(whole) = cases.iter_mut().find(|case| case.name == WHOLE)
    {
        whole.verdict = Verdict::Wrong;
        first.cases.push(whole.name.clone());
        first.scored |= whole.scored;
    }
    Ok(scoring::score(assignment, cases, causes, Vec::new()))
}

/// Why a step earns nothing.
struct Flaw {
    /// The words before the step's claim.
    title: &'static str,
    explanation: String,
    /// A state in which the step's condition does not hold.
    counterexample: Option<String>,
}

struct Proof<'a> {
    homework: &'a ProofHomework,
    assignment: &'a Assignment,
    source: Source<'a>,
    view: View<'a>,
}

impl Proof<'_> {
    /// Gives a cause for each flaw among the `steps` of one part. The first flaw becomes the result of its `case`.
    fn mark_part(&self, case: &mut CaseResult, steps: &[&Checked]) -> Vec<Cause> {
        let mut flawed: Vec<(&Checked, Flaw)> = Vec::new();
        let mut all_statements = 0;
        let mut right_statements = 0;
        for &step in steps {
            all_statements += step.statements;
            match self.flaw(step) {
                Some(flaw) => flawed.push((step, flaw)),
                None => right_statements += step.statements,
            }
        }

        let mut causes: Vec<Cause> = Vec::new();
        for (step, flaw) in flawed {
            let mut failure = CaseResult {
                verdict: Verdict::Wrong,
                credit: partial_credit(right_statements, all_statements),
                program: Some(clipped(&step.condition.formula.to_string())),
                input: None,
                expected: None,
                actual: None,
                ..case.clone()
            };
            if let Some(state) = &flaw.counterexample {
                failure.input = Some(state.clone());
                failure.expected = Some("true".to_owned());
                failure.actual = Some("false".to_owned());
            }
            causes.push(self.cause(step, flaw, &failure));
            if case.passed() {
                *case = failure;
            }
        }
        causes
    }

    fn cause(&self, step: &Checked, flaw: Flaw, failure: &CaseResult) -> Cause {
        let mut cause = Cause {
            title: format!("{} {}", flaw.title, self.claim(step)),
            scored: failure.scored,
            cases: vec![failure.name.clone()],
            ..Cause::default()
        };
        // Any detail may give away any case, so hiding one case hides them all.
        if self.assignment.hidden.is_empty() {
            cause.explanation = flaw.explanation;
            cause.example = Some(failure.clone());
        }
        cause
    }

    /// What a step must show, in words.
    fn claim(&self, step: &Checked) -> String {
        step.condition.claim(&|place| self.source.position(place))
    }

    fn flaw(&self, step: &Checked) -> Option<Flaw> {
        match &step.condition.status {
            Status::Fails(state) => Some(self.refuted_in(state, "is false")),
            Status::Undefined(state) => Some(self.refuted_in(state, "divides by zero")),
            _ if step.is_vacuous => Some(Flaw {
                title: "Nothing is gained by showing that",
                explanation: "This step would be right whatever the program computed: it starts from what is never \
                              true, leads to what always is, or rests on an invariant that does not say what the \
                              loop does. That earns points only in a proof that is right."
                    .to_owned(),
                counterexample: None,
            }),
            _ if self.homework.is_decorated && step.statements > 1 => Some(Flaw {
                title: "Assertions are left out where",
                explanation: "The assignment asks for an assertion between each two statements.".to_owned(),
                counterexample: None,
            }),
            _ => None,
        }
    }

    fn refuted_in(&self, state: &Bindings, how: &str) -> Flaw {
        let state = clipped(&outcome::result(None, state, &self.view));
        Flaw {
            title: "It is not so that",
            explanation: format!(
                "In the state {state}, what is known there is true, and what is needed {how}."
            ),
            counterexample: Some(state),
        }
    }
}

/// The share of its case that a part with a flaw still earns, if any.
///
/// If the right steps cover two of its three statements, that is two quarters. Each statement is worth one share,
/// and one more share is for having no flaw.
fn partial_credit(right_statements: usize, all_statements: usize) -> Option<f64> {
    if right_statements == 0 {
        return None;
    }
    Some(right_statements as f64 / (all_statements + 1) as f64)
}

#[cfg(test)]
mod tests {
    use super::partial_credit;

    #[test]
    fn a_flawed_part_earns_by_its_right_statements_and_never_everything() {
        assert_eq!(partial_credit(0, 3), None);
        assert_eq!(partial_credit(2, 3), Some(0.5));
        assert_eq!(partial_credit(3, 3), Some(0.75));
    }
}
