//! Checking the verification conditions of a proof outline.
//!
//! Each is an implication. Most are easy, so all go to the solver in one quick batch. Only one that is left over gets
//! the solver's full time, and a search for a state that shows it false.
//!
//! A condition in or after a loop is tried without the loop's frame first. So a frame is shown only where the proof
//! needs it, and then only as much of it as is needed.

mod condition;
mod implication;
mod witnesses;

use whilst_core::BinaryOp;

use crate::code::{Code, Expr, ExprId, Polarity};
use crate::outline::{Frames, Obligation};
use crate::smt::{Implications, minimal_subset, prove_quickly};
use crate::{Text, Tools};
pub use condition::{Condition, Status};
pub(crate) use implication::{countermodel, follows};

/// What the quick batch has shown about one condition.
#[derive(Clone, Copy)]
enum QuickResult {
    Proved,
    ProvedWithFrame,
    NotProved,
}

/// The condition that each of the `obligations` is, with whether it holds.
pub(crate) fn check(
    code: &mut Code,
    obligations: &[Obligation],
    frames: &Frames,
    tools: &Tools<'_>,
) -> Vec<Condition> {
    let quick_results = check_quickly(code, obligations, frames, tools);
    let mut conditions = Vec::new();
    for (obligation, quick_result) in obligations.iter().zip(quick_results) {
        let (status, frame) = status_and_frame(code, obligation, frames.at(obligation), quick_result, tools);
        let implication = code.add_expr(Expr::Implies(obligation.given, obligation.goal.assertion));
        let known = code.with_facts(frames.at(obligation), obligation.given);
        let fails_only_outside_domain = matches!(status, Status::Fails(_))
            && holds_in_usual_domain(code, known, obligation.goal.assertion, tools);
        conditions.push(Condition {
            fails_only_outside_domain,
            purpose: obligation.purpose,
            step: obligation.step,
            target: obligation.goal.target,
            formula: Text::of(code, implication),
            frame,
            status,
        });
    }
    conditions
}

/// Asks two questions about each obligation: whether it holds alone, and whether it holds with its frame.
fn check_quickly(
    code: &mut Code,
    obligations: &[Obligation],
    frames: &Frames,
    tools: &Tools<'_>,
) -> Vec<QuickResult> {
    let mut questions = Vec::new();
    for obligation in obligations {
        let frame = frames.at(obligation);
        let framed = code.with_facts(frame, obligation.given);
        let alone = question(code, obligation.given, obligation.goal.assertion);
        let mut with_frame = question(code, framed, obligation.goal.assertion);
        if frame.is_empty() {
            with_frame.conclusions.clear();
        }
        questions.extend([alone, with_frame]);
    }

    let Ok(answers) = prove_quickly(code, &questions, tools) else {
        // The obstacle will be met again, and reported, when each condition is tried by itself.
        return vec![QuickResult::NotProved; obligations.len()];
    };
    let result = |pair: &[Vec<bool>]| match pair {
        [alone, _] if *alone == [true] => QuickResult::Proved,
        [_, with_frame] if *with_frame == [true] => QuickResult::ProvedWithFrame,
        _ => QuickResult::NotProved,
    };
    answers.chunks(2).map(result).collect()
}

/// Whether the solver proves with little effort that `needed` holds wherever `given` does.
pub(crate) fn follows_quickly(code: &mut Code, given: ExprId, needed: ExprId, tools: &Tools<'_>) -> bool {
    let question = question(code, given, needed);
    prove_quickly(code, &[question], tools).is_ok_and(|answers| answers == [[true]])
}

/// Whether an implication that fails would hold if no exponent and no argument of `!` were negative.
pub(crate) fn holds_in_usual_domain(
    code: &mut Code,
    given: ExprId,
    needed: ExprId,
    tools: &Tools<'_>,
) -> bool {
    let partial = [code.built_in("pow"), code.built_in("fact")];
    let free = code.free_variables([given, needed]);
    let zero = code.number(0);
    let mut bounds = Vec::new();
    for e in code.subexpressions([given, needed]) {
        if let Expr::Call(function, arguments) = code.expr(e)
            && partial.contains(&Some(function))
            && let Some(&last) = arguments.last()
            && code.free_variables([last]).is_subset(&free)
        {
            bounds.push(code.binary(zero, BinaryOp::LessOrEqual, last));
        }
    }
    let in_domain = code.with_facts(&bounds, given);
    let falsity = code.falsity();
    // A step that is never within the domain is simply wrong.
    !bounds.is_empty() && follows(code, in_domain, needed, tools) && !follows(code, in_domain, falsity, tools)
}

fn question(code: &mut Code, given: ExprId, needed: ExprId) -> Implications {
    Implications {
        premise: code.skolemized(given, Polarity::Assumption),
        conclusions: vec![code.skolemized(needed, Polarity::Goal)],
    }
}

/// Whether an obligation holds, and what its proof takes from the `frame`.
fn status_and_frame(
    code: &mut Code,
    obligation: &Obligation,
    frame: &[ExprId],
    quick_result: QuickResult,
    tools: &Tools<'_>,
) -> (Status, Option<Text>) {
    match quick_result {
        QuickResult::Proved => return (Status::Holds, None),
        QuickResult::ProvedWithFrame => {}
        QuickResult::NotProved => {
            let alone = decide(code, obligation, &[], tools);
            if alone == Status::Holds || frame.is_empty() {
                return (alone, None);
            }
            let with_frame = decide(code, obligation, frame, tools);
            if with_frame != Status::Holds {
                return (with_frame, None);
            }
        }
    }
    (Status::Holds, needed_facts(code, obligation, frame, tools))
}

/// Whether an obligation holds wherever the facts of a `frame` do.
fn decide(code: &mut Code, obligation: &Obligation, frame: &[ExprId], tools: &Tools<'_>) -> Status {
    let needed = obligation.goal.assertion;
    let shown = code.free_variables([obligation.given, needed]);
    let known = code.with_facts(frame, obligation.given);
    match countermodel(code, known, needed, tools) {
        Ok(None) => Status::Holds,
        Ok(Some(found)) if found.divides_by_zero => Status::Undefined(code.store(&found.state, shown)),
        Ok(Some(found)) => Status::Fails(code.store(&found.state, shown)),
        Err(obstacle) => Status::Undecided(obstacle),
    }
}

/// The facts of its `frame` that an obligation needs, if it needs any.
fn needed_facts(
    code: &mut Code,
    obligation: &Obligation,
    frame: &[ExprId],
    tools: &Tools<'_>,
) -> Option<Text> {
    let questions = |code: &mut Code, facts: &[ExprId]| {
        let premise = code.with_facts(facts, obligation.given);
        vec![Implications { premise, conclusions: vec![obligation.goal.assertion] }]
    };
    let facts = match minimal_subset(code, frame, questions, tools) {
        Ok(Some(facts)) => facts,
        // The proof is too hard for quick questions, so the whole frame is shown.
        Ok(None) | Err(_) => frame.to_vec(),
    };
    if facts.is_empty() {
        return None;
    }
    let conjunction = code.conjunction(facts);
    Some(Text::of(code, conjunction))
}
