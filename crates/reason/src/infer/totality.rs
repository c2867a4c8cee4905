//! Proving that a recursive function of a triple has a value for all arguments.
//!
//! Only then may the solver be told its equation, since `f(x) = f(x) + 1` would prove anything. The proof is a ranking
//! function on the parameters. For `sum(n) = if n ≤ 0 then 0 else n + sum(n - 1)` it must satisfy
//! `¬(n ≤ 0) → 0 ≤ V(n) ∧ V(n - 1) < V(n)`, and `n` does.

use whilst_core::{BinaryOp, Connective, deep};

use super::ranking::{RankingProblem, UNKNOWN_RANK};
use crate::budget::Budget;
use crate::code::{Code, Expr, ExprId, FunctionId, Polarity};
use crate::conditions::countermodel;
use crate::{Obstacle, Tools};

/// Proves each function total, and marks it so.
pub(crate) fn prove_all_functions_total(code: &mut Code, tools: &Tools<'_>) -> Result<(), Obstacle> {
    prove_functions_total(code, 0..code.functions.len(), tools)
}

/// The same for some `functions`. They must be in the order of their definitions, and include all that they call.
pub(crate) fn prove_functions_total(
    code: &mut Code,
    functions: impl IntoIterator<Item = FunctionId>,
    tools: &Tools<'_>,
) -> Result<(), Obstacle> {
    for f in functions {
        let function = &code.functions[f];
        if function.is_recursive && !function.is_total && !is_total(code, f, tools)? {
            return Err(Obstacle::PartialFunction(code.functions[f].name.clone()));
        }
        code.functions[f].is_total = true;
    }
    Ok(())
}

/// Whether the recursion of `f` is proved to end, and its body never to divide by zero.
fn is_total(code: &mut Code, f: FunctionId, tools: &Tools<'_>) -> Result<bool, Obstacle> {
    let function = code.functions[f].clone();
    let body = function.body;

    // `p ∨ ¬p` and `a = a` hold just where `p` and `a` have values.
    let negation = code.not(body);
    let has_value = if function.is_predicate {
        code.or(body, negation)
    } else {
        code.binary(body, BinaryOp::Equal, body)
    };

    let rank = code.unknown(UNKNOWN_RANK, &function.parameters);
    let truth = code.truth();
    let descends = Descent { code, function: f, rank, budget: Budget::new(tools.monitor) }.within(body)?;
    let requirement = code.skolemized(descends, Polarity::Goal);

    let problem = RankingProblem { requirement, variables: function.parameters, tools };
    match problem.solve(code, &[body]).and_then(|_| countermodel(code, truth, has_value, tools)) {
        Ok(None) => Ok(true),
        Ok(Some(_)) | Err(Obstacle::NoGuessFits | Obstacle::Unconfirmed) => Ok(false),
        Err(obstacle) => Err(obstacle),
    }
}

/// Builds the assertion that each recursive call has a smaller rank.
struct Descent<'a> {
    code: &'a mut Code,
    function: FunctionId,
    /// The unknown rank of the function's own parameters.
    rank: ExprId,
    budget: Budget<'a>,
}

impl Descent<'_> {
    /// The assertion for the calls that are made in evaluating `e`.
    fn within(&mut self, e: ExprId) -> Result<ExprId, Obstacle> {
        self.budget.spend(1)?;
        let expr = self.code.expr(e);
        let mut conditions = Vec::new();
        for operand in expr.operands() {
            conditions.push(deep(|| self.within(operand))?);
        }

        // The calls in an operand count only where that operand is needed.
        let code = &mut *self.code;
        match (expr, &mut conditions[..]) {
            (Expr::If(b, ..), [_, in_then, in_else]) => {
                *in_then = code.implies(b, *in_then);
                let not_b = code.not(b);
                *in_else = code.implies(not_b, *in_else);
            }
            (Expr::Logic(Connective::And, p, _) | Expr::Implies(p, _), [_, in_right]) => {
                *in_right = code.implies(p, *in_right);
            }
            (Expr::Logic(Connective::Or, p, _), [_, in_right]) => {
                let not_p = code.not(p);
                *in_right = code.implies(not_p, *in_right);
            }
            (Expr::Quantified(_, x, _), [in_body]) => {
                *in_body = code.for_all(x, *in_body, &mut self.budget)?
            }
            (Expr::Call(f, arguments), _) if f == self.function => {
                let zero = code.number(0);
                let rank_of_call = code.add_expr(Expr::Unknown(UNKNOWN_RANK, arguments));
                conditions.push(code.binary(zero, BinaryOp::LessOrEqual, self.rank));
                conditions.push(code.binary(rank_of_call, BinaryOp::Less, self.rank));
            }
            _ => {}
        }
        Ok(code.conjunction(conditions))
    }
}
