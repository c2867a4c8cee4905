//! Making an assertion shorter, so that it holds in just the same states.
//!
//! `x + 1 > 3 ∧ ¬(x < 0)` is rewritten to `x > 2 ∧ x ≥ 0`. The solver then shows that the second part says nothing new.

mod linear;

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Bindings, Connective, deep};

use crate::Tools;
use crate::code::{Code, Expr, ExprId};
use crate::conditions::follows_quickly;
pub(crate) use linear::solved_for;

/// Each part takes a question to the solver, so an assertion with more is only rewritten.
const MOST_PARTS: usize = 16;

pub(crate) fn simplified(code: &mut Code, p: ExprId, tools: &Tools<'_>) -> ExprId {
    let p = rewritten(code, p, &mut FxHashMap::default());
    let falsity = code.falsity();
    if follows_quickly(code, p, falsity, tools) {
        return falsity;
    }

    if let Expr::Logic(Connective::Or, left, right) = code.expr(p) {
        for (stronger, weaker) in [(left, right), (right, left)] {
            if follows_quickly(code, stronger, weaker, tools) {
                return deep(|| simplified(code, weaker, tools));
            }
        }
    }

    let mut kept = code.conjuncts(p);
    if kept.len() > MOST_PARTS {
        return p;
    }
    for index in (0..kept.len()).rev() {
        let part = kept.remove(index);
        let others = code.conjunction(kept.iter().copied());
        // A reader wants to see `y ≠ 0` before `x / y`.
        if code.may_divide_by_zero([others]) || !follows_quickly(code, others, part, tools) {
            kept.insert(index, part);
        }
    }
    code.conjunction(kept)
}

fn rewritten(code: &mut Code, e: ExprId, done: &mut FxHashMap<ExprId, ExprId>) -> ExprId {
    if let Some(&known) = done.get(&e) {
        return known;
    }
    let expr = code.expr(e).map(|operand| deep(|| rewritten(code, operand, done)));
    let plain = code.add_expr(expr.clone());
    let result = match expr {
        Expr::Binary(op, a1, a2) if op.is_comparison() => comparison(code, a1, op, a2),
        Expr::Binary(..) | Expr::Negate(_) => linear::collected(code, plain).unwrap_or(plain),
        Expr::Not(p) => negation(code, p),
        Expr::Logic(connective, p, q) => joined(code, connective, p, q),
        Expr::Implies(p, q) => match (code.expr(p), code.expr(q)) {
            (Expr::Bool(false), _) => code.truth(),
            (_, Expr::Bool(false)) => negation(code, p),
            _ => code.implies(p, q),
        },
        Expr::Quantified(_, x, body) if !code.free_variables([body]).contains(&x) => body,
        _ => plain,
    };
    done.insert(e, result);
    result
}

fn comparison(code: &mut Code, a1: ExprId, op: BinaryOp, a2: ExprId) -> ExprId {
    let mut result = code.binary(a1, op, a2);
    if let Some([left, right]) = linear::balanced(code, a1, a2) {
        // `-x > 3` is to become `x < -3`, and not `-3 > x`.
        let is_number = |a: ExprId| matches!(code.expr(a), Expr::Number(_));
        let has_turned = is_number(left) && !is_number(a1);
        let balanced =
            if has_turned { code.binary(right, mirrored(op), left) } else { code.binary(left, op, right) };
        if written_size(code, [left, right]) < written_size(code, [a1, a2]) {
            result = balanced;
        }
    }
    if code.free_variables([result]).is_empty()
        && let Some(truth) = code.truth_in(&Bindings::new(), result)
    {
        return code.add_expr(Expr::Bool(truth));
    }
    result
}

fn written_size(code: &Code, [left, right]: [ExprId; 2]) -> usize {
    let names = code.free_variables([left]).len() + code.free_variables([right]).len();
    code.size(left) + code.size(right) + names
}

fn negation(code: &mut Code, p: ExprId) -> ExprId {
    match code.expr(p) {
        Expr::Bool(truth) => code.add_expr(Expr::Bool(!truth)),
        Expr::Not(q) => q,
        Expr::Binary(op, a1, a2) if let Some(opposite) = opposite(op) => code.binary(a1, opposite, a2),
        _ => code.not(p),
    }
}

/// The comparison that says the same with its sides exchanged.
fn mirrored(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::LessOrEqual => BinaryOp::GreaterOrEqual,
        BinaryOp::GreaterOrEqual => BinaryOp::LessOrEqual,
        symmetric => symmetric,
    }
}

fn opposite(op: BinaryOp) -> Option<BinaryOp> {
    use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    match op {
        Equal => Some(NotEqual),
        NotEqual => Some(Equal),
        Less => Some(GreaterOrEqual),
        GreaterOrEqual => Some(Less),
        Greater => Some(LessOrEqual),
        LessOrEqual => Some(Greater),
        _ => None,
    }
}

fn joined(code: &mut Code, connective: Connective, p: ExprId, q: ExprId) -> ExprId {
    for (operand, other) in [(p, q), (q, p)] {
        if let Expr::Bool(truth) = code.expr(operand) {
            return if truth == connective.decided_by() { operand } else { other };
        }
    }
    if p == q { p } else { code.add_expr(Expr::Logic(connective, p, q)) }
}
