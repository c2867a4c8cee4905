//! The pieces of a triple that guesses are made from.
//!
//! An invariant mostly looks like something that is written already. It is the postcondition with a counter in place
//! of its limit, or the loop's test made a little weaker, or an equation with a call that the postcondition has.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use whilst_core::BinaryOp;

use super::clauses::Clauses;
use crate::code::{Code, Expr, ExprId, HoareTriple, Stmt, Var};
use crate::concrete::numerals;

/// How many pieces of each kind are kept.
const MOST_PIECES: usize = 30;

/// A piece with this many subexpressions is too large to make a guess that anyone could read.
const SIZE_LIMIT: usize = 60;

const MOST_CONSTANTS: usize = 12;

pub(super) struct Vocabulary {
    /// Every assertion of the triple, and every expression that its program evaluates.
    pub(super) expressions: Vec<ExprId>,
    /// The conjuncts of what must be shown, and of the precondition.
    pub(super) goals: Vec<ExprId>,
    pub(super) comparisons: Vec<ExprId>,
    /// `x = a`, for each assignment `x := a` in which `a` does not read `x`.
    pub(super) assignments: Vec<ExprId>,
    /// The calls of functions that give numbers.
    pub(super) calls: Vec<ExprId>,
    /// 0, 1 and the numerals, in increasing order.
    pub(super) constants: Vec<i64>,
    /// Whether the triple has a call, or multiplies or divides by something that is no numeral.
    pub(super) is_nonlinear: bool,
}

impl Vocabulary {
    pub(super) fn of(code: &mut Code, triple: HoareTriple, clauses: &Clauses) -> Vocabulary {
        let assignments = assignments_as_equations(code, triple);
        let code = &*code;
        let assertions = assertions(code, triple, clauses);
        let expressions = [assertions.clone(), code.evaluated_expressions(triple.program)].concat();
        let subexpressions = code.subexpressions(expressions.iter().copied());

        let mut comparisons = Vec::new();
        let mut calls = Vec::new();
        for &e in &subexpressions {
            match code.expr(e) {
                Expr::Binary(op, ..) if op.is_comparison() => comparisons.push(e),
                Expr::Call(f, _) if !code.functions[f].is_predicate => calls.push(e),
                _ => {}
            }
        }
        let goals = assertions.into_iter().flat_map(|p| code.conjuncts(p)).collect();

        let mut constants = vec![0, 1];
        constants.extend(numerals(code, expressions.iter().copied()));
        constants.sort();
        constants.dedup();
        constants.truncate(MOST_CONSTANTS);

        let variables = clauses.variables.iter().copied().collect();
        Vocabulary {
            expressions,
            goals: usable(code, goals, &variables),
            comparisons: usable(code, comparisons, &variables),
            assignments: usable(code, assignments, &variables),
            calls: usable(code, calls, &variables),
            constants,
            is_nonlinear: subexpressions.into_iter().any(|e| is_nonlinear(code, e)),
        }
    }
}

/// The postcondition, the assertions in the program, what the clauses must conclude, and last the precondition.
fn assertions(code: &Code, triple: HoareTriple, clauses: &Clauses) -> Vec<ExprId> {
    let mut assertions = vec![triple.post];
    for id in code.substatements(triple.program) {
        match code.stmt(id) {
            Stmt::Assert(p) | Stmt::Decoration(p, _) => assertions.push(p),
            Stmt::Loop(the_loop) => assertions.extend(the_loop.annotation.invariant),
            _ => {}
        }
    }
    for clause in &clauses.all {
        if !code.has_unknown(clause.conclusion) {
            assertions.push(clause.conclusion);
        }
    }
    assertions.push(triple.pre);
    assertions
}

fn assignments_as_equations(code: &mut Code, triple: HoareTriple) -> Vec<ExprId> {
    let mut equations = Vec::new();
    for id in code.substatements(triple.program) {
        if let Stmt::Assign(x, a) = code.stmt(id)
            && !code.free_variables([a]).contains(&x)
        {
            let value = code.value_of(x);
            equations.push(code.binary(value, BinaryOp::Equal, a));
        }
    }
    equations
}

/// The first few `pieces` that are small and speak only of these `variables`, once each.
fn usable(code: &Code, pieces: Vec<ExprId>, variables: &BTreeSet<Var>) -> Vec<ExprId> {
    let distinct: IndexSet<ExprId> = pieces.into_iter().collect();
    let is_usable = |&e: &ExprId| code.size(e) < SIZE_LIMIT && code.free_variables([e]).is_subset(variables);
    distinct.into_iter().filter(is_usable).take(MOST_PIECES).collect()
}

fn is_nonlinear(code: &Code, e: ExprId) -> bool {
    let is_numeral = |a: ExprId| matches!(code.expr(a), Expr::Number(_));
    match code.expr(e) {
        Expr::Binary(BinaryOp::Multiply, a1, a2) => !is_numeral(a1) && !is_numeral(a2),
        Expr::Binary(BinaryOp::Divide | BinaryOp::Remainder, _, divisor) => !is_numeral(divisor),
        Expr::Call(..) => true,
        _ => false,
    }
}
