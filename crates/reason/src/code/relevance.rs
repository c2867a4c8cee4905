//! Which variables cannot influence the outputs. This is program slicing, without regard to the order of statements.
//!
//! Take `while 0 < n do (n := n - 1; steps := steps + 1)` with the output `n`. No test reads `steps`, and no
//! assignment to `n` does. So a proof of equivalence may ignore the assignment to `steps`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::{Code, Effect};
use super::phrases::{Expr, ExprId, Stmt, Var};

/// The assigned variables whose values never reach an output, a condition, or an expression that can get stuck.
pub(crate) fn irrelevant_variables(code: &Code, outputs: &[Var]) -> FxHashSet<Var> {
    // An opaque statement may read anything.
    if !code.opaque.is_empty() {
        return FxHashSet::default();
    }

    // Each variable that is not yet known to be relevant, with the expressions that are assigned to it.
    let mut irrelevant: FxHashMap<Var, Vec<ExprId>> = FxHashMap::default();
    // Expressions that are relevant, and have not been looked into.
    let mut pending: Vec<ExprId> = Vec::new();
    for stmt in code.statements() {
        match stmt {
            Stmt::Assign(x, a) if code.effect(a) == Effect::None => irrelevant.entry(x).or_default().push(a),
            _ => pending.extend(stmt.operand()),
        }
    }
    for output in outputs {
        pending.extend(irrelevant.remove(output).unwrap_or_default());
    }

    let mut seen: FxHashSet<ExprId> = FxHashSet::default();
    while let Some(e) = pending.pop() {
        if !seen.insert(e) {
            continue;
        }
        match code.expr(e) {
            Expr::Variable(x) => pending.extend(irrelevant.remove(&x).unwrap_or_default()),
            expr => pending.extend(expr.operands()),
        }
    }
    irrelevant.into_keys().collect()
}
