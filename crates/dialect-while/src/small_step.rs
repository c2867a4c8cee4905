//! Small-step semantics: `e, σ → e′, σ′`. Each line is an axiom of `rules`.
//!
//! The `CTX` rules only say where the next step happens, and are followed in `drivers::stepper`.

use rustc_hash::FxHashMap;
use whilst_core::{Halt, Meter, Rule, Slot, Store, Unset, Value};

use crate::ast::{Ast, Expr, ExprId};
use crate::context::Context;
use crate::rules::*;
use crate::running::Focus::{self, Filled, Loop, Read};
use crate::running::Frame::*;

/// What a redex steps to.
pub(crate) enum Next {
    Value(Value),
    Expr(ExprId),
}

/// Takes the step of a redex in the store `s`.
#[inline(always)]
pub(crate) fn step(
    redex: Focus,
    context: Context<'_>,
    unfoldings: &Unfoldings,
    s: &mut Store,
    meter: &mut Meter<'_>,
) -> Result<(&'static Rule, Next), Halt> {
    let Context { ast, options, .. } = context;
    Ok(match redex {
        Read(x, origin) => match s.get(Slot::global(x)) {
            Some(v) => (&SS_VAR, Next::Value(v.clone())),
            None if options.settings.unset == Unset::Zero => (&SS_VAR_UNSET, Next::Value(Value::ZERO)),
            None => return Err(Halt::unbound(ast.names.text(x), &SS_VAR, origin.0)),
        },
        Filled(Assign(x), v) => {
            s.set(Slot::global(x), v.clone());
            (&SS_ASSIGN, Next::Value(v))
        }
        Filled(Then(e), _) => (&SS_SEQ, Next::Expr(e)),
        Filled(Right(v1, op, origin), v2) => {
            let v = op.apply(&v1, &v2, &options.settings, meter).map_err(|why| why.at(&SS_OP, origin.0))?;
            (&SS_OP, Next::Value(v))
        }
        Filled(Test(e1, e2, origin), v) => match v.truth(&SS_IF_TRUE, origin.0)? {
            true => (&SS_IF_TRUE, Next::Expr(e1)),
            false => (&SS_IF_FALSE, Next::Expr(e2)),
        },
        Loop(this) => (&SS_WHILE, Next::Expr(unfoldings[&this])),
        Filled(LogicLeft(connective, e, origin), v) => {
            let rules = rules_of(connective);
            let b = v.truth(&rules.ss_undecided, origin.0)?;
            match b == connective.decided_by() {
                true => (&rules.ss_decided, Next::Value(v)),
                false => (&rules.ss_undecided, Next::Expr(e)),
            }
        }
        Filled(LogicRight(connective), _) => {
            let v = Value::Bool(connective.decided_by());
            (&rules_of(connective).ss_strict, Next::Value(v))
        }
        Filled(Not(origin), v) => match v.truth(&SS_NOT_TRUE, origin.0)? {
            true => (&SS_NOT_TRUE, Next::Value(Value::Bool(false))),
            false => (&SS_NOT_FALSE, Next::Value(Value::Bool(true))),
        },
        // This never happens, since neither is a redex: a value takes no step, and the next step of `v op e` is in `e`.
        Focus::Value(v) | Filled(Left(..), v) => (&SS_OP, Next::Value(v)),
    })
}

/// What each loop steps to, built once so that running a loop allocates no syntax.
pub(crate) type Unfoldings = FxHashMap<ExprId, ExprId>;

/// Adds `if e₁ then (e₂; while (e₁) e₂) else false` to the arena for every loop.
pub(crate) fn unfold_loops(ast: &mut Ast) -> Unfoldings {
    let mut unfoldings = Unfoldings::default();
    for id in ast.all() {
        let Expr::While(e1, e2) = ast.expr(id) else { continue };
        let span = ast.span(id);
        let iteration = ast.add(Expr::Seq(e2, id), span);
        let exit = ast.add(Expr::Bool(false), span);
        let unfolding = ast.add(Expr::If(e1, iteration, exit), span);
        unfoldings.insert(id, unfolding);
    }
    unfoldings
}
