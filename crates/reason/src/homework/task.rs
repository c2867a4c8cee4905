//! Whether what a student has handed in is about the triple that was set.
//!
//! A proof of an easier triple is worth nothing. But students retype the question, and write `x ≥ 0` for `0 ≤ x` or
//! `1 + x` for `x + 1`. So statements are compared by their shape, and expressions and assertions by their meaning.

use std::collections::BTreeSet;

use whilst_core::{BinaryOp, deep};

use crate::code::{Code, Effect, Expr, ExprId, FunctionId, HoareTriple, Loop, Stmt, StmtId};
use crate::conditions::countermodel;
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

/// Fails unless `handed` is the triple that was `set`, with something added.
pub(super) fn check_same_triple(
    code: &mut Code,
    set: HoareTriple,
    handed: HoareTriple,
    tools: &Tools<'_>,
) -> Result<(), Change> {
    let set_program = code.without_annotations(set.program);
    let handed_program = code.without_annotations(handed.program);
    let is_in_order = same_statements(code, set_program, handed_program, Order::Kept, tools)?;
    if !is_in_order && !same_statements(code, set_program, handed_program, Order::Any, tools)? {
        return Err(Change::Program);
    }

    // The solver is told the equation of a function only once that is known to be total.
    let given = annotations(code, set.program);
    let written = annotations(code, handed.program);
    let assertions = [&given[..], &written, &[set.pre, set.post, handed.pre, handed.post]].concat();
    let functions = called_functions(code, assertions);
    infer::prove_functions_total(code, functions, tools)?;

    if !are_equivalent(code, set.pre, handed.pre, tools)? {
        return Err(Change::Precondition);
    }
    if !are_equivalent(code, set.post, handed.post, tools)? {
        return Err(Change::Postcondition);
    }
    if written.len() <= given.len() && written.iter().all(|annotation| given.contains(annotation)) {
        return Err(Change::Nothing);
    }
    if is_in_order { Ok(()) } else { Err(Change::Reordered) }
}

/// Fails if a proof without loops passes all its statements in one step, from the precondition to the postcondition.
/// That step is the question itself.
pub(super) fn check_progress(
    code: &mut Code,
    triple: HoareTriple,
    steps: &[Obligation],
    tools: &Tools<'_>,
) -> Result<(), Change> {
    let passing: Vec<&Obligation> = steps.iter().filter(|step| step.goal.statements > 0).collect();
    let [step] = passing[..] else { return Ok(()) };
    let cannot_be_split = step.goal.statements == 1;
    let has_weakest_precondition = step.given == step.goal.assertion;
    if code.has_loop(triple.program) || cannot_be_split || has_weakest_precondition {
        return Ok(());
    }

    if annotations(code, triple.program).iter().all(|&p| p == triple.pre || p == triple.post) {
        return Err(Change::Nothing);
    }
    let is_restated = are_equivalent(code, step.given, triple.pre, tools)?
        && are_equivalent(code, step.goal.written, triple.post, tools)?;
    if is_restated { Err(Change::Restated) } else { Ok(()) }
}

/// The assertions, invariants and variants in a program.
fn annotations(code: &Code, program: StmtId) -> Vec<ExprId> {
    let mut annotations = Vec::new();
    for id in code.substatements(program) {
        match code.stmt(id) {
            Stmt::Decoration(assertion, _) => annotations.push(assertion),
            Stmt::Loop(Loop { annotation, .. }) => {
                annotations.extend(annotation.invariant);
                annotations.extend(annotation.variant);
            }
            _ => {}
        }
    }
    annotations
}

/// The functions that some assertions call, directly or not.
fn called_functions(code: &Code, assertions: Vec<ExprId>) -> BTreeSet<FunctionId> {
    let mut called = BTreeSet::new();
    let mut pending = assertions;
    while let Some(assertion) = pending.pop() {
        for e in code.subexpressions([assertion]) {
            if let Expr::Call(function, _) = code.expr(e)
                && called.insert(function)
            {
                pending.push(code.functions[function].body);
            }
        }
    }
    called
}

/// The order of the statements in a sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Kept,
    Any,
}

/// Whether two programs differ only in how their expressions are spelt, and in what `order` allows.
fn same_statements(
    code: &mut Code,
    s1: StmtId,
    s2: StmtId,
    order: Order,
    tools: &Tools<'_>,
) -> Result<bool, Obstacle> {
    if s1 == s2 {
        return Ok(true);
    }
    if order == Order::Any && matches!(code.stmt(s1), Stmt::Seq(..)) {
        return same_in_any_order(code, s1, s2, tools);
    }

    let first = code.stmt(s1);
    let second = code.stmt(s2);
    if !same_but_for_children(code, first, second, tools)? {
        return Ok(false);
    }
    for (child1, child2) in first.children().into_iter().zip(second.children()) {
        if !deep(|| same_statements(code, child1, child2, order, tools))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn same_but_for_children(
    code: &mut Code,
    first: Stmt,
    second: Stmt,
    tools: &Tools<'_>,
) -> Result<bool, Obstacle> {
    match (first, second) {
        (Stmt::Seq(..), Stmt::Seq(..)) | (Stmt::Choice(..), Stmt::Choice(..)) => Ok(true),
        (Stmt::Assign(x1, a1), Stmt::Assign(x2, a2)) if x1 == x2 && have_no_effect(code, a1, a2) => {
            let truth = code.truth();
            let equal = code.binary(a1, BinaryOp::Equal, a2);
            Ok(countermodel(code, truth, equal, tools)?.is_none())
        }
        (Stmt::If(b1, ..), Stmt::If(b2, ..)) => same_tests(code, b1, b2, tools),
        (Stmt::Loop(loop1), Stmt::Loop(loop2)) if loop1.kind == loop2.kind => {
            same_tests(code, loop1.test, loop2.test, tools)
        }
        _ => Ok(false),
    }
}

/// Whether each statement of one sequence has a counterpart of its own in the other.
fn same_in_any_order(code: &mut Code, s1: StmtId, s2: StmtId, tools: &Tools<'_>) -> Result<bool, Obstacle> {
    let statements = code.sequence(s1);
    let mut unmatched = code.sequence(s2);
    if statements.len() != unmatched.len() {
        return Ok(false);
    }
    'statements: for statement in statements {
        for index in 0..unmatched.len() {
            if deep(|| same_statements(code, statement, unmatched[index], Order::Any, tools))? {
                unmatched.remove(index);
                continue 'statements;
            }
        }
        return Ok(false);
    }
    Ok(true)
}

/// Expressions that can get stuck must be spelt alike, since the solver compares only their values.
fn have_no_effect(code: &Code, e1: ExprId, e2: ExprId) -> bool {
    code.effect(e1) == Effect::None && code.effect(e2) == Effect::None
}

fn same_tests(code: &mut Code, b1: ExprId, b2: ExprId, tools: &Tools<'_>) -> Result<bool, Obstacle> {
    Ok(b1 == b2 || (have_no_effect(code, b1, b2) && are_equivalent(code, b1, b2, tools)?))
}

fn are_equivalent(code: &mut Code, p: ExprId, q: ExprId, tools: &Tools<'_>) -> Result<bool, Obstacle> {
    Ok(countermodel(code, p, q, tools)?.is_none() && countermodel(code, q, p, tools)?.is_none())
}
