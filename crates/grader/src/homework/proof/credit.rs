//! From the checked steps of a proof to its marks.

use whilst_core::Bindings;
use whilst_reason::{Checked, Status};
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
    let claim_of = |step: &Checked| step.condition.claim(&|place| source.position(place));
    for step in steps {
        if let Status::Undecided(obstacle) = &step.condition.status {
            let (name, claim) = (source.name, claim_of(step));
            return Err(
                format!("`{name}` must be marked by hand: {obstacle} when asked whether {claim}").into()
            );
        }
    }

    let view = language_view(source, &assignment.language);
    let is_shown = assignment.hidden.is_empty();
    let mut cases = scoring::all_cases(assignment, Verdict::Pass);
    let mut causes: Vec<Cause> = Vec::new();
    for &part in &homework.parts {
        let own: Vec<(&Checked, Option<Flaw>)> = steps
            .iter()
            .filter(|step| step.part == part)
            .map(|step| (step, flaw(step, homework, &view)))
            .collect();
        let Some(case) = cases.iter_mut().find(|case| case.name == case_name(part)) else { continue };
        for (step, flaw) in &own {
            let Some(Flaw { title, explanation, state }) = flaw else { continue };
            let example = CaseResult {
                verdict: Verdict::Wrong,
                credit: Some(credit(&own)).filter(|&share| share > 0.0),
                program: Some(clipped(&step.condition.formula.to_string())),
                input: state.clone(),
                expected: state.as_ref().map(|_| "true".to_owned()),
                actual: state.as_ref().map(|_| "false".to_owned()),
                ..case.clone()
            };
            causes.push(Cause {
                title: format!("{title} {}", claim_of(step)),
                explanation: if is_shown { explanation.clone() } else { String::new() },
                scored: case.scored,
                cases: vec![case.name.clone()],
                example: is_shown.then(|| example.clone()),
                ..Cause::default()
            });
            if case.passed() {
                *case = example;
            }
        }
    }
    if let (Some(first), Some(whole)) = (causes.first_mut(), cases.iter_mut().find(|case| case.name == WHOLE))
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
    state: Option<String>,
}

fn flaw(step: &Checked, homework: &ProofHomework, view: &View<'_>) -> Option<Flaw> {
    let breaks = |state: &Bindings, how: &str| {
        let state = clipped(&outcome::result(None, state, view));
        let explanation =
            format!("In the state {state}, what is known there is true, and what is needed {how}.");
        Flaw { title: "It is not so that", explanation, state: Some(state) }
    };
    let plain = |title: &'static str, explanation: &str| Flaw {
        title,
        explanation: explanation.to_owned(),
        state: None,
    };
    match &step.condition.status {
        Status::Fails(state) => Some(breaks(state, "is false")),
        Status::Undefined(state) => Some(breaks(state, "divides by zero")),
        _ if step.is_empty => Some(plain(
            "Nothing is gained by showing that",
            "This step would be right whatever the program computed: it starts from what is never true, leads to what \
             always is, or rests on an invariant that does not say what the loop does. That earns points only in a \
             proof that is right.",
        )),
        _ if homework.is_decorated && step.statements > 1 => Some(plain(
            "Assertions are left out where",
            "The assignment asks for an assertion between each two statements.",
        )),
        _ => None,
    }
}

/// A part with a flaw earns a share for each statement in its other steps. One share is for having no flaw.
fn credit(steps: &[(&Checked, Option<Flaw>)]) -> f64 {
    let all: usize = steps.iter().map(|(step, _)| step.statements).sum();
    let right: usize = steps.iter().filter(|(_, flaw)| flaw.is_none()).map(|(step, _)| step.statements).sum();
    right as f64 / (all + 1) as f64
}
