//! Which variables cannot influence the outputs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::{Code, Effect, Expr, ExprId, Loop, Stmt, Var};

/// The variables whose values never reach an output, a condition, or an expression that can get stuck.
pub(crate) fn irrelevant(code: &Code, outputs: &[Var]) -> FxHashSet<Var> {
    let mut assigned: FxHashMap<Var, Vec<ExprId>> = FxHashMap::default();
    let mut relevant: Vec<ExprId> = Vec::new();
    for stmt in code.statements() {
        match stmt {
            Stmt::Assign(x, a) if code.effect(a) == Effect::None => assigned.entry(x).or_default().push(a),
            Stmt::Assign(_, e) | Stmt::If(e, ..) | Stmt::Loop(Loop { test: e, .. }) => relevant.push(e),
            // It may read anything.
            Stmt::Opaque(_) => return FxHashSet::default(),
            Stmt::Skip | Stmt::Abort | Stmt::Seq(..) | Stmt::Choice(..) | Stmt::Par(..) => {}
        }
    }
    relevant.extend(outputs.iter().filter_map(|x| assigned.remove(x)).flatten());
    let mut seen: FxHashSet<ExprId> = FxHashSet::default();
    while let Some(e) = relevant.pop() {
        match code.expr(e) {
            Expr::Variable(x) => relevant.extend(assigned.remove(&x).into_iter().flatten()),
            expr => relevant.extend(expr.operands().filter(|&operand| seen.insert(operand))),
        }
    }
    assigned.into_keys().collect()
}
