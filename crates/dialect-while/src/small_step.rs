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
    (Context { ast, options, .. }, unfoldings): (Context<'_>, &Unfoldings),
    s: &mut Store,
    meter: &mut Meter<'_>,
) -> Result<(&'static Rule, Next), Halt> {
    Ok(match redex {
        Read(x, place) => match s.get(Slot::global(x)) {
            Some(v) => (&SS_VAR, Next::Value(v.clone())),
            None if options.settings.unset == Unset::Zero => (&SS_VAR_UNSET, Next::Value(Value::ZERO)),
            None => return Err(Halt::unbound(ast.names.text(x), &SS_VAR, place.0)),
        },
        Filled(Assign(x), v) => {
            s.set(Slot::global(x), v.clone());
            (&SS_ASSIGN, Next::Value(v))
        }
        Filled(Then(e), _) => (&SS_SEQ, Next::Expr(e)),
        Filled(Right(v1, op, place), v2) => {
            let v = op.apply(&v1, &v2, &options.settings, meter).map_err(|why| why.at(&SS_OP, place.0))?;
            (&SS_OP, Next::Value(v))
        }
        Filled(Test(e1, e2, place), v) => match v.truth(&SS_IF_TRUE, place.0)? {
            true => (&SS_IF_TRUE, Next::Expr(e1)),
            false => (&SS_IF_FALSE, Next::Expr(e2)),
        },
        Loop(this) => (&SS_WHILE, Next::Expr(unfoldings[&this])),
        Filled(LogicLeft(connective, e, place), v) => {
            let rules = rules_of(connective);
            match v.truth(&rules.ss_undecided, place.0)? == connective.decided_by() {
                true => (&rules.ss_decided, Next::Value(v)),
                false => (&rules.ss_undecided, Next::Expr(e)),
            }
        }
        Filled(LogicRight(connective), _) => {
            (&rules_of(connective).ss_strict, Next::Value(Value::Bool(connective.decided_by())))
        }
        Filled(Not(place), v) => match v.truth(&SS_NOT_TRUE, place.0)? {
            true => (&SS_NOT_TRUE, Next::Value(Value::Bool(false))),
            false => (&SS_NOT_FALSE, Next::Value(Value::Bool(true))),
        },
        // Neither is a redex: a value takes no step, and the next step of `v op e` is in `e`.
        Focus::Value(v) | Filled(Left(..), v) => (&SS_OP, Next::Value(v)),
    })
}

/// What each loop steps to, built once so that running a loop allocates no syntax.
pub(crate) type Unfoldings = FxHashMap<ExprId, ExprId>;

/// Adds `if e₁ then (e₂; while (e₁) e₂) else false` to the arena for every loop.
pub(crate) fn unfold_loops(ast: &mut Ast) -> Unfoldings {
    let mut unfoldings = Unfoldings::default();
    for id in ast.all() {
        if let (Expr::While(e1, e2), span) = (ast.expr(id), ast.span(id)) {
            let (iteration, exit) = (ast.add(Expr::Seq(e2, id), span), ast.add(Expr::Bool(false), span));
            unfoldings.insert(id, ast.add(Expr::If(e1, iteration, exit), span));
        }
    }
    unfoldings
}
