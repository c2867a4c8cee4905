//! Guesses from Z3's Horn solver, in the words of an assertion.
//!
//! It answers with a definition such as `(and (not (>= x!0 10)) (>= x!1 0))`. That is translated and tidied into the
//! guesses `x ≤ 9` and `0 ≤ y`, which are then checked like any others.

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Connective, Value, deep};

use super::clauses::{Clause, Clauses, Fact, invariants};
use super::polynomial::Comparison;
use crate::code::{Code, Expr, ExprId};
use crate::smt::{HornClause, SExpr, solve_horn};
use crate::{Obstacle, Tools};

/// What each name in a definition stands for.
type Names<'a> = FxHashMap<&'a str, ExprId>;

/// The conjuncts of invariants that are enough together with the `facts`, the shortest first.
pub(super) fn guesses(
    code: &mut Code,
    clauses: &Clauses,
    facts: &[Fact],
    tools: &Tools<'_>,
) -> Result<Vec<Fact>, Obstacle> {
    if calls_recursive_function(code, clauses) {
        return Err(Obstacle::NoGuessFits);
    }
    // The solver is slow to reason about facts that are not linear, and can do without them.
    let linear_facts: Vec<Fact> =
        facts.iter().copied().filter(|fact| is_linear(code, fact.assertion)).collect();
    let known = invariants(code, &linear_facts, clauses.loop_count);
    let horn_clauses: Vec<HornClause> =
        clauses.all.iter().map(|clause| horn_clause(code, clause, clauses, &known)).collect();

    let solution = solve_horn(code, &horn_clauses, clauses.loop_count, tools)?;
    let mut guesses = Vec::new();
    for definition in solution.definitions()? {
        let mut names = Names::default();
        for (&name, &x) in definition.parameters.iter().zip(&clauses.variables) {
            names.insert(name, code.value_of(x));
        }
        let invariant = translate(code, &definition.body, &mut names).ok_or(Obstacle::NoGuessFits)?;
        let invariant = normal_form(code, invariant);
        for assertion in code.conjuncts(invariant) {
            guesses.push(Fact { loop_number: definition.number, assertion });
        }
    }
    guesses.sort_by_key(|guess| code.size(guess.assertion));
    Ok(guesses)
}

/// The Horn solver has no uninterpreted functions but its unknowns.
fn calls_recursive_function(code: &Code, clauses: &Clauses) -> bool {
    let mut assertions = Vec::new();
    for clause in &clauses.all {
        assertions.extend(&clause.premises);
        assertions.push(clause.conclusion);
    }
    let is_recursive_call =
        |e: ExprId| matches!(code.expr(e), Expr::Call(f, _) if code.functions[f].is_recursive);
    code.subexpressions(assertions).into_iter().any(is_recursive_call)
}

fn is_linear(code: &Code, p: ExprId) -> bool {
    let is_constant = |a: ExprId| code.free_variables([a]).is_empty();
    code.subexpressions([p]).into_iter().all(|e| match code.expr(e) {
        Expr::Binary(BinaryOp::Multiply, a1, a2) => is_constant(a1) || is_constant(a2),
        Expr::Binary(BinaryOp::Divide | BinaryOp::Remainder, ..) => false,
        Expr::Call(..) | Expr::Quantified(..) => false,
        _ => true,
    })
}

/// A clause that also assumes what is `known` of each invariant, so that the solver need only find the rest.
fn horn_clause(code: &mut Code, clause: &Clause, clauses: &Clauses, known: &[ExprId]) -> HornClause {
    let mut premises = Vec::new();
    for assumption in clause.assumptions() {
        premises.push(code.define_unknowns(assumption, &clauses.variables, known));
    }
    for &premise in &clause.premises {
        if let Expr::Unknown(..) = code.expr(premise) {
            premises.push(premise);
        }
    }

    if code.has_unknown(clause.conclusion) {
        return HornClause { premises, conclusion: clause.conclusion };
    }
    // A conclusion must be an unknown or `false`, so `p → q` is put as `p ∧ ¬q → false`.
    premises.push(code.not(clause.conclusion));
    HornClause { premises, conclusion: code.falsity() }
}

/// An expression of SMT-LIB as one of ours. The solver's division is not quite the language's, which can only spoil the guess.
fn translate<'a>(code: &mut Code, sexpr: &SExpr<'a>, names: &mut Names<'a>) -> Option<ExprId> {
    match sexpr.value() {
        Some(Value::Int(n)) => return Some(code.add_expr(Expr::Number(n))),
        Some(Value::Bool(t)) => return Some(code.add_expr(Expr::Bool(t))),
        _ => {}
    }
    if let Some(name) = sexpr.atom() {
        return names.get(name).copied();
    }

    let (function, operands) = sexpr.items().split_first()?;
    let function = function.atom()?;
    if let ("let", [bindings, body]) = (function, operands) {
        for binding in bindings.items() {
            let [name, value] = binding.items() else { return None };
            let value = translate(code, value, names)?;
            names.insert(name.atom()?, value);
        }
        return translate(code, body, names);
    }

    let mut translated = Vec::new();
    for operand in operands {
        translated.push(deep(|| translate(code, operand, names))?);
    }
    apply(code, function, translated)
}

/// The function of SMT-LIB with this name, applied to some `operands`.
fn apply(code: &mut Code, function: &str, operands: Vec<ExprId>) -> Option<ExprId> {
    let op = match (function, &operands[..]) {
        ("not", &[p]) => return Some(code.not(p)),
        ("-", &[a]) => return Some(code.add_expr(Expr::Negate(a))),
        ("and", _) => return Some(code.conjunction(operands)),
        ("or", _) => return operands.into_iter().reduce(|p, q| code.or(p, q)),
        // SMT-LIB has these for truth values too, but here they are taken only for numbers.
        ("=" | "ite", &[.., last]) if is_condition(code, last) => return None,
        ("ite", &[b, yes, no]) => return Some(code.add_expr(Expr::If(b, yes, no))),
        ("+", _) => BinaryOp::Add,
        ("-", _) => BinaryOp::Subtract,
        ("*", _) => BinaryOp::Multiply,
        ("div", _) => BinaryOp::Divide,
        ("mod", _) => BinaryOp::Remainder,
        ("=", [_, _]) => BinaryOp::Equal,
        ("<", [_, _]) => BinaryOp::Less,
        ("<=", [_, _]) => BinaryOp::LessOrEqual,
        (">", [_, _]) => BinaryOp::Greater,
        (">=", [_, _]) => BinaryOp::GreaterOrEqual,
        _ => return None,
    };
    operands.into_iter().reduce(|a1, a2| code.binary(a1, op, a2))
}

fn is_condition(code: &Code, e: ExprId) -> bool {
    matches!(code.expr(e), Expr::Bool(_) | Expr::Not(_) | Expr::Logic(..))
        || Comparison::of(code, e).is_some()
}

/// `p` in negation normal form, with each comparison written plainly.
fn normal_form(code: &mut Code, p: ExprId) -> ExprId {
    deep(|| match code.expr(p) {
        Expr::Not(q) => negated_normal_form(code, q),
        Expr::Logic(connective, q, r) => {
            let q = normal_form(code, q);
            let r = normal_form(code, r);
            if connective == Connective::And { code.and(q, r) } else { code.or(q, r) }
        }
        _ => match Comparison::of(code, p) {
            Some(comparison) => comparison.written(code),
            None => p,
        },
    })
}

/// The same for `¬p`, by De Morgan's laws.
fn negated_normal_form(code: &mut Code, p: ExprId) -> ExprId {
    deep(|| match code.expr(p) {
        Expr::Bool(t) => code.add_expr(Expr::Bool(!t)),
        Expr::Not(q) => normal_form(code, q),
        Expr::Logic(connective, q, r) => {
            let not_q = negated_normal_form(code, q);
            let not_r = negated_normal_form(code, r);
            if connective == Connective::And { code.or(not_q, not_r) } else { code.and(not_q, not_r) }
        }
        _ => match Comparison::of_negation(code, p) {
            Some(comparison) => comparison.written(code),
            None => code.not(p),
        },
    })
}
