//! Proving that a program never ends from a state, though no configuration need repeat.
//!
//! If `{the state} S {false}` holds and no run gets stuck, then every run goes on for ever. For
//! `while 0 < x do x := x + 1` from `x = 1`, the invariant `0 < x` proves that triple. Such an invariant is called a
//! recurrent set: once a run is in it, the loop goes round and the run is in it again.

use whilst_core::{BinaryOp, Bindings};

use crate::code::{Code, Expr, ExprId, HoareTriple, Owner, StmtId};
use crate::outline::{Mode, Plan};
use crate::{Text, Tools, infer};

/// What is true each time round the loops of `program`, if it is proved never to end from `state`.
pub(crate) fn recurrent_set(
    code: &Code,
    program: StmtId,
    state: &Bindings,
    tools: &Tools<'_>,
) -> Option<Text> {
    let code = &mut code.clone();
    let triple = HoareTriple {
        pre: description(code, state)?,
        program: code.without_annotations(program),
        post: code.falsity(),
    };
    let mut plan = Plan { mode: Mode::NeverStuck, ..Plan::default() };
    infer::prove(code, triple, &mut plan, tools).ok()?;

    // A loop whose invariant is `false` is never reached.
    let mut invariants = Vec::new();
    for (id, _) in code.loops(triple.program) {
        if let Some(&invariant) = plan.invariants.get(&id)
            && code.expr(invariant) != Expr::Bool(false)
        {
            invariants.push(invariant);
        }
    }
    let any_invariant = invariants.into_iter().reduce(|p, q| code.or(p, q))?;
    Some(Text::of(code, any_invariant))
}

/// `x = 1 ∧ y = 5`. None if some variable has no value, since no assertion can say that.
fn description(code: &mut Code, state: &Bindings) -> Option<ExprId> {
    let values = code.valuation(state);
    let mut equations = Vec::new();
    for x in code.state_variables() {
        if code.may_be_unset(x) && !state.contains_key(&code.store_key(x)) {
            return None;
        }
        let is_global = code.variables[x.0].owner == Owner::Store;
        let is_tag = code.tagged.iter().any(|tagged| tagged.tag == x);
        if is_global || is_tag {
            let variable = code.value_of(x);
            let value = code.add_expr(Expr::Number(values[x.0].clone()));
            equations.push(code.binary(variable, BinaryOp::Equal, value));
        }
    }
    Some(code.conjunction(equations))
}
