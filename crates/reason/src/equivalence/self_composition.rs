//! Equivalence as the total correctness of one program after the other.
//!
//! Two programs `A` and `B` that change only `x` always terminate, with the same result, if this triple is valid:
//!
//! ```text
//! [x = first]  A;  result := x;  x := first;  B  [x = result]
//! ```
//!
//! Their loops need not correspond, but the search for invariants must be able to say what each one computes.

use whilst_core::{BinaryOp, Unset};

use super::mismatch::Comparison;
use crate::code::{Code, HoareTriple, Owner, Stmt, StmtId, Var};
use crate::outline::{Mode, Plan};
use crate::{Attempt, Obstacle, Tools, infer};

/// Proves that both programs always terminate, and agree on the outputs.
pub(super) fn prove(
    code: &Code,
    programs: [StmtId; 2],
    comparison: &Comparison,
    tools: &Tools<'_>,
) -> Result<(), Attempt> {
    if !is_covered(code, programs) {
        let unsupported = Obstacle::Unsupported("input, output, `assume`, truth values or `unset=stuck`");
        return Err(Attempt::Invariants(unsupported));
    }
    let code = &mut code.clone();
    let mut triple = composition(code, programs, &comparison.outputs);
    triple.pre = code.and(triple.pre, comparison.given.initially);
    let mut plan = Plan { mode: Mode::Total, has_frames: true, ..Plan::default() };
    infer::prove(code, triple, &mut plan, tools)
}

/// Whether a triple says all that matters. It forgives a failed `assume` and a lack of input, and it cannot speak of
/// output, of truth values or of variables without a value.
fn is_covered(code: &Code, programs: [StmtId; 2]) -> bool {
    let mut statements = programs.into_iter().flat_map(|program| code.substatements(program));
    let is_beyond_triples =
        |id: StmtId| matches!(code.stmt(id), Stmt::Assume(_) | Stmt::Read(_) | Stmt::Print { .. });
    !statements.any(is_beyond_triples) && code.tagged.is_empty() && code.settings.unset != Unset::Stuck
}

fn composition(code: &mut Code, [a, b]: [StmtId; 2], outputs: &[Var]) -> HoareTriple {
    let assigned = &code.assigned_variables(a) | &code.assigned_variables(b);
    let changed_globals: Vec<Var> = code.globals().filter(|x| assigned.contains(x)).collect();

    let mut pre = Vec::new();
    let mut statements = vec![a];
    let mut post = Vec::new();
    for x in changed_globals {
        let first = code.variable(&format!("(first {})", code.name(x)), Owner::Store);
        let result = code.variable(&format!("(result {})", code.name(x)), Owner::Store);
        let value = code.value_of(x);
        let first_value = code.value_of(first);
        let result_value = code.value_of(result);

        pre.push(code.binary(value, BinaryOp::Equal, first_value));
        statements.push(code.add_stmt(Stmt::Assign(result, value)));
        statements.push(code.add_stmt(Stmt::Assign(x, first_value)));
        if outputs.contains(&x) {
            post.push(code.binary(value, BinaryOp::Equal, result_value));
        }
    }
    statements.push(b);

    HoareTriple {
        pre: code.conjunction(pre),
        program: code.add_sequence(statements),
        post: code.conjunction(post),
    }
}
