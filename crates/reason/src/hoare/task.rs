//! Whether what a student has handed in is about the triple that was set.

use std::collections::BTreeSet;

use whilst_core::{BinaryOp, deep};

use crate::code::{Code, Effect, Expr, ExprId, Loop, Stmt, StmtId};
use crate::conditions::counterexample;
use crate::lower::Claimed;
use crate::outline::Obligation;
use crate::{Obstacle, Tools, infer};

/// Why a proof is not checked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum Change {
    #[error("the program is not the one that was set")]
    Program,
    #[error("it has the statements of the program that was set in another order")]
    Reordered,
    #[error("the precondition is not the one that was set")]
    Precondition,
    #[error("the postcondition is not the one that was set")]
    Postcondition,
    #[error("it adds nothing to the triple that was set")]
    Nothing,
    #[error("its assertions only say the precondition and the postcondition in other words")]
    Restated,
    #[error(transparent)]
    Unchecked(#[from] Obstacle),
}

/// Fails unless `handed` is the triple that was `set`, with something added. `0 ≤ x` and `x ≥ 0` are the same.
pub(super) fn compare(
    code: &mut Code,
    set: Claimed,
    handed: Claimed,
    tools: &Tools<'_>,
) -> Result<(), Change> {
    let programs = [set.program, handed.program].map(|program| code.unannotated(program));
    let is_in_order = same_statements(code, programs, Order::Kept, tools)?;
    if !is_in_order && !same_statements(code, programs, Order::Any, tools)? {
        return Err(Change::Program);
    }
    let [given, written] = [set.program, handed.program].map(|program| annotations(code, program));
    let assertions = written.iter().copied().chain([set.pre, set.post, handed.pre, handed.post]);
    let used = functions_in(code, assertions.chain(given.iter().copied()));
    infer::show_total_of(code, &used, tools)?;
    if !same_conditions(code, [set.pre, handed.pre], tools)? {
        return Err(Change::Precondition);
    }
    if !same_conditions(code, [set.post, handed.post], tools)? {
        return Err(Change::Postcondition);
    }
    if written.len() <= given.len() && written.iter().all(|annotation| given.contains(annotation)) {
        return Err(Change::Nothing);
    }
    if is_in_order { Ok(()) } else { Err(Change::Reordered) }
}

/// Fails if a proof without loops passes all its statements in one step, from the precondition to the postcondition.
/// That step is the question itself. A weakest precondition that has been worked out is another matter.
pub(super) fn check_progress(
    code: &mut Code,
    claimed: Claimed,
    steps: &[Obligation],
    tools: &Tools<'_>,
) -> Result<(), Change> {
    let mut passing = steps.iter().filter(|step| step.needed.statements > 0);
    let (Some(step), None) = (passing.next(), passing.next()) else { return Ok(()) };
    if code.has_loop(claimed.program) || step.needed.statements == 1 || step.given == step.needed.assertion {
        return Ok(());
    }
    if annotations(code, claimed.program).iter().all(|&own| own == claimed.pre || own == claimed.post) {
        return Err(Change::Nothing);
    }
    let is_restated = same_conditions(code, [step.given, claimed.pre], tools)?
        && same_conditions(code, [step.needed.aim, claimed.post], tools)?;
    if is_restated { Err(Change::Restated) } else { Ok(()) }
}

/// The assertions, invariants and variants in a program.
fn annotations(code: &Code, program: StmtId) -> Vec<ExprId> {
    let mut all = Vec::new();
    for id in code.within(program) {
        match code.stmt(id) {
            Stmt::Decoration(assertion, _) => all.push(assertion),
            Stmt::Loop(Loop { annotation, .. }) => {
                all.extend(annotation.invariant);
                all.extend(annotation.variant);
            }
            _ => {}
        }
    }
    all
}

/// The functions that some assertions call, directly or not.
fn functions_in(code: &Code, assertions: impl IntoIterator<Item = ExprId>) -> BTreeSet<usize> {
    let mut used = BTreeSet::new();
    let mut pending = Vec::from_iter(assertions);
    while let Some(assertion) = pending.pop() {
        for part in code.parts([assertion]) {
            if let Expr::Call(function, _) = code.expr(part)
                && used.insert(function)
            {
                pending.push(code.functions[function].body);
            }
        }
    }
    used
}

/// That of the statements in a sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Kept,
    Any,
}

/// Whether two programs differ only in how their expressions are spelt, and in what `order` allows.
fn same_statements(
    code: &mut Code,
    [one, other]: [StmtId; 2],
    order: Order,
    tools: &Tools<'_>,
) -> Result<bool, Obstacle> {
    if one == other {
        return Ok(true);
    }
    if order == Order::Any && matches!(code.stmt(one), Stmt::Seq(..)) {
        return same_in_any_order(code, [one, other], tools);
    }
    let (one, other) = (code.stmt(one), code.stmt(other));
    let has_same_head = match (one, other) {
        (Stmt::Seq(..), Stmt::Seq(..)) | (Stmt::Choice(..), Stmt::Choice(..)) => true,
        (Stmt::Assign(x, a1), Stmt::Assign(y, a2)) if x == y && never_stuck(code, [a1, a2]) => {
            let truth = code.truth();
            let equal = code.binary(a1, BinaryOp::Equal, a2);
            counterexample(code, truth, equal, tools)?.is_none()
        }
        (Stmt::If(b1, ..), Stmt::If(b2, ..)) => same_tests(code, [b1, b2], tools)?,
        (Stmt::Loop(first), Stmt::Loop(second)) if first.body_first == second.body_first => {
            same_tests(code, [first.test, second.test], tools)?
        }
        _ => false,
    };
    if !has_same_head {
        return Ok(false);
    }
    for (part, counterpart) in one.parts().into_iter().zip(other.parts()) {
        if !deep(|| same_statements(code, [part, counterpart], order, tools))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn same_in_any_order(code: &mut Code, sequences: [StmtId; 2], tools: &Tools<'_>) -> Result<bool, Obstacle> {
    let [own, mut unmatched] = sequences.map(|sequence| code.sequence(sequence));
    if own.len() != unmatched.len() {
        return Ok(false);
    }
    'statements: for statement in own {
        for index in 0..unmatched.len() {
            if deep(|| same_statements(code, [statement, unmatched[index]], Order::Any, tools))? {
                unmatched.remove(index);
                continue 'statements;
            }
        }
        return Ok(false);
    }
    Ok(true)
}

fn never_stuck(code: &Code, expressions: [ExprId; 2]) -> bool {
    expressions.iter().all(|&e| code.effect(e) == Effect::None)
}

fn same_tests(code: &mut Code, tests: [ExprId; 2], tools: &Tools<'_>) -> Result<bool, Obstacle> {
    Ok(tests[0] == tests[1] || (never_stuck(code, tests) && same_conditions(code, tests, tools)?))
}

fn same_conditions(code: &mut Code, [p, q]: [ExprId; 2], tools: &Tools<'_>) -> Result<bool, Obstacle> {
    Ok(counterexample(code, p, q, tools)?.is_none() && counterexample(code, q, p, tools)?.is_none())
}
